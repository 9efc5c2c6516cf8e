import { FfipkgError } from '../../support/error.js';
import { compileSource, type ParseInput } from '../c/compile.js';
import type { PrecompiledHeaders } from '../c/precompiled.js';
import type { Cursor } from '../libclang/abi.js';
import type { Unit } from '../libclang/unit.js';
import { SourceFiles } from '../source/files.js';
import { type CppDeclarations, type CppSurroundings, type Learnt, readCpp } from './declarations.js';
import { Budget } from './instantiation/budget.js';
import { type Compile, Guesses } from './instantiation/guesses.js';
import { readUseFiles } from './instantiation/use-files.js';
import { Questions } from './probes.js';

/** Each run may instantiate classes whose bases and members name more. */
const MOST_RUNS = 64;
const QUICK_RUNS = 4;

const isCrash = (error: unknown): boolean => error instanceof FfipkgError && error.code === 'libclang';

function crashes(compileWith: Compile, probes: string): boolean {
  try {
    return compileWith(probes, () => false);
  } catch (error) {
    if (isCrash(error)) return true;
    throw error;
  }
}

/** Reads one unit for as long as that teaches something, and until there is a new question for the compiler. */
function readUntilSettled(
  read: () => CppDeclarations,
  learnt: Learnt,
  compileWith: Compile,
): CppDeclarations {
  const { promoted, questions, budget, guesses } = learnt;
  const asked = questions.text;
  for (;;) {
    const [known, changes] = [promoted.size, budget.changes];
    const declarations = read();
    if (promoted.size !== known) continue;
    const havePassed = guesses.judge(compileWith);
    if (questions.text !== asked || (budget.changes === changes && !havePassed)) return declarations;
  }
}

/**
 * Reads the headers, and reads them again with probes for as long as that raises new questions. The result's `input`
 * gives its declarations the same locations in later runs.
 */
export function readCppHeaders(
  headers: PrecompiledHeaders,
  unit: Unit,
  files: SourceFiles,
  topLevel: readonly Cursor[],
  surroundings: CppSurroundings,
): CppDeclarations & { readonly input: ParseInput } {
  const { use = [], isOfALibrary, onInstantiating } = surroundings.request;
  const plain = headers.input;
  const learnt: Learnt = {
    questions: new Questions(),
    promoted: new Set(),
    budget: new Budget(),
    guesses: new Guesses(),
    templateSizes: { isLarge: new Map() },
    uses: readUseFiles(use, (path, text) => compileSource(plain, path, text), isOfALibrary),
    runs: 0,
  };
  let compiled = 0;
  const compileWith: Compile = (probes, look) => {
    // A few runs fit in the time that reading has.
    if (++compiled === QUICK_RUNS) onInstantiating?.();
    const probed = headers.compile(probes);
    try {
      return look(probed);
    } finally {
      probed.dispose();
    }
  };
  const readFrom = (from: Unit, sources: SourceFiles, cursors: readonly Cursor[]): CppDeclarations =>
    readUntilSettled(() => readCpp(from, sources, cursors, surroundings, learnt), learnt, compileWith);

  let read = readFrom(unit, files, topLevel);
  let asked = '';
  const crashed: string[] = [];
  while (learnt.questions.text !== asked && ++learnt.runs < MOST_RUNS) {
    asked = learnt.questions.text;
    try {
      read = compileWith(asked, (probed) => readFrom(probed, new SourceFiles(probed), probed.topLevel()));
    } catch (error) {
      const culprit = isCrash(error)
        ? learnt.questions.withdraw((text) => crashes(compileWith, text))
        : undefined;
      if (culprit === undefined) throw error;
      crashed.push(
        `libclang crashes on ${culprit}, so that is left out. Try another version of it with --with-libclang.`,
      );
    }
  }
  const [unknown] = read.unanswered;
  if (unknown !== undefined) {
    throw new FfipkgError(
      'recipe',
      `The recipe's "instantiate" names '${unknown}', which is neither a class nor a single function of the library.`,
      'Write it with its namespaces, and with its template arguments or the types of its arguments: ns::Box<int>, ns::Node::push(double).',
    );
  }
  const unfinished = `Templates still led to others after ${MOST_RUNS} runs of the parser, which is the limit, so some classes lack members or bases.`;
  const warnings = [
    ...crashed,
    ...read.cpp.warnings,
    ...learnt.budget.warnings,
    ...learnt.guesses.warnings,
    ...(learnt.runs === MOST_RUNS ? [unfinished] : []),
  ];
  return { ...read, cpp: { ...read.cpp, warnings }, input: learnt.runs > 0 ? headers.input : plain };
}
