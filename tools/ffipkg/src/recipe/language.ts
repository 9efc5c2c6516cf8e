import { FfipkgError, LooksLikeCpp } from '../support/error.js';
import { isCppSource } from '../support/file-kinds.js';
import type { Recipe } from './recipe.js';
import { splitStandards } from './standard.js';

// `.H` is left to be tried as C first: headers from DOS and Windows are often named in capitals.
const CPP_HEADER = /\.(hpp|hh|hxx|h\+\+|ipp|tcc)$/;

function mustBeCpp({ headers, instantiate, use, classes, code, flags, sources }: Recipe): boolean {
  const cppKeys = [instantiate, use, Object.keys(classes), code];
  if (headers.some((header) => CPP_HEADER.test(header)) || cppKeys.some((key) => key.length > 0)) return true;
  // With no C++ source, a C++ standard can only be meant for the headers.
  const { standards } = splitStandards(flags);
  return standards['c++'] !== undefined && standards.c === undefined && !sources.some(isCppSource);
}

/** Whether a failure of the headers as C leaves hope for them as C++. */
function mayBeCpp(error: FfipkgError, { sources }: Recipe): boolean {
  if (error instanceof LooksLikeCpp || error.code === 'syntax') return true;
  return error.code === 'library-not-found' && sources.some(isCppSource);
}

/** The first thing that an error has to say, on one line. */
export const gistOf = ({ problem }: FfipkgError): string =>
  problem
    .split('\n', 2)
    .map((line) => line.trim())
    .join(' ')
    .replace(/\.$/, '');

/**
 * Runs `work` with the language settled: as stated, else by extension, else C++ if only that works.
 * In that last case it gets a warning to pass on.
 */
export async function inItsLanguage<T>(
  recipe: Recipe,
  work: (recipe: Recipe, warnings: readonly string[]) => Promise<T>,
): Promise<T> {
  if (recipe.language) return work(recipe, []);
  if (mustBeCpp(recipe)) return work({ ...recipe, language: 'c++' }, []);
  try {
    return await work({ ...recipe, language: 'c' }, []);
  } catch (asC) {
    if (!(asC instanceof FfipkgError) || !mayBeCpp(asC, recipe)) throw asC;
    const note = `The headers were read as C++, because as C they fail. ${gistOf(asC)}. State the language with -x c++ or -x c.`;
    return work({ ...recipe, language: 'c++' }, [note]).catch((asCpp: unknown) => {
      if (!(asCpp instanceof FfipkgError)) throw asCpp;
      const gotNoFurther = [asC.code, 'compiler-not-found'].includes(asCpp.code);
      if (gotNoFurther && !(asC instanceof LooksLikeCpp)) throw asC;
      throw new FfipkgError(asCpp.code, asCpp.problem, `${asCpp.cure}\n${note}`, { cause: asCpp });
    });
  }
}
