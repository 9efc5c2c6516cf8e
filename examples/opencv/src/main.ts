import { CV_8UC1, cv } from 'opencv';

const [WIDTH, HEIGHT] = [96, 64];

/** A square and a disc on a dark ground, with speckles that the blur has to remove. */
function brightness(x: number, y: number): number {
  const isInSquare = x >= 10 && x < 40 && y >= 12 && y < 42;
  const isInDisc = Math.hypot(x - 68, y - 34) <= 16;
  const isSpeckle = (x * 7 + y * 13) % 61 === 0;
  return (isInSquare || isInDisc ? 180 : 20) + (isSpeckle ? 60 : 0);
}

const pixels = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, at) =>
  brightness(at % WIDTH, Math.floor(at / WIDTH)),
);
const edgePixels = new Uint8Array(pixels.length);

using image = new cv.Mat(HEIGHT, WIDTH, CV_8UC1, pixels);
using edges = new cv.Mat(HEIGHT, WIDTH, CV_8UC1, edgePixels);
using blurred = new cv.Mat();
cv.GaussianBlur(image, blurred, { width: 5, height: 5 }, 1.5);
cv.Canny(blurred, edges, 50, 150);
console.log(`${edgePixels.filter(Boolean).length} pixels lie on an edge`);

const contours: [cv.Mat[]] = [[]];
cv.findContours(edges, contours, cv.RETR_EXTERNAL, cv.CHAIN_APPROX_SIMPLE);
for (const contour of contours[0]) {
  using box = cv.boundingRect(contour);
  using corners = new cv.Mat();
  cv.approxPolyDP(contour, corners, 0.02 * cv.arcLength(contour, true), true);
  const shape = corners.rows === 4 ? 'square' : 'disc';
  console.log(`a ${shape} of ${box.width} by ${box.height} at (${box.x}, ${box.y})`);
}
