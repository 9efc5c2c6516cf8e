import { FfipkgError } from '../../support/error.js';
import type { Cursor } from '../libclang/abi.js';
import type { Unit } from '../libclang/unit.js';
import { SourceFiles } from '../source/files.js';
import { type CppDeclarations, type CppSurroundings, type Learnt, readCpp } from './declarations.js';
import { Questions } from './probes.js';

/** Each run may instantiate classes whose bases and members name more. What is left then is reported. */
const MOST_RUNS = 16;

function readUntilSettled(
  unit: Unit,
  files: SourceFiles,
  topLevel: readonly Cursor[],
  surroundings: CppSurroundings,
  learnt: Learnt,
): CppDeclarations {
  for (;;) {
    const known = learnt.promoted.size;
    const read = readCpp(unit, files, topLevel, surroundings, learnt);
    if (learnt.promoted.size === known) return read;
  }
}

/** Reads the headers, and reads them again with probes for as long as that raises new questions. */
export function readCppHeaders(
  unit: Unit,
  files: SourceFiles,
  topLevel: readonly Cursor[],
  surroundings: CppSurroundings,
  compileWith: (probes: string) => Unit,
): CppDeclarations {
  const learnt: Learnt = { questions: new Questions(), promoted: new Set() };
  let read = readUntilSettled(unit, files, topLevel, surroundings, learnt);
  for (let run = 1, asked = ''; run < MOST_RUNS && learnt.questions.text !== asked; run++) {
    asked = learnt.questions.text;
    const probed = compileWith(asked);
    try {
      read = readUntilSettled(probed, new SourceFiles(probed), probed.topLevel(), surroundings, learnt);
    } finally {
      probed.dispose();
    }
  }
  const [unknown] = read.unanswered;
  if (unknown === undefined) return read;
  throw new FfipkgError(
    'recipe',
    `The recipe's "instantiate" names '${unknown}', which is neither a class nor a single function of the library.`,
    'Write it with its namespaces, and with its template arguments or the types of its arguments: ns::Box<int>, ns::Node::push(double).',
  );
}
