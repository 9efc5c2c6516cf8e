// Out-parameters as results. No header says whether C++ also reads one, so the caller does: by leaving it off.
import type { TsWriter } from '../../../marshal/marshaller.js';
import { VOID } from '../../../marshal/scalar.js';
import { groupBy } from '../../../support/lists.js';
import type { Callable } from '../../cpp/plan.js';
import { parameterNames } from '../../identifiers.js';
import { type Deriver, typed } from './deriver.js';

interface Out {
  readonly name: string;
  readonly empty: null | 0 | false;
  readonly type: (ts: TsWriter) => string;
}

/** A pointer to a number may be an array, so only a rule can say that it is an out-parameter. */
function outAt(deriver: Deriver, callable: Callable, position: number): Omit<Out, 'name'> | undefined {
  const { replies, parts = [], operand } = callable.parameters[position]?.type ?? {};
  const declared = callable.source?.parameters[position + Number(callable.action.kind === 'operator')];
  const [value] = parts;
  if (replies && value && operand?.kind === 'pointer' && declared?.minLength === undefined)
    return { empty: null, type: (ts) => ts.value(value) };
  const isStated = deriver.contracts.get(callable)?.parameters[position]?.out;
  const pointee = isStated && operand?.kind === 'c' ? deriver.catalog.pointee(operand.type) : undefined;
  const number =
    deriver.numberBehind(declared?.type) ?? (pointee && deriver.isNumber(pointee) ? pointee : undefined);
  if (!number || isStated === false) return undefined;
  const resolved = deriver.catalog.resolve(number);
  const isBoolean = resolved.kind === 'scalar' && resolved.name === 'bool';
  return {
    empty: isBoolean ? false : 0,
    type: (ts) => (resolved.kind === 'enum' ? 'number' : ts.c.result(number, {})),
  };
}

function withoutOuts(deriver: Deriver, callable: Callable): Callable | undefined {
  const { required, result } = callable;
  const names = parameterNames(callable.parameters, true);
  const outs: Out[] = [];
  for (let position = required - 1; position >= 0; position--) {
    const out = outAt(deriver, callable, position);
    if (!out) break;
    outs.unshift({ ...out, name: names[position] === 'result' ? 'result_' : (names[position] as string) });
  }
  const [first, second] = outs;
  if (!first) return undefined;
  const hasResult = result !== VOID;
  const type = (ts: TsWriter): string => {
    if (!hasResult && !second) return first.type(ts);
    const own = hasResult ? [`result: ${ts.value(result)}`] : [];
    return `{ ${[...own, ...outs.map((out) => `${out.name}: ${out.type(ts)}`)].join('; ')} }`;
  };
  const count = required - outs.length;
  return deriver.from(callable, {
    parameters: callable.parameters.slice(0, count),
    required: count,
    result: typed(result, type),
    virtualKey: undefined,
    derivation: { kind: 'results', hasResult, outs: outs.map(({ name, empty }) => ({ name, empty })) },
  });
}

/** The overloads of one name, and the shorter forms that no call could take for one of them, or for each other. */
export function withResults(deriver: Deriver, overloads: readonly Callable[]): readonly Callable[] {
  const isTaken = (count: number): boolean =>
    overloads.some(
      ({ required, parameters }) =>
        required <= count && (count <= parameters.length || parameters.at(-1)?.type.isRest),
    );
  const shorter = overloads
    .flatMap((each) => withoutOuts(deriver, each) ?? [])
    .filter(({ required }) => !isTaken(required));
  const alike = [...groupBy(shorter, ({ required }) => required).values()].flatMap((some) =>
    some.filter(({ derivation }) => JSON.stringify(derivation) === JSON.stringify(some[0].derivation)),
  );
  return [...overloads, ...alike];
}
