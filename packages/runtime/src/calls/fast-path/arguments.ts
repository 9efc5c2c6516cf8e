// The fast path of an argument, for each kind of parameter that C has. The usual values are checked in line, and
// the parameter itself is asked about the others.
import { needsGroup } from '../../memory/keep-alive/contents.js';
import type { RecordType } from '../../types/record.js';
import type { ScalarType } from '../../types/scalar.js';
import type { Parameter } from '../parameter.js';
import { PointerArgument } from './pointers.js';
import type { FastPath } from './source.js';

/** A larger record is not worth scratch memory of its own. */
const LARGEST_SCRATCH_VALUE = 256;

/** Adds what checks an argument and makes its native value. Returns whether it has a fast path. */
export function addArgument(source: FastPath, parameter: Parameter, index: number): boolean {
  const { type, wanted } = parameter;
  if (type.kind === 'vaList') return false;
  if (wanted) new PointerArgument(source, parameter, wanted, index).add();
  else if (type.shortcuts) addScalar(source, parameter, index);
  else if (type.kind === 'record' && type.pointerSlots.length === 0 && type.size <= LARGEST_SCRATCH_VALUE)
    addRecord(source, type as RecordType, index);
  else addCopy(source, parameter, index);
  return true;
}

function addScalar(source: FastPath, parameter: Parameter, index: number): void {
  const [a, x] = [`a${index}`, `x${index}`];
  const { type, rules } = parameter;
  // A bigint, a boolean, or flags that JavaScript's `|` has made negative.
  const hasOtherForms = type.native?.endsWith('int64') || (type as ScalarType).adjust;
  const otherwise = hasOtherForms
    ? `if ((${x} = ${source.constant(parameter)}.tryScalar(${a})) === undefined) `
    : '';
  source.guards.push(
    `let ${x} = ${a}; if (!(${type.shortcuts?.accepts(a)})) { ${otherwise}${source.giveUp} }`,
  );
  if (rules.members) source.require(`${source.constant(new Set(rules.members))}.has(${x})`);
  source.counts[index] = x;
}

/** The native value of this, and of a copy, is its address. */
function addRecord(source: FastPath, record: RecordType, index: number): void {
  record.prepare();
  const [a, x, type] = [`a${index}`, `x${index}`, source.constant(record)];
  const position = source.reserve(record.size);
  const words = Array.from({ length: Math.ceil(record.size / 8) }, (_, word) => word * 8);
  source.guards.push(`let ${x};
    if (typeof ${a} !== 'object' || ${a} === null) ${source.giveUp}
    if (${a}[TARGET] === ${type}) {
      ${x} = ${a}[REGION].view.origin + ${a}[OFFSET];
      if (${x} !== ${x} || (${x} & ${record.alignment - 1}) !== 0 || ${a}[REGION].view.barred !== undefined) ${source.giveUp}
    } else {
      ${words.map((word) => `view.setFloat64(${position} + ${word}, 0, true);`).join(' ')}
      let filled = false;
      try { filled = ${type}.fill(scratch, ${position}, ${a}); } catch {}
      if (!filled) ${source.giveUp}
      ${x} = view.origin + ${position};
    }`);
}

function addCopy(source: FastPath, parameter: Parameter, index: number): void {
  const r = `r${index}`;
  source.guards.push(`const ${r} = ${source.constant(parameter)}.tryCopy(a${index});
    if (${r} === undefined) ${source.giveUp}
    const x${index} = ${r}.view.origin + ${r}.start;
    isLinked ||= ${source.constant(needsGroup)}(${r}, false);`);
  source.regions.push(r);
  source.mayLink = true;
}
