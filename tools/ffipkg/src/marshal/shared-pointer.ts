// An object in a `shared_ptr` or a `weak_ptr`.
import type { CppType } from '../model/cpp/declarations.js';
import type { Context, Kind, Marshaller } from './marshaller.js';
import { objectOf } from './object.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const sharedOf = (context: Context, target: CppType, pointer: string): Marshaller => ({
  ...objectOf(context, target, 'smart pointer', 'shared', codecOf('shared', pointer)),
  header: 'shared.hpp',
});

export const sharedPointer: Kind = standard(['shared_ptr'], ({ type, context, typeAt }) =>
  typeAt(0).kind === 'class' ? sharedOf(context, typeAt(0), type.spelling) : undefined,
);

export const weakPointer: Kind = standard(['weak_ptr'], ({ type, context, typeAt }) => {
  if (typeAt(0).kind !== 'class') return undefined;
  const weak = objectOf(context, typeAt(0), 'smart pointer', 'weak', codecOf('weak', type.spelling));
  return { ...weak, header: 'shared.hpp' };
});
