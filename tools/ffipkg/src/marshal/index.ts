// Decides how the values of a C++ type pass to JavaScript and back, or says why they cannot.
// Each kind of value has a file in this folder, and a place in the list below.
import type { CppType } from '../model/cpp/declarations.js';
import { address } from './address.js';
import { arrayParameter } from './array-parameter.js';
import { bitset } from './bitset.js';
import { callback } from './callback.js';
import { duration, timePoint } from './chrono.js';
import { complex } from './complex.js';
import { conversion } from './conversion.js';
import { copy } from './copy.js';
import { errorCode } from './error-code.js';
import { expected } from './expected.js';
import { future } from './future.js';
import { libraryPointer } from './library-pointer.js';
import { type Context, type Kind, type Marshaller, refuse } from './marshaller.js';
import { object } from './object.js';
import { objectPointers } from './object-pointers.js';
import { nullable, optional } from './optional.js';
import { ordering } from './ordering.js';
import { out } from './out.js';
import { path } from './path.js';
import { range } from './range.js';
import { reference } from './reference.js';
import { scalar } from './scalar.js';
import { array, container, initializerList, map, packed } from './sequence.js';
import { sharedPointer, weakPointer } from './shared-pointer.js';
import { span } from './span.js';
import { istream, ostream } from './stream.js';
import { text } from './text.js';
import { tuple } from './tuple.js';
import { unicodePointer } from './unicode-pointer.js';
import { uniquePointer } from './unique-pointer.js';
import { vaList } from './variadic.js';
import { monostate, variant } from './variant.js';

/** For a kind whose codec ranks as `CONSTRUCTED` in the runtime. */
const last =
  (kind: Kind): Kind =>
  (...args) => {
    const marshaller = kind(...args);
    return marshaller && { ...marshaller, ranksLast: true };
  };

/** The first that takes a type has it. */
const KINDS: readonly Kind[] = [
  ...[scalar, unicodePointer, address, copy, vaList, conversion, libraryPointer],
  ...[istream, ostream].map(last),
  ...[object, objectPointers, arrayParameter, out, nullable, reference],
  ...[
    text,
    packed,
    container,
    array,
    initializerList,
    map,
    tuple,
    optional,
    callback,
    uniquePointer,
    sharedPointer,
    range,
  ],
  ...[span, variant, monostate, expected, duration, timePoint, path, complex, bitset].map(last),
  ...[errorCode, ordering, future, weakPointer].map(last),
];

/** That of the instantiation which is not bound, where that is what a type lacks. */
function cureFor(type: CppType): string | undefined {
  if (type.kind === 'unsupported') return type.cure;
  return type.kind === 'array' ? cureFor(type.element) : 'target' in type ? cureFor(type.target) : undefined;
}

export function marshalling(facts: Omit<Context, 'of'>): Context {
  const context: Context = {
    ...facts,
    of(type, direction) {
      for (const kind of KINDS) {
        const marshaller = kind(type, direction, context);
        if (marshaller) return marshaller;
      }
      return refuse(type, cureFor(type));
    },
  };
  return context;
}

/** The marshaller and all that are within it. */
export const partsOf = (marshaller: Marshaller): Marshaller[] => [
  marshaller,
  ...(marshaller.parts ?? []).flatMap(partsOf),
];
