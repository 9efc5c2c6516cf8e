// Tests a package as it stands in dist/ against a program that the platform's compiler builds from today's
// headers. The inventory says what to ask about; numbers and types come from the compiler alone.

import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { acquire } from '../acquire/index.js';
import type { Recipe } from '../recipe/recipe.js';
import { HOST, targetsOf } from '../recipe/targets.js';
import type { RunOptions, VerifyResult } from '../support/api.js';
import { FfipkgError } from '../support/error.js';
import type { Progress } from '../support/progress.js';
import { findCompilingToolchain, inItsStandard, resolveInputs } from '../toolchain/index.js';
import { checkConstant, checkMembers } from './checks/constants.js';
import { checkDeclaration, checkEnum, checkSymbols, checkTypedef } from './checks/declarations.js';
import { checkRecord, type ProbedRecord } from './checks/records.js';
import { RoundTrip } from './checks/round-trip.js';
import { checkCpp } from './cpp/checks.js';
import { CppProbe } from './cpp/probe.js';
import { type Context, Findings } from './findings.js';
import { ProbeCompiler } from './probe/compiler.js';
import { Probe } from './probe/probe.js';
import { Subject } from './subject.js';
import { Random } from './values.js';

export interface Verification extends Pick<RunOptions, 'tools'> {
  readonly folder: string;
  readonly recipe: Recipe;
  readonly seed: number;
}

/** Runs the checks that one build of the probe answers, and gives the records as C has them. */
async function askCompiler(context: Context): Promise<ProbedRecord[]> {
  const { records, enums, typedefs, constants, symbols } = context.subject.inventory;
  const checks = Promise.all([
    Promise.all(records.map((entry) => checkRecord(context, entry))),
    ...enums.flatMap((entry) => [checkEnum(context, entry), checkMembers(context, entry)]),
    ...typedefs.map((entry) => checkTypedef(context, entry)),
    ...constants.map((entry) => checkConstant(context, entry)),
    ...symbols.map((entry) => checkDeclaration(context, entry)),
  ]);
  // A tag that a header first mentions among parameters would otherwise be a type of that function's alone.
  const tags = records.filter(({ type = '' }) => /^(struct|union) /.test(type));
  context.probe.answerAll(tags.map(({ type }) => `${type};\n`).join(''));
  const [probedRecords] = await checks;
  return probedRecords.filter((layout) => layout !== undefined);
}

async function checkC(context: Context, seed: number, onStage: Progress['onStage']): Promise<void> {
  const probedRecords = await askCompiler(context);
  onStage?.('Sending values through the fields');
  new RoundTrip(context, probedRecords, new Random(seed)).run();
  onStage?.('Looking up the symbols');
  checkSymbols(context);
}

export async function verifyBindings(
  { folder, recipe, seed, tools }: Verification,
  progress: Progress,
): Promise<VerifyResult> {
  const { onStage, onDetail } = progress;
  const platforms = targetsOf(recipe.targets).map(({ platform }) => platform);
  if (!platforms.includes(HOST.platform)) {
    throw new FfipkgError(
      'other-platform',
      `${recipe.name} is built for ${platforms.join(', ')}, and this is ${HOST.platform}.`,
      'Verify it on a platform that it is built for.',
    );
  }
  // A merged package has more platforms than its recipe names.
  const isShared = platforms.length > 1 || existsSync(join(folder, 'dist', HOST.platform));
  const subject = await Subject.load(join(folder, 'dist'), isShared ? HOST.platform : '.');
  const toolchain = findCompilingToolchain(tools, recipe.targets);
  const isCpp = subject.inventory.classes !== undefined;
  const [acquired] = await acquire(recipe, [toolchain], progress);
  return inItsStandard(
    { ...(acquired?.recipe ?? recipe), language: isCpp ? 'c++' : 'c' },
    toolchain,
    async (settled) => {
      const inputs = resolveInputs(settled, toolchain);
      const work = mkdtempSync(join(tmpdir(), 'ffipkg-verify-'));
      try {
        const compiler = new ProbeCompiler(isCpp ? toolchain.cxx() : toolchain.cc(), inputs, work);
        onDetail?.(`compiler: ${compiler.name} ${inputs.compilerFlags.join(' ')}`);
        onStage?.('Compiling the probe', 'compiling');
        const shared = { subject, findings: new Findings() };
        if (isCpp) await checkCpp({ ...shared, probe: new CppProbe(compiler) });
        else await checkC({ ...shared, probe: new Probe(compiler) }, seed, onStage);
        const { ok, ...findings } = shared.findings.conclude(compiler, subject);
        return { ok, name: recipe.name, directory: folder, compiler: compiler.name, seed, ...findings };
      } finally {
        rmSync(work, { recursive: true, force: true });
      }
    },
  );
}
