// The common arguments for each kind of parameter that C has.
import type { RecordType } from '../../types/record.js';
import type { Parameter } from '../parameter.js';
import { PointerArgument } from './pointers.js';
import type { FastPath } from './source.js';

/** A larger record is not worth scratch memory of its own. */
const LARGEST_SCRATCH_VALUE = 256;

/** Adds what checks an argument and makes its native value. Returns whether it has a fast path. */
export function addArgument(source: FastPath, parameter: Parameter, index: number): boolean {
  const { type, wanted, rules } = parameter;
  const a = `a${index}`;
  if (rules.kept || rules.free) return false;
  if (type.kind === 'record') return addRecord(source, type as RecordType, index);
  if (wanted?.target.kind === 'function') addFunction(source, parameter, index);
  else if (wanted) new PointerArgument(source, parameter, wanted, index).add();
  else if (type.shortcuts) {
    source.require(type.shortcuts.accepts(a));
    if (rules.members) source.require(`${source.constant(new Set(rules.members))}.has(${a})`);
    source.guards.push(`const x${index} = ${a};`);
  } else return false;
  return true;
}

function addFunction(source: FastPath, parameter: Parameter, index: number): void {
  const [a, p] = [`a${index}`, source.constant(parameter)];
  source.require(`${a} === null ? ${!parameter.rules.nonnull} : ${a} === ${p}.lastFunction`);
  source.guards.push(`const x${index} = ${a} === null ? 0 : ${p}.lastAddress;`);
}

/** Its native value is its address. */
function addRecord(source: FastPath, record: RecordType, index: number): boolean {
  if (record.pointerSlots.length > 0 || record.size > LARGEST_SCRATCH_VALUE) return false;
  record.prepare();
  const [a, x, type] = [`a${index}`, `x${index}`, source.constant(record)];
  const position = source.reserve(record.size);
  const words = Array.from({ length: Math.ceil(record.size / 8) }, (_, word) => word * 8);
  source.guards.push(`let ${x};
    if (typeof ${a} !== 'object' || ${a} === null) ${source.giveUp}
    if (${a}[TARGET] === ${type}) {
      ${x} = ${a}[REGION].view.origin + ${a}[OFFSET];
      if (${a}[REGION].view.barred !== undefined) ${source.giveUp}
    } else {
      ${words.map((word) => `view.setFloat64(${position} + ${word}, 0, true);`).join(' ')}
      let filled = false;
      try { filled = ${type}.fill(scratch, ${position}, ${a}); } catch {}
      if (!filled) ${source.giveUp}
      ${x} = view.origin + ${position};
    }`);
  return true;
}
