import type { Recipe } from '../../recipe/recipe.js';
import { FfipkgError } from '../../support/error.js';
import { isCppSource } from '../../support/file-kinds.js';
import { unique } from '../../support/lists.js';
import { objectCode, type StaticCode } from '../binary/binary.js';
import { isFile, withTemporaryFolder } from '../files.js';
import type { Inputs } from '../headers/inputs.js';
import type { Toolchain } from '../tools/toolchain.js';
import { cached } from './cache.js';
import { codeFlags, compile, excerpt } from './compile.js';

/** Compiles the recipe's own sources, each only if it or a header of it has changed. */
export function compileSources(recipe: Recipe, inputs: Inputs, toolchain: Toolchain): StaticCode[] {
  return unique(recipe.sources).map((source) => {
    if (!isFile(source)) {
      throw new FfipkgError('source-not-found', `The source ${source} was not found.`, 'Correct its path.');
    }
    const compiler = isCppSource(source) ? toolchain.cxx() : toolchain.cc();
    const flags = codeFlags(compiler, inputs, '-O2', [source]);
    const object = cached([compiler.identity, source, ...flags], () => {
      const compiled = withTemporaryFolder((work) => compile(compiler, flags, source, work));
      if (compiled.ok) return compiled;
      throw new FfipkgError(
        'compile-failed',
        `${source} does not compile:\n${excerpt(compiled.messages)}`,
        'Fix the source, or pass the flags that it needs with -I, -D or -c.',
      );
    });
    return objectCode(source, object, toolchain.target);
  });
}
