import type { FunctionType, ScalarName, TagId, Type } from './types.js';

/** Gives the whole C name of a record or an enum (`struct tm`, or a typedef's name), if it has one. */
type TagSpeller = (id: TagId) => string | undefined;

export const SCALAR_SPELLINGS: Readonly<Record<ScalarName, string>> = {
  bool: '_Bool',
  char: 'char',
  schar: 'signed char',
  uchar: 'unsigned char',
  short: 'short',
  ushort: 'unsigned short',
  int: 'int',
  uint: 'unsigned int',
  long: 'long',
  ulong: 'unsigned long',
  longlong: 'long long',
  ulonglong: 'unsigned long long',
  int128: '__int128',
  uint128: 'unsigned __int128',
  float16: '_Float16',
  float: 'float',
  double: 'double',
  longdouble: 'long double',
  float128: '__float128',
};

const words = (one = '', other = ''): string => (one && other ? `${one} ${other}` : one || other);

function spellParameters(type: FunctionType, tagOf: TagSpeller): string | undefined {
  if (type.unprototyped) return '';
  const parameters = type.parameters.map((parameter) => spell(parameter.type, '', tagOf));
  if (parameters.includes(undefined)) return undefined;
  if (type.variadic) parameters.push('...');
  return parameters.join(', ') || 'void';
}

/**
 * Declares `declarator` with `type` in C: `int (*name)[3]`. An empty declarator gives the type's name, as in
 * a cast. Undefined where C has no way to name the type.
 */
export function spell(type: Type, declarator: string, tagOf: TagSpeller): string | undefined {
  const qualifiers = words(type.const && 'const', type.volatile && 'volatile');
  const named = (name: string | undefined) => name && words(words(qualifiers, name), declarator);
  switch (type.kind) {
    case 'void':
      return named('void');
    case 'scalar':
      return named(SCALAR_SPELLINGS[type.name]);
    case 'complex':
      return named(`${SCALAR_SPELLINGS[type.element]} _Complex`);
    case 'record':
    case 'enum':
      return named(tagOf(type.id));
    case 'typedef':
      return named(type.name);
    case 'vaList':
      return named('__builtin_va_list');
    case 'atomic': {
      const value = spell(type.value, '', tagOf);
      return named(value && `_Atomic(${value})`);
    }
    case 'vector': {
      const element = spell(type.element, '', tagOf);
      return named(element && `__typeof__(${element} __attribute__((vector_size(${type.layout.size}))))`);
    }
    case 'pointer': {
      const pointer = `*${words(qualifiers, declarator)}`;
      const { target } = type;
      if (target.kind === 'function' && target.convention && target.convention !== 'other') {
        const { convention, ...plain } = target;
        return spell(plain, `(__attribute__((${convention})) ${pointer})`, tagOf);
      }
      const binds = target.kind === 'array' || target.kind === 'function';
      return spell(target, binds ? `(${pointer})` : pointer, tagOf);
    }
    case 'array': {
      // The qualifiers of an array belong to its elements.
      const element: Type = {
        ...type.element,
        ...(type.const && { const: true }),
        ...(type.volatile && { volatile: true }),
      };
      return spell(element, `${declarator}[${type.length ?? ''}]`, tagOf);
    }
    case 'function': {
      const parameters = spellParameters(type, tagOf);
      if (parameters === undefined || type.convention === 'other') return undefined;
      const spelled = spell(type.result, `${declarator}(${parameters})`, tagOf);
      return spelled && words(type.convention && `__attribute__((${type.convention}))`, spelled);
    }
    case 'unsupported':
      return undefined;
  }
}

/** The directives before and after C text that is expanded already, and to which these macros must not apply. */
export const hidingMacros = (names: readonly string[]): [before: string, after: string] => [
  names.map((name) => `#pragma push_macro("${name}")\n#undef ${name}\n`).join(''),
  names.map((name) => `\n#pragma pop_macro("${name}")`).join(''),
];
