import { expect, test } from 'vitest';
import { linesFrom } from '../support/examples.js';

test('Eigen solves a linear system', async () => {
  expect(await linesFrom('eigen')).toEqual([
    'determinant: -1.000',
    'solution: 2.000 3.000 -1.000',
    'error below 1e-12: true',
  ]);
});
