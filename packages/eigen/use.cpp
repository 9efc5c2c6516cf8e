// Never run. ffipkg reads this file, and binds the templates that it instantiates.
#include <Eigen/Dense>

double use() {
  Eigen::MatrixXd a(3, 3);
  Eigen::VectorXd b(3);
  Eigen::VectorXd x = a.colPivHouseholderQr().solve(b);
  return a.determinant() + (a * x - b).norm();
}
