// All of these share packages/opencv, which the command has built.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesFrom } from '../support/examples.js';
import { must, ROOT, scratch } from '../support/harness.js';
import { census } from '../support/packages.js';

/** The example, in C++. */
const ORACLE = `#include <cstdio>
  #include <opencv2/imgproc.hpp>
  int main() {
    cv::Mat image(64, 96, CV_8UC1), blurred, edges, corners;
    for (int y = 0; y < 64; y++)
      for (int x = 0; x < 96; x++) {
        bool isIn = (x >= 10 && x < 40 && y >= 12 && y < 42) || std::hypot(x - 68, y - 34) <= 16;
        image.at<uchar>(y, x) = (isIn ? 180 : 20) + ((x * 7 + y * 13) % 61 ? 0 : 60);
      }
    cv::GaussianBlur(image, blurred, {5, 5}, 1.5);
    cv::Canny(blurred, edges, 50, 150);
    std::printf("%d pixels lie on an edge\\n", cv::countNonZero(edges));
    std::vector<cv::Mat> contours;
    cv::findContours(edges, contours, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
    for (auto &contour : contours) {
      cv::Rect box = cv::boundingRect(contour);
      cv::approxPolyDP(contour, corners, 0.02 * cv::arcLength(contour, true), true);
      std::printf("a %s of %d by %d at (%d, %d)\\n", corners.rows == 4 ? "square" : "disc", box.width, box.height, box.x, box.y);
    }
  }`;

test('the example finds the disc and the square, as C++ does', async () => {
  const folder = scratch({ 'oracle.cpp': ORACLE });
  must(folder, 'c++', ['-I/usr/include/opencv4', 'oracle.cpp', '-lopencv_imgproc', '-lopencv_core']);
  const lines = await linesFrom('opencv');
  expect(lines).toEqual(must(folder, './a.out', []).trimEnd().split('\n'));
  expect(lines.slice(1).map((line) => line.split(' ')[1])).toEqual(['disc', 'square']);
});

test('split fills a vector through OutputArrayOfArrays', () => {
  const source = `import { CV_8UC3, cv } from 'opencv';
    const planes = [[]];
    cv.split(new cv.Mat(1, 2, CV_8UC3, Uint8Array.of(1, 2, 3, 10, 20, 30)), planes);
    const merged = new cv.Mat();
    cv.merge(planes[0].slice(1), merged);
    console.log(planes[0].map((plane) => cv.norm(plane, cv.NORM_L1)).join(), merged.channels());`;
  const args = ['--input-type=module', '--eval', source];
  expect(must(join(ROOT, 'examples/opencv'), process.execPath, args)).toBe('11,22,33 2\n');
});

test('90 in 100 of the functions that are not templates are bound, and all else is reported', () => {
  const { functions, boundFunctions, unaccounted } = census(join(ROOT, 'packages/opencv'));
  console.log(`OpenCV: ${boundFunctions} of ${functions} functions`);
  expect(functions).toBeGreaterThan(1000);
  expect(boundFunctions / functions).toBeGreaterThan(0.9);
  expect(unaccounted).toEqual([]);
});
