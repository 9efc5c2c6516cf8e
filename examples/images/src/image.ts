/** Three bytes a pixel: red, green and blue. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

const MOST_PIXELS = 50_000_000;

export function blankImage(width: number, height: number): Image {
  // A corrupt header can claim any size.
  if (width * height > MOST_PIXELS) throw new RangeError(`${width} by ${height} pixels are too many`);
  return { width, height, pixels: new Uint8Array(3 * width * height) };
}

export function rowsOf({ width, height, pixels }: Image): Uint8Array[] {
  return Array.from({ length: height }, (_, y) => pixels.subarray(3 * width * y, 3 * width * (y + 1)));
}
