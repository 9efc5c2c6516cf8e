// The part of the probe that depends on the scalar types. The rest is in `native/verify`.
import { nativeSource } from '../../emit/native.js';

export type Family = 'bool' | 'integer' | 'float' | 'complex' | 'pointer';

interface ScalarType {
  readonly name: string;
  readonly family: Family;
  /** The preprocessor's test for a type that not every compiler has. */
  readonly guard: string;
}

const family = (of: Family, names: readonly string[], guard = '1'): ScalarType[] =>
  names.map((name) => ({ name, family: of, guard }));
const floats = (names: readonly string[], guard?: string): ScalarType[] => [
  ...family('float', names, guard),
  ...family(
    'complex',
    names.map((name) => `${name} _Complex`),
    guard,
  ),
];
const withUnsigned = (...names: string[]): string[] => names.flatMap((name) => [name, `unsigned ${name}`]);

/** A type's position here is its kind in the probe. */
export const SCALAR_TYPES: readonly ScalarType[] = [
  ...family('pointer', ['void *']),
  ...family('bool', ['_Bool']),
  ...family('integer', ['signed char', ...withUnsigned('char', 'short', 'int', 'long', 'long long')]),
  ...family('integer', withUnsigned('__int128'), 'defined __SIZEOF_INT128__'),
  ...floats(['float', 'double', 'long double']),
  ...floats(['_Float16'], 'defined __FLT16_MANT_DIG__'),
  ...['32', '64', '128', '32x', '64x'].flatMap((bits) =>
    floats([`_Float${bits}`], `defined __FLT${bits.toUpperCase()}_MANT_DIG__ && !defined __clang__`),
  ),
  ...family('float', ['__float128'], 'defined __SIZEOF_FLOAT128__ && defined __clang__'),
];
export const POINTER = 0;
export const ARRAY = SCALAR_TYPES.length;
/** A record, a vector, or anything else. */
export const OTHER = ARRAY + 1;

/** For each, a typedef, and a macro that gives its kind, its family, its size and whether it is signed. */
const SCALARS = SCALAR_TYPES.map(({ name, family, guard }, kind) => {
  const [type, macro] = [`ffipkg_t${kind}`, `#define ffipkg_scalar${kind}(apply) apply(${kind}`];
  return `#if ${guard}
typedef ${name} ${type};
${macro}, ${family}, sizeof(${type}), ${family === 'integer' ? `(${type})-1 < 1` : 0})
#else
typedef struct { char unused; } ${type};
${macro}, absent, 0, 0)
#endif
`;
}).join('');

const ARITHMETIC_KINDS = SCALAR_TYPES.map((_, kind) => `ffipkg_t${kind}: ${kind}`).slice(POINTER + 1);

/** Comes before the headers, where none of their macros and pragmas applies. */
export const prelude = (): string => `${SCALARS}
${nativeSource('verify', ['questions.h'])}
#define ffipkg_kind(e) _Generic((e), ${ARITHMETIC_KINDS.join(', ')}, \\
  default: __builtin_classify_type(e) != __builtin_classify_type("") ? ${OTHER} : ffipkg_stays(e) ? ${POINTER} : ${ARRAY})
${nativeSource('confirm', ['qualifiers.h'])}`;

export const driver = (): string => `${SCALARS}
#define ffipkg_each_scalar(apply) ${SCALAR_TYPES.map((_, kind) => `ffipkg_scalar${kind}(apply)`).join(' ')}
${nativeSource('verify', ['driver.c'])}`;
