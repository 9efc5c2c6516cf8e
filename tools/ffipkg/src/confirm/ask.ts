// Has the compiler answer questions about the headers without running anything, so that it works for any target.
// Each answer is a constant in an object file, found by the tag before it. Every target is little-endian.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nativeSource } from '../emit/native.js';
import { unique } from '../support/lists.js';
import { assemble, blame, firstReason, GATEWAY_SOURCE } from '../toolchain/gateway/blame.js';
import { lookUp, remember } from '../toolchain/gateway/cache.js';
import { codeFlags, compileAside } from '../toolchain/gateway/compile.js';
import type { GatewayUnit, Inputs } from '../toolchain/index.js';
import type { Compiler } from '../toolchain/tools/compiler.js';

export interface Question {
  /** The type of the answer, its size and its initialiser. */
  readonly type: string;
  readonly size: number;
  readonly value: string;
  /** The macro that it is about. Other questions mean each name as it stands, even if a macro has it too. */
  readonly macro?: string | undefined;
}

/** The answer's bytes, or why the compiler gave none. */
export type Answer = Buffer | string;

const TAG = Buffer.from('\xf1ffipkg\xa7', 'latin1');

/** The prelude's macros, and what cannot be a macro. */
const STAYS = /^(ffipkg_.*|_*(restrict|noreturn)_*|defined|(not|compl|bitand|bitor|and|or|xor)(_eq)?)$/;
const FLAGS = {
  c: ['-fno-builtin'],
  'c++': ['-fno-access-control', '-Wno-narrowing', '-Wno-invalid-offsetof'],
};

function unitOf({ type, value, macro }: Question, index: number): GatewayUnit {
  const symbol = `ffipkg_${index}`;
  const code = `ffipkg_answer(${type}) ${symbol} = { ffipkg_tag, ${index}, ${value} };`;
  return { symbol, code: macro === undefined ? code : `#ifdef ${macro}\n${code}\n#endif` };
}

/** The questions about macros come first. Then the macros that would change the others are undefined. */
function unitsOf(questions: readonly Question[]): GatewayUnit[] {
  const units = questions.map(unitOf);
  const isPlain = (index: number): boolean => questions[index]?.macro === undefined;
  const text = questions
    .flatMap(({ type, value, macro }) => (macro === undefined ? [type, value] : []))
    .join(' ');
  const names = unique(text.match(/(?<![\w$])[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? []).filter(
    (name) => !STAYS.test(name),
  );
  return [
    ...units.filter((_, index) => !isPlain(index)),
    { symbol: 'undefine', code: names.map((name) => `#undef ${name}`).join('\n') },
    ...units.filter((_, index) => isPlain(index)),
  ];
}

function answersIn(
  object: Buffer,
  questions: readonly Question[],
  errors: ReadonlyMap<string, string>,
): Answer[] {
  const answers: Answer[] = questions.map(
    (_, index) => errors.get(`ffipkg_${index}`) ?? 'it has no such macro',
  );
  for (let at = object.indexOf(TAG); at >= 0; at = object.indexOf(TAG, at + 1)) {
    const index = object.readUInt32LE(at + 8);
    const question = questions[index];
    if (question) answers[index] = Buffer.from(object.subarray(at + 16, at + 16 + question.size));
  }
  return answers;
}

/**
 * Gives an answer for each question, or else why the compiler rejects the headers. `opening` comes before them.
 * The compiler has been started by the time that this returns.
 */
export async function ask(
  questions: readonly Question[],
  opening: string,
  compiler: Compiler,
  inputs: Inputs,
): Promise<Answer[] | string> {
  const head = `${nativeSource('confirm', ['answers.h'])}
#define ffipkg_tag 0x${TAG.readBigUInt64LE().toString(16)}ull
${opening}${inputs.umbrella}`;
  const flags = [
    ...codeFlags(compiler, inputs, '-O0'),
    ...['-w', '-Wno-pedantic', '-g0', ...FLAGS[compiler.language]],
    ...(compiler.family === 'gcc' ? ['-ftrack-macro-expansion=0'] : []),
  ];
  const all = unitsOf(questions);
  const key = [compiler.identity, ...flags, assemble(head, all).text];
  const found = lookUp<Answer[]>(key);
  if (found) return found.value;

  const work = mkdtempSync(join(tmpdir(), 'ffipkg-'));
  const source = join(work, `${GATEWAY_SOURCE}${compiler.language === 'c' ? '' : 'pp'}`);
  const errors = new Map<string, string>();
  try {
    for (;;) {
      const assembly = assemble(
        head,
        all.filter(({ symbol }) => !errors.has(symbol)),
      );
      writeFileSync(source, assembly.text);
      const compiled = await compileAside(compiler, flags, source, work);
      if (compiled.ok)
        return remember(key, { ...compiled, value: answersIn(compiled.value, questions, errors) });
      const culprits = blame(compiled.messages, assembly);
      if (culprits.size === 0) return firstReason(compiled.messages);
      for (const [symbol, reason] of culprits) errors.set(symbol, reason);
    }
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
