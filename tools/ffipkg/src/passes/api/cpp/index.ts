// Arranges a C++ library for `/api`. That is the root's plan again, with more methods and other results.
import { partsOf } from '../../../marshal/index.js';
import type { Marshaller } from '../../../marshal/marshaller.js';
import { isOperator } from '../../../model/cpp/names.js';
import { type BoundField, type CppPlan, type Functions, isOfC, type Member } from '../../cpp/plan.js';
import type { Facts, Plan } from '../../plan.js';
import { Deriver } from './deriver.js';
import { Operators } from './operators.js';
import { withResults } from './results.js';

const frozen = (plain: Marshaller): Marshaller => ({
  ...plain,
  descriptor: (js, rules) => js.call('frozen', plain.descriptor(js, rules)),
  value: (ts, rules) => `$cpp.Frozen<${plain.value(ts, rules)}>`,
});

function withFrozenCopy(deriver: Deriver, field: BoundField): BoundField {
  const { get } = field;
  const isCopy = get && !get.result.operand && partsOf(get.result).some(({ isContainer }) => isContainer);
  return isCopy ? { ...field, get: deriver.from(get, { result: frozen(get.result) }) } : field;
}

const sizeOf = ({ kind, members }: Member): number =>
  kind === 'namespace' ? [...members.values()].reduce((sum, member) => sum + sizeOf(member), 0) : 1;

/** The members of the library's namespace, which is the one that has most of what it declares. */
function lifted(members: ReadonlyMap<string, Member>): ReadonlyMap<string, Member> {
  const own = [...members].filter(([name]) => name !== 'std').map(([, member]) => member);
  const [largest] = own
    .filter(({ kind }) => kind === 'namespace')
    .sort((one, other) => sizeOf(other) - sizeOf(one));
  const outside = own.filter((member) => member.kind !== 'namespace' && !isOfC(member)).length;
  if (!largest || sizeOf(largest) <= outside) return new Map();
  const isShell = [...largest.members.values()].every(({ kind }) => kind === 'namespace');
  return new Map([...(isShell ? lifted(largest.members) : []), ...largest.members]);
}

/** `taken` are the names that C's items have at the top. */
export function arrangeCppApi(
  plan: Plan,
  cpp: CppPlan,
  facts: Facts,
  taken: ReadonlySet<string>,
): Plan & { cpp: CppPlan } {
  const deriver = new Deriver(plan.catalog, facts);
  const operators = new Operators(cpp, deriver);
  const returning = (functions: Functions): Functions =>
    new Map(
      [...functions].map(([name, overloads]) => [
        name,
        isOperator(name) ? overloads : withResults(deriver, overloads),
      ]),
    );
  const classes = new Map(
    [...cpp.classes].map(([name, bound]) => [
      name,
      {
        ...bound,
        methods: new Map([...returning(bound.methods), ...operators.methodsFor(bound)]),
        statics: returning(bound.statics),
        fields: bound.fields.map((field) => withFrozenCopy(deriver, field)),
      },
    ]),
  );
  const exports = new Map([...[...lifted(cpp.exports)].filter(([name]) => !taken.has(name)), ...cpp.exports]);
  return {
    ...plan,
    contracts: deriver.contracts,
    // No program was written against these types under format 1.
    formatVersion: undefined,
    cpp: { ...cpp, classes, functions: returning(cpp.functions), exports, isApi: true },
  };
}
