// The parser and the compiler must read the same language, which neither does by default.
import { gistOf } from '../../recipe/language.js';
import type { Recipe } from '../../recipe/recipe.js';
import { splitStandards } from '../../recipe/standard.js';
import { type ErrorCode, FfipkgError } from '../../support/error.js';
import type { Compiler } from '../tools/compiler.js';
import type { Toolchain } from '../tools/toolchain.js';

/** The last standard in which `bool` is an ordinary name, and `f()` takes any arguments. */
const OLD_C = 'gnu17';
/** Each with its `__STDC_VERSION__`. */
const C_STANDARDS = Object.entries({ 89: 199409, 99: 199901, 11: 201112, 17: 201710 });
/** The names that these standards had as drafts, which every libclang and compiler that has them takes. */
const DRAFT_NAMES: Readonly<Record<string, string>> = { '++23': '++2b', '++26': '++2c', 23: '2x' };
const REJECTIONS: readonly ErrorCode[] = ['syntax', 'compile-failed', 'headers-rejected'];

export const standardFlag = (name: string): string =>
  `-std=${name.replace(/(?<=^c|^gnu)\+*\d+$/, (year) => DRAFT_NAMES[year] ?? year)}`;

function defaultStandard({ predefined }: Compiler): string {
  const version = Number.parseInt(predefined.get('__STDC_VERSION__') ?? '0', 10);
  const [year = '2x'] =
    C_STANDARDS.toSorted(([, a], [, b]) => a - b).find(([, last]) => version <= last) ?? [];
  return `${predefined.has('__STRICT_ANSI__') ? 'c' : 'gnu'}${year}`;
}

/** Flags that give these of the parser's macros the compiler's definitions. */
function copiedMacros({ predefined }: Compiler, names: readonly string[]): string[] {
  return names.flatMap((name) => [
    `-U${name}`,
    ...(predefined.has(name) ? [`-D${name}=${predefined.get(name)}`] : []),
  ]);
}

/** Where no flag names a standard, the parser takes the compiler's, as a C program on this machine would. */
export function standardOfC(given: string | undefined, compiler: Compiler | undefined): string[] {
  if (given !== undefined || !compiler) return [standardFlag(given ?? OLD_C)];
  const name = defaultStandard(compiler);
  // Each release that had C23 as a draft gave it another number.
  return [standardFlag(name), ...(name.endsWith('2x') ? copiedMacros(compiler, ['__STDC_VERSION__']) : [])];
}

/** The gateway's own code needs C++14. */
export function standardOfCpp(given = 'gnu++17'): string {
  return standardFlag(/\+\+(98|03|0x|11)$/.test(given) ? 'gnu++14' : given);
}

/** Old headers and sources break under C23, and so does an old libclang. Both are then tried as C17. */
export async function inItsStandard<T>(
  recipe: Recipe,
  toolchain: Pick<Toolchain, 'optionalCc'>,
  work: (recipe: Recipe, warnings: readonly string[]) => Promise<T>,
): Promise<T> {
  try {
    return await work(recipe, []);
  } catch (error) {
    if (!(error instanceof FfipkgError) || !REJECTIONS.includes(error.code)) throw error;
    const compiler = splitStandards(recipe.flags).standards.c === undefined && toolchain.optionalCc();
    // In a C++ package, only the sources can be C.
    const mayHelp = recipe.language === 'c' || error.code === 'compile-failed';
    if (!mayHelp || !compiler || !defaultStandard(compiler).endsWith('2x')) throw error;
    const flag = standardFlag(OLD_C);
    const note = `C was read as C17, because it fails as C23, the compiler's default. ${gistOf(error)}. State the standard with -c ${flag}.`;
    return work({ ...recipe, flags: [...recipe.flags, flag] }, [note]).catch((second: unknown) => {
      throw second instanceof FfipkgError && second.code === error.code ? error : second;
    });
  }
}

const IDENTITY = [
  ...['__GNUC__', '__GNUC_MINOR__', '__GNUC_PATCHLEVEL__', '__GNUG__', '__VERSION__', '__llvm__'],
  ...['__clang__', '__clang_major__', '__clang_minor__', '__clang_patchlevel__', '__clang_version__'],
];

/**
 * Flags with which the parser gives itself out as the compiler. Headers may then use extensions that it lacks,
 * so this is tried only once the two have been seen to differ.
 */
export function emulating(compiler: Compiler): string[] {
  // glibc gives this attribute arguments for gcc 11 and later, which clang rejects.
  return [...copiedMacros(compiler, IDENTITY), '-D__malloc__(...)=__malloc__'];
}
