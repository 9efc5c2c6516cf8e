import { Eigen } from 'c-eigen';

function matrixOf(rows: readonly (readonly number[])[]): Eigen.MatrixXd {
  const matrix = new Eigen.MatrixXd(rows.length, rows[0]?.length ?? 0);
  for (const [row, values] of rows.entries()) {
    // C++ returns a `double &`, which is a pointer here.
    for (const [column, value] of values.entries()) matrix['operator()'](row, column).value = value;
  }
  return matrix;
}

function vectorOf(values: readonly number[]): Eigen.VectorXd {
  const vector = new Eigen.VectorXd(values.length);
  for (const [index, value] of values.entries()) vector['operator()'](index).value = value;
  return vector;
}

using a = matrixOf([
  [2, 1, -1],
  [-3, -1, 2],
  [-2, 1, 2],
]);
using b = vectorOf([8, -11, -3]);

// `solve` gives an expression, which keeps the decomposition alive. The vector's constructor evaluates it.
using x = new Eigen.VectorXd(a.colPivHouseholderQr().solve(b));
const solution = Array.from({ length: Number(x.size()) }, (_, index) => x['operator()'](index).value);
const error = a['operator*'](x)['operator-'](b).norm();

console.log(`determinant: ${a.determinant().toFixed(3)}`);
console.log(`solution: ${solution.map((value) => value.toFixed(3)).join(' ')}`);
console.log(`error below 1e-12: ${error < 1e-12}`);
