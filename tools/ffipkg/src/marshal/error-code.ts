// `std::error_code` and `std::error_condition`: their value, the name of their category, and their message.
import type { Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const errorCode: Kind = standard(['error_code', 'error_condition'], ({ type, name }) => ({
  codec: codecOf('error_code', type.spelling),
  header: 'error-code.hpp',
  descriptor: (js) => js.call('errorCode', name),
  value: () => '{ value: number; category: string; message: string }',
  input: () => '{ readonly value: number; readonly category: string; readonly message?: string }',
}));
