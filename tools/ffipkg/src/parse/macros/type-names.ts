// Reads the types written in casts, to learn what a macro does with its arguments. The compiler has the last word.
import type { ScalarName, Type } from '../../model/types.js';
import type { Scope } from './scope.js';
import { integerLiteral } from './tokens.js';

const words = (list: string) => new Set(list.split(' '));
const CONST = words('const __const __const__');
const QUALIFIERS = words(
  'const __const __const__ volatile __volatile__ restrict __restrict __restrict__ register',
);
const ARITHMETIC = words('void char short int long float double signed __signed__ unsigned _Bool __int128');
const TAG_KEYWORDS = words('struct union enum');
const OTHER_SPECIFIERS = words(
  'typeof __typeof __typeof__ __auto_type _Atomic _Complex __complex__ _Float16 __float128 __int128_t __uint128_t __builtin_va_list',
);
const DECLARATION_KEYWORDS = words(
  'extern static typedef inline __inline __inline__ _Noreturn _Thread_local __thread _Alignas _Static_assert __attribute__ __attribute __declspec __cdecl __stdcall __fastcall _Nonnull _Nullable _Null_unspecified',
);

/** Whether the token names a type, or a part of one that is more than a qualifier. */
export function isTypeSpecifier(token: string, scope: Scope): boolean {
  return (
    ARITHMETIC.has(token) || TAG_KEYWORDS.has(token) || OTHER_SPECIFIERS.has(token) || !!scope.typedef(token)
  );
}

export function startsType(token: string | undefined, scope: Scope): boolean {
  return token !== undefined && (QUALIFIERS.has(token) || isTypeSpecifier(token, scope));
}

/** Whether the token can only be part of a declaration. */
export const isDeclarationKeyword = (token: string | undefined): boolean =>
  DECLARATION_KEYWORDS.has(token ?? '');

function arithmeticType(specifiers: readonly string[]): Type {
  const has = (word: string) => specifiers.includes(word);
  const scalar = (name: string): Type => ({ kind: 'scalar', name: name as ScalarName });
  if (has('void')) return { kind: 'void' };
  if (has('_Bool')) return scalar('bool');
  if (has('float')) return scalar('float');
  const longs = specifiers.filter((word) => word === 'long').join('');
  if (has('double')) return scalar(`${longs}double`);
  const sign = has('unsigned') ? 'u' : '';
  if (has('char')) return scalar(specifiers.length > 1 ? `${sign || 's'}char` : 'char');
  return scalar(sign + (has('short') ? 'short' : has('__int128') ? 'int128' : longs || 'int'));
}

export const UNKNOWN: Type = { kind: 'unsupported', spelling: '' };

/** Whatever goes beyond specifiers, stars and array lengths comes out as unsupported, or a pointer to that. */
export function readTypeName(tokens: readonly string[], scope: Scope): Type {
  const specifiers: string[] = [];
  let base: Type | undefined;
  let isConst = false;
  let index = 0;
  for (; startsType(tokens[index], scope); index++) {
    const token = tokens[index] as string;
    if (QUALIFIERS.has(token)) isConst ||= CONST.has(token);
    else if (ARITHMETIC.has(token)) specifiers.push(token);
    else if (TAG_KEYWORDS.has(token)) base = scope.tag(token, tokens[++index] ?? '') ?? UNKNOWN;
    else base = scope.typedef(token) ? { kind: 'typedef', name: token } : UNKNOWN;
  }
  let type = base ?? arithmeticType(specifiers);
  if (isConst) type = { ...type, const: true };
  for (; tokens[index] === '*' || QUALIFIERS.has(tokens[index] ?? ''); index++) {
    if (tokens[index] === '*') type = { kind: 'pointer', target: type };
  }
  const rest = tokens.slice(index);
  if (rest.length === 0) return type;
  if (rest.at(-1) === '*' || (rest[0] === '(' && rest[1] === '*'))
    return { kind: 'pointer', target: UNKNOWN };
  const length = rest.length === 2 ? null : rest.length === 3 ? integerLiteral(rest[1]) : undefined;
  return rest[0] === '[' && length !== undefined ? { kind: 'array', element: type, length } : UNKNOWN;
}

/** Where the name would stand in a declaration with this type: in `int (*)(char)`, after the star. */
export function nameSlot(tokens: readonly string[]): number {
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const before = tokens[index - 1] ?? '';
    if (depth > 0 || (token === '(' && /^_*(?:typeof|Atomic|attribute)_*$/.test(before))) {
      if (token === '(') depth++;
      else if (token === ')') depth--;
    } else if (token === '[' || token === ')' || (token === '(' && tokens[index + 1] !== '*')) return index;
  }
  return tokens.length;
}
