// In C, gcc has `_Float32` and its kin built in. clang has them only where the C library declares them, and then
// as typedefs, which `_Complex` does not take. Headers that need more are read again after a prelude.
import type { Declaration } from '../../model/declarations.js';
import type { Unit } from '../libclang/unit.js';
import { SourceFiles } from '../source/files.js';
import type { ParseInput } from './compile.js';

const prelude = (declare: (name: string, type: string) => string): string => `${declare('_Float32', 'float')}
${declare('_Float64', 'double')}
${declare('_Float32x', 'double')}
#if __LDBL_MANT_DIG__ >= 64
${declare('_Float64x', 'long double')}
#endif
#if __LDBL_MANT_DIG__ == 113
${declare('_Float128', 'long double')}
#elif defined __SIZEOF_FLOAT128__
${declare('_Float128', '__float128')}
#endif
`;

/** The same as glibc's, so that its own may follow. */
const AS_TYPEDEFS = prelude((name, type) => `typedef ${type} ${name};`);
const AS_MACROS = prelude((name, type) => `#define ${name} ${type}`);
/** glibc leaves out its typedefs for this version. Its macros then assume more of gcc, so this is a last resort. */
const AS_GCC_7 = '-fgnuc-version=7';

const FLOAT_NAME = /\b_Float(?:32x?|64x?|128)\b/;
const COMPLEX_FLOAT = /complex_*\s+_Float(?:32|64|128)|_Float(?:32|64|128)x?\s+_*complex/i;

function withMacros(input: ParseInput): ParseInput | undefined {
  if (input.cpp || input.umbrella.startsWith(AS_MACROS)) return undefined;
  const umbrella = AS_MACROS + input.umbrella.replace(AS_TYPEDEFS, '');
  return { ...input, umbrella, flags: [AS_GCC_7, ...input.flags] };
}

/** The input to try next, if the first error may come from the lack of these names. */
export function retryAfterError(input: ParseInput, unit: Unit): ParseInput | undefined {
  const [error] = unit.errors(1);
  if (!error || input.cpp || input.umbrella.startsWith(AS_MACROS)) return undefined;
  // A C library that takes the parser for a recent gcc uses these names throughout.
  if (input.flags.some((flag) => flag.startsWith('-D__GNUC__='))) return withMacros(input);
  const source = new SourceFiles(unit).get(error.file)?.bytes ?? '';
  if (input.umbrella.startsWith(AS_TYPEDEFS))
    return COMPLEX_FLOAT.test(source) ? withMacros(input) : undefined;
  const isSuspect = FLOAT_NAME.test(error.message) || FLOAT_NAME.test(source);
  return isSuspect ? { ...input, umbrella: AS_TYPEDEFS + input.umbrella } : undefined;
}

/** The same where there is no error: clang takes `f(_Complex _Float32)` for a complex double named `_Float32`. */
export function retryAfterMisreading(
  input: ParseInput,
  declarations: readonly Declaration[],
): ParseInput | undefined {
  const isMisread = declarations.some((declaration) => {
    if (!('type' in declaration)) return false;
    const type = declaration.type.kind === 'pointer' ? declaration.type.target : declaration.type;
    return (
      type.kind === 'function' &&
      type.parameters.some(({ name, type }) => type.kind === 'complex' && FLOAT_NAME.test(name))
    );
  });
  return isMisread ? withMacros(input) : undefined;
}
