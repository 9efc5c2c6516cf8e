import * as png from 'c-png';
import { bytes, copyBytes, keep, own, text, withSetjmp } from 'c-png/core';
import { blankImage, type Image, rowsOf } from './image.js';

let lastMessage = '';

const onError = keep(png.png_error_ptr, (state, message) => {
  lastMessage = text(message) ?? '';
  png.png_longjmp(state, 1);
});
const ignoreWarning = keep(png.png_error_ptr, () => {});

/** What C writes as `if (setjmp(png_jmpbuf(state)))`. */
function guarded<T>(state: png.png_struct, work: () => T): T {
  const buffer = png.png_jmpbuf(state);
  let result: T | undefined;
  const attempt = (): void => {
    result = work();
  };
  if (!buffer || withSetjmp(buffer, attempt) !== 0) throw new Error(`PNG: ${lastMessage}`);
  return result as T;
}

export function decodePng(file: Uint8Array): Image {
  const created = png.png_create_read_struct(png.PNG_LIBPNG_VER_STRING, null, onError, ignoreWarning);
  const info = png.png_create_info_struct(created);
  using state = own(created, (it) => png.png_destroy_read_struct([it], [info], null));
  let position = 0;
  using read = keep(png.png_rw_ptr, (it, target, length) => {
    if (!target || position + length > file.length) return png.png_error(it, 'the file ends too soon');
    bytes(target, length).set(file.subarray(position, position + length));
    position += length;
  });
  return guarded(state, () => {
    png.png_set_read_fn(state, null, read);
    png.png_read_info(state, info);
    png.png_set_expand(state);
    png.png_set_strip_16(state);
    png.png_set_strip_alpha(state);
    png.png_set_gray_to_rgb(state);
    const image = blankImage(png.png_get_image_width(state, info), png.png_get_image_height(state, info));
    png.png_read_image(state, rowsOf(image));
    return image;
  });
}

export function encodePng(image: Image): Uint8Array {
  const created = png.png_create_write_struct(png.PNG_LIBPNG_VER_STRING, null, onError, ignoreWarning);
  const info = png.png_create_info_struct(created);
  using state = own(created, (it) => png.png_destroy_write_struct([it], [info]));
  const chunks: Uint8Array[] = [];
  using write = keep(png.png_rw_ptr, (_, source, length) => {
    if (source) chunks.push(copyBytes(source, length));
  });
  using flush = keep(png.png_flush_ptr, () => {});
  return guarded(state, () => {
    png.png_set_write_fn(state, null, write, flush);
    png.png_set_IHDR(state, info, image.width, image.height, 8, png.PNG_COLOR_TYPE_RGB, 0, 0, 0);
    png.png_write_info(state, info);
    png.png_write_image(state, rowsOf(image));
    png.png_write_end(state, null);
    return Buffer.concat(chunks);
  });
}
