// `std::istream` takes a string or bytes, and `std::ostream` a function that gets each chunk.
import type { CppType } from '../model/cpp/declarations.js';
import { entersCpp, type Kind, orNull } from './marshaller.js';
import { scalarOf } from './scalar.js';
import { codecOf, readable } from './spelling.js';

/** Whether a type points or refers to a stream of `char` that has this template. */
function leadsTo(type: CppType, template: string): boolean {
  const stream = 'target' in type ? type.target : undefined;
  if (stream?.kind !== 'standard' || stream.template !== template || stream.const) return false;
  return stream.args[0]?.kind === 'c' && stream.args[0].spelling === 'char';
}

export const istream: Kind = (type, { position, isLent }) => {
  if (!leadsTo(type, 'basic_istream')) return undefined;
  const isPointer = type.kind === 'pointer';
  if (position === 'result') {
    const state = scalarOf({ kind: 'scalar', name: 'bool' }, 'ffipkg::istream_state');
    return isPointer || isLent ? undefined : { ...state, header: 'istream.hpp' };
  }
  return {
    codec: codecOf('istream', type.spelling),
    header: 'istream.hpp',
    operand: isPointer ? { kind: 'pointer' } : undefined,
    isView: true,
    descriptor: (js, { nonnull }) => js.call('istream', readable(type), isPointer && !nonnull),
    value: (_, { nonnull }) => orNull('Uint8Array', !isPointer || nonnull),
    input: (_, { nonnull }) => orNull('string | Uint8Array', !isPointer || nonnull),
  };
};

export const ostream: Kind = (type, direction) => {
  if (!leadsTo(type, 'basic_ostream') || (type.kind === 'rvalue' && !entersCpp(direction))) return undefined;
  const isPointer = type.kind === 'pointer';
  return {
    codec: codecOf(isPointer ? 'scalar' : 'reference', type.spelling),
    header: 'ostream.hpp',
    isSink: true,
    operand: isPointer ? { kind: 'pointer' } : undefined,
    isView: true,
    descriptor: (js, { nonnull }) => js.call('ostream', readable(type), isPointer && !nonnull),
    value: (_, { nonnull }) => orNull('((chunk: string | Uint8Array) => void)', !isPointer || nonnull),
    input: (_, { nonnull }) => orNull('$cpp.Sink', !isPointer || nonnull),
  };
};
