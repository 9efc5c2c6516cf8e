// Writes the C++ part of index.js and of async.js.
import type { Marshaller } from '../../marshal/marshaller.js';
import { calleesOf, contractOf, type Rules } from '../../model/contract.js';
import type { Type } from '../../model/types.js';
import { memberKey } from '../../passes/cpp/classes.js';
import { unicodePositions } from '../../passes/cpp/encodings.js';
import {
  type BoundClass,
  type BoundField,
  type Callable,
  type CppPlan,
  callablesOf,
  type Functions,
  type Member,
  repliesLater,
  type Subclass,
} from '../../passes/cpp/plan.js';
import type { Plan } from '../../passes/plan.js';
import { unique } from '../../support/lists.js';
import { namingOf } from '../exports.js';
import { overloadLocal } from '../js-rules.js';
import { JsTypes } from '../js-types.js';
import { block, descriptor, flag, listLiteral, objectLiteral, PURE, quote } from '../text.js';
import { type Export, exportStatement } from '../typings.js';
import { derivationOf } from './derivations.js';
import { descriptorOf } from './descriptors.js';

const CPP_IMPORT = 'import * as $cpp from "@ffipkg/runtime/cpp";\n';

/** The entries of a class's description that are by name. */
const byKey = <T>(
  entries: Iterable<readonly [string, T]>,
  write: (value: T) => string | undefined,
  indent = '  ',
) =>
  block(
    [...entries].map(([key, value]) => [key, write(value)]),
    indent,
  );

function lazyList(items: readonly string[], indent: string): string | undefined {
  if (items.length <= 1) return items[0] && `() => [${items[0]}]`;
  return `() => [\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}]`;
}

class CppJsWriter {
  readonly #plan: Plan;
  readonly #cpp: CppPlan;
  readonly #types: JsTypes;

  constructor(plan: Plan, cpp: CppPlan, types = new JsTypes(plan)) {
    this.#plan = plan;
    this.#cpp = cpp;
    this.#types = types;
  }

  #class(name: string): string {
    return this.#cpp.locals.get(`class ${name}`) as string;
  }

  /** `names` are those of the parameters that the rules may speak of. */
  codec(marshaller: Marshaller, rules: Rules = {}, names: readonly string[] = []): string {
    return descriptorOf(this.#plan, this.#types, marshaller, rules, names);
  }

  overload(callable: Callable): string {
    const { unit, result, parameters, required, isConst, virtualKey, converts } = callable;
    const contract = contractOf(callable, this.#plan.contracts.get(callable));
    const names = parameters.map(({ name }) => name);
    const unicode = unicodePositions(this.#cpp, callable);
    const traits = objectLiteral([
      ['required', required < parameters.length ? String(required) : undefined],
      ['const', flag(isConst)],
      ['virtual', virtualKey && quote(virtualKey)],
      ['converts', flag(converts)],
      ['fallback', flag(callable.isFallback)],
      ['repliesLater', flag(repliesLater(callable))],
      ['unicode', unicode.length > 0 ? listLiteral(unicode.map(String)) : undefined],
      ['utf8', flag(callable.saysUtf8)],
      ['throws', contract.throws && this.#types.rules.failure(contract.throws, names)],
    ]);
    const codecs = parameters.map(
      ({ name, type }, at) => [name, this.codec(type, contract.parameters[at], names)] as const,
    );
    return descriptor(
      String(unit),
      this.codec(result, contract.result, names),
      objectLiteral(codecs),
      traits,
    );
  }

  overloads(callables: readonly Callable[], indent: string): string | undefined {
    return lazyList(
      callables.filter(({ derivation }) => !derivation).map((callable) => this.overload(callable)),
      indent,
    );
  }

  #fieldType(type: Type, name: string): string {
    const form = this.#cpp.isApi ? this.#types.representations.of(type) : undefined;
    const naming = form?.kind === 'enum' ? namingOf(this.#plan, form.item) : undefined;
    return naming?.exports.length ? `$cpp.enumType(${naming.local})` : this.#types.of(type, name);
  }

  #field({ name, bitOffset, bitWidth, isConst, inPlace, get, set, points }: BoundField): string {
    const type =
      inPlace && ('class' in inPlace ? this.#class(inPlace.class) : this.#fieldType(inPlace.type, name));
    const spec = objectLiteral([
      ['offset', String(Math.floor(bitOffset / 8))],
      ['type', type],
      ['length', inPlace && 'class' in inPlace ? inPlace.length?.toString() : undefined],
      ['bit', bitWidth === undefined ? undefined : String(bitOffset % 8)],
      ['width', bitWidth?.toString()],
      ['const', flag(isConst)],
      ['get', get && this.overload(get)],
      ['set', set && this.overload(set)],
      ['points', flag(points)],
    ]);
    return `() => (${spec})`;
  }

  #subclass({ unit, constructors, virtuals }: Subclass): string | undefined {
    const methods = virtuals.map(({ method, key, result, parameters }) => {
      const codecs = `${this.codec(result)}, [${parameters.map((parameter) => this.codec(parameter)).join(', ')}]`;
      const isPure = method.virtual === 'pure';
      const others = method.otherNames && `, ${isPure}, [${method.otherNames.map(quote).join(', ')}]`;
      return `[${quote(memberKey(method.name))}, ${quote(key)}, ${codecs}${others ?? (isPure ? ', true' : '')}]`;
    });
    return block(
      [
        ['destroy', String(unit)],
        ['constructors', this.overloads(constructors, '    ')],
        ['virtuals', lazyList(methods, '    ') ?? '() => []'],
      ],
      '  ',
    );
  }

  class(bound: BoundClass): string {
    const { name, layout, bases, isPolymorphic, isAbstract, holdsPointers, hasDestructor } =
      bound.declaration;
    const list = (items: readonly string[]): string | undefined =>
      items.length > 0 ? listLiteral(items) : undefined;
    const ancestors = bound.ancestors.map(
      (base) =>
        `[${this.#class(base.name)}, ${base.unit}, ${base.distance}${base.isVirtual ? ', true' : ''}]`,
    );
    const overridable = new Set(bound.subclass?.virtuals.map(({ method }) => memberKey(method.name)));
    const sealed = bound.virtualNames.filter((each) => !overridable.has(each));
    const methodsOf = (functions: Functions) => byKey(functions, (all) => this.overloads(all, '    '));
    const fieldsOf = (fields: readonly BoundField[]) =>
      byKey(
        fields.map((field) => [field.name, field] as const),
        (field) => this.#field(field),
      );
    const spec = block([
      ['size', String(layout.size)],
      ['alignment', String(layout.alignment)],
      ['bases', list(bases.map((base) => this.#class(base.name)))],
      ['ancestors', list(ancestors)],
      ['polymorphic', flag(isPolymorphic)],
      ['abstract', flag(isAbstract)],
      ['holdsPointers', flag(holdsPointers)],
      ['holdsReferences', flag(bound.declaration.holdsReferences)],
      ['view', flag(holdsPointers && !hasDestructor)],
      ['trivial', flag(bound.declaration.isTrivial)],
      ['destroy', bound.destroy?.toString()],
      ['typeInfo', bound.typeInfo?.toString()],
      ['share', bound.share?.toString()],
      ['adopt', bound.adopt?.unit.toString()],
      ['constructors', this.overloads(bound.constructors, '  ')],
      ['hides', list(bound.hides.map(quote))],
      ['methods', methodsOf(bound.methods)],
      ['statics', methodsOf(bound.statics)],
      ['derivedMethods', byKey(bound.methods, (all) => derivationOf(this.#cpp, all))],
      ['derivedStatics', byKey(bound.statics, (all) => derivationOf(this.#cpp, all))],
      ['fields', fieldsOf(bound.fields)],
      ['protectedMethods', methodsOf(bound.protected.methods)],
      ['protectedFields', fieldsOf(bound.protected.fields)],
      ['steps', this.overloads(bound.steps, '  ')],
      ['nested', byKey(this.#cpp.nested.get(name) ?? [], ({ local }) => `() => ${local}`)],
      ['sealed', list(sealed.map(quote))],
      ['subclass', bound.subclass && this.#subclass(bound.subclass)],
    ]);
    return `const ${this.#class(name)} = ${PURE} $cpp.class($gateway, ${quote(name)}, ${spec});`;
  }

  function(local: string, name: string, callables: readonly Callable[]): string {
    const bound = `${PURE} $cpp.func($gateway, ${quote(name)}, ${this.overloads(callables, '')}`;
    const derivation = derivationOf(this.#cpp, callables);
    if (derivation) return `const ${local} = ${PURE} (${derivation})(${bound}));`;
    if (!callables.every((each) => this.#plan.contracts.get(each)?.pure))
      return `const ${local} = ${bound});`;
    // Bundlers take this mark only from a function that they can see.
    const forwarder = `/* @__NO_SIDE_EFFECTS__ */\nfunction ${local}(...$args) { return ${local}bound(...$args); }`;
    return `${forwarder}\nconst ${local}bound = ${bound}, ${local});`;
  }

  variable({ name, get, set }: CppPlan['variables'][number]): string {
    const object = objectOfVariable(this.#plan, get);
    const head = `const ${this.#cpp.locals.get(`variable ${name}`)} = ${PURE} $cpp.`;
    if (object) {
      return `${head}object($gateway, ${quote(name)}, ${this.#class(object)}, () => ${this.overload(get)});`;
    }
    const accessors = [get, set ?? []].flat().map((each) => this.overload(each));
    return `${head}variable($gateway, ${quote(name)}, () => [${accessors.join(', ')}]);`;
  }
}

/** `record` is the expression for a plain struct, which in C++ has `new`, and may be a range. */
export function cppRecord(plan: Plan, cpp: CppPlan, id: string, record: string): string {
  const steps = cpp.recordSteps.get(id);
  const range = steps ? `, $gateway, ${new CppJsWriter(plan, cpp).overloads(steps, '')}` : '';
  return `${PURE} $cpp.constructible(${record}${range})`;
}

/** The class of a variable that is exported as the object itself, and not as something with a `value`. */
export function objectOfVariable({ contracts }: Plan, get: Callable): string | undefined {
  const { operand } = get.result;
  if (operand?.kind !== 'object') return undefined;
  return (contracts.get(get)?.result.nonnullUnchecked ?? operand.by === 'reference')
    ? operand.class
    : undefined;
}

/** The overloads that rules call on their own. */
function calledOverloads({ contracts }: Plan, cpp: CppPlan): Callable[] {
  const callees = [...contracts.values()].flatMap(calleesOf);
  const units = new Set(callees.flatMap((callee) => (callee.kind === 'overload' ? callee.unit : [])));
  return units.size > 0
    ? [...callablesOf(cpp), ...cpp.borrowed].filter(
        ({ unit, derivation }) => !derivation && units.delete(unit),
      )
    : [];
}

/** The namespaces among these members, the innermost first. */
export function namespacesIn(members: ReadonlyMap<string, Member>): Member[] {
  return unique(
    [...members.values()].flatMap((member) =>
      member.kind === 'namespace' ? [...namespacesIn(member.members), member] : [],
    ),
  );
}

export const exportsOf = (members: ReadonlyMap<string, Member>): Export[] =>
  [...members].map(([name, { local }]) => ({ name, local }));

/** `library` is the expression for the native code. C's declarations reach it only once the gateway can call back. */
export function cppLibrary(library: string, hasGateway: boolean): string {
  if (!hasGateway) return `${CPP_IMPORT}\nconst $library = ${library};\n`;
  return `${CPP_IMPORT}
const $native = ${library};
const $gateway = ${PURE} $cpp.gateway($native);
const $library = ${PURE} $cpp.connected($native, $gateway);
`;
}

/** By their headings. */
export function cppStatements(plan: Plan, cpp: CppPlan, types?: JsTypes): Record<string, string[]> {
  const writer = new CppJsWriter(plan, cpp, types);
  const namespaces = namespacesIn(cpp.exports).map(
    ({ local, members }) =>
      `const ${local} = ${PURE} $cpp.namespace(${byKey(members, (each) => each.local, '') ?? '{}'});`,
  );
  return {
    Classes: [...cpp.classes.values()].map((bound) => writer.class(bound)),
    'C++ functions': [...cpp.functions].map(([name, all]) =>
      writer.function(cpp.locals.get(`function ${name}`) as string, name, all),
    ),
    'Overloads that annotations call': calledOverloads(plan, cpp).map((each) =>
      writer.function(overloadLocal(each.unit), each.declared.name, [each]),
    ),
    'C++ variables': cpp.variables.map((variable) => writer.variable(variable)),
    'Namespaces and exports': [...namespaces, exportStatement(exportsOf(cpp.exports))],
  };
}

/** What `/async` has in place of the package's own, each under an identifier of its own. */
export function asyncExports({ exports }: CppPlan): Map<string, Member> {
  const replaced = [...exports].filter(
    ([, { kind }]) => kind === 'namespace' || kind === 'class' || kind === 'function',
  );
  return new Map(replaced.map(([name, member], index) => [name, { ...member, local: `$async${index}` }]));
}

export function emitCppAsyncJs(cpp: CppPlan): string {
  const replaced = asyncExports(cpp);
  const lines = [...replaced].map(
    ([name, { local }]) =>
      `const ${local} = ${PURE} $cpp.asynchronous($sync[${quote(name)}], $.asynchronous);\n`,
  );
  return `${CPP_IMPORT}\n${lines.join('')}${exportStatement(exportsOf(replaced))}\n`;
}
