// `std::filesystem::path`: a string. It is made of bytes, but on Windows of UTF-16.
import type { Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';
import { textOf } from './text.js';

export const path: Kind = standard(['path'], ({ type, name, context }) => {
  const size = context.catalog.platform.triple.includes('windows') ? 2 : 1;
  return {
    ...textOf(name, size, codecOf('path', type.spelling)),
    header: 'path.hpp',
    descriptor: (js) => js.call('otherText', name, size),
  };
});
