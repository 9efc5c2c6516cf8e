import * as jpeg from 'c-jpeg';
import { alloc, c, cast, copyBytes, keep, own, text } from 'c-jpeg/core';
import { blankImage, type Image, rowsOf } from './image.js';

const errors = keep(jpeg.jpeg_error_mgr.alloc());
jpeg.jpeg_std_error(errors);
errors.output_message = () => {};
// The recipe says that this field unwinds, so libjpeg is never resumed.
errors.error_exit = (state) => {
  const message = new Uint8Array(jpeg.JMSG_LENGTH_MAX);
  errors.format_message?.(state, message);
  throw new Error(`JPEG: ${text(message)}`);
};

export function decodeJpeg(file: Uint8Array): Image {
  using state = own(jpeg.jpeg_decompress_struct.alloc({ err: errors }), jpeg.jpeg_destroy_decompress);
  using source = keep(file.subarray());
  jpeg.jpeg_create_decompress(state);
  jpeg.jpeg_mem_src(state, source, source.length);
  jpeg.jpeg_read_header(state, 1);
  const image = blankImage(state.image_width, state.image_height);
  state.out_color_space = jpeg.JCS_RGB;
  jpeg.jpeg_start_decompress(state);
  for (const row of rowsOf(image)) jpeg.jpeg_read_scanlines(state, [row], 1);
  jpeg.jpeg_finish_decompress(state);
  return image;
}

export function encodeJpeg(image: Image): Uint8Array {
  using state = own(jpeg.jpeg_compress_struct.alloc({ err: errors }), jpeg.jpeg_destroy_compress);
  // Large enough that libjpeg never replaces it with a buffer of its own.
  using output = keep(new Uint8Array(6 * (image.width + 16) * (image.height + 16) + 2048));
  using start = keep(alloc(c.pointer(c.uchar)));
  using size = keep(alloc(c.ulong));
  start.value = cast(output, c.uchar);
  size.value = output.length;
  jpeg.jpeg_create_compress(state);
  jpeg.jpeg_mem_dest(state, start, size);
  state.image_width = image.width;
  state.image_height = image.height;
  state.input_components = 3;
  state.in_color_space = jpeg.JCS_RGB;
  jpeg.jpeg_set_defaults(state);
  jpeg.jpeg_start_compress(state, 1);
  for (const row of rowsOf(image)) jpeg.jpeg_write_scanlines(state, [row], 1);
  jpeg.jpeg_finish_compress(state);
  return copyBytes(output, Number(size.value));
}
