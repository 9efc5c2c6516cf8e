import * as storable from '@ffipkg/storable';
import {
  CHAR_IS_SIGNED,
  LONG_DOUBLE,
  LONG_SIZE,
  POINTER_SIZE,
  WCHAR_IS_SIGNED,
  WCHAR_SIZE,
} from '../base/platform.js';
import type { CharacterSize } from '../memory/text.js';
import { CharacterType, idOfLane, ScalarType } from './scalar.js';
import { type FastAccess, type Type, VoidType } from './type.js';

const INTEGERS = {
  int8: storable.int8,
  uint8: storable.uint8,
  int16: storable.int16,
  uint16: storable.uint16,
  int32: storable.int32,
  uint32: storable.uint32,
  int64: storable.int64,
  uint64: storable.uint64,
};

function viewAccess(method: string, accepts: FastAccess['accepts']): FastAccess {
  return {
    accepts,
    read: (view, offset) => `${view}.get${method}(${offset}, true)`,
    write: (view, offset, value) => `${view}.set${method}(${offset}, ${value}, true)`,
  };
}

function integerAccess(bits: number, signed: boolean): FastAccess {
  if (bits === 64) {
    return {
      accepts: (value) => `Number.isSafeInteger(${value})${signed ? '' : ` && ${value} >= 0`}`,
      write: (view, offset, value) =>
        `(${view}.setInt32(${offset} + 4, Math.floor(${value} / 4294967296), true), ${view}.setUint32(${offset}, ${value}, true))`,
    };
  }
  const spare = 32 - bits;
  const wrap = `<< ${spare} ${signed ? '>>' : '>>>'} ${spare}`;
  const method = `${signed ? 'Int' : 'Uint'}${bits}`;
  return viewAccess(method, (value) => `typeof ${value} === 'number' && ${value} ${wrap} === ${value}`);
}

/** JavaScript's `|` and `~` give signed results, where C's give unsigned ones. */
export function unsign32(value: unknown): unknown {
  return typeof value === 'number' && value < 0 && (value | 0) === value ? value >>> 0 : value;
}

function integer(name: string, size: number, signed: boolean, isCharacter = size === 1): ScalarType {
  const lane = `${signed ? 'int' : 'uint'}${size * 8}` as keyof typeof INTEGERS;
  const Kind = isCharacter ? CharacterType : ScalarType;
  return new Kind(name, INTEGERS[lane], {
    id: idOfLane(lane),
    native: lane,
    shortcuts: integerAccess(size * 8, signed),
    ...(isCharacter && { characterSize: size as CharacterSize }),
    ...(lane === 'uint32' && { adjust: unsign32 }),
  });
}

const longDouble = { x87: storable.float80, quad: storable.float128, double: storable.float64 }[LONG_DOUBLE];

export const void_: Type = new VoidType();
export const bool: Type = new ScalarType('bool', storable.bool, {
  id: 'bool',
  native: 'bool',
  shortcuts: {
    accepts: (value) => `typeof ${value} === 'boolean'`,
    read: (view, offset) => `${view}.getUint8(${offset}) !== 0`,
    write: (view, offset, value) => `${view}.setUint8(${offset}, ${value} ? 1 : 0)`,
  },
});
export const char: Type = integer('char', 1, CHAR_IS_SIGNED);
export const schar: Type = integer('signed char', 1, true);
export const uchar: Type = integer('unsigned char', 1, false);
export const short: Type = integer('short', 2, true);
export const ushort: Type = integer('unsigned short', 2, false);
export const int: Type = integer('int', 4, true);
export const uint: Type = integer('unsigned int', 4, false);
export const long: Type = integer('long', LONG_SIZE, true);
export const ulong: Type = integer('unsigned long', LONG_SIZE, false);
export const longlong: Type = integer('long long', 8, true);
export const ulonglong: Type = integer('unsigned long long', 8, false);
export const size_t: Type = integer('size_t', POINTER_SIZE, false);
export const ssize_t: Type = integer('ssize_t', POINTER_SIZE, true);
export const wchar_t: Type = integer('wchar_t', WCHAR_SIZE, WCHAR_IS_SIGNED, true);
export const int128: Type = new ScalarType('__int128', storable.int128, { id: 'int128' });
export const uint128: Type = new ScalarType('unsigned __int128', storable.uint128, { id: 'uint128' });
export const float16: Type = new ScalarType('_Float16', storable.float16, { id: 'float16' });
export const float: Type = new ScalarType('float', storable.float32, {
  id: 'float32',
  native: 'float',
  shortcuts: viewAccess('Float32', (value) => `typeof ${value} === 'number' && Math.abs(${value}) < 3.4e38`),
});
export const double: Type = new ScalarType('double', storable.float64, {
  id: 'float64',
  native: 'double',
  shortcuts: viewAccess('Float64', (value) => `typeof ${value} === 'number'`),
});
export const longdouble: Type = new ScalarType('long double', longDouble, { id: 'longdouble' });
export const float128: Type = new ScalarType('_Float128', storable.float128, { id: 'float128' });

export function complexOf(element: Type): Type {
  const parts = storable.complex(element as storable.Storable<number>);
  return new ScalarType(`${element.name} _Complex`, parts, { id: `complex ${element.id}` });
}
