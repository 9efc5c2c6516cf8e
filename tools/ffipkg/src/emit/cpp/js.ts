// Writes the C++ part of index.js and of async.js.
import { memberKey } from '../../passes/cpp/classes.js';
import type {
  BoundClass,
  BoundField,
  Callable,
  CppPlan,
  Crossing,
  Functions,
  Member,
  Subclass,
} from '../../passes/cpp/plan.js';
import type { Plan } from '../../passes/plan.js';
import { namingOf } from '../exports.js';
import { JsTypes } from '../js-types.js';
import { literalKey, objectLiteral, PURE, quote, section } from '../text.js';
import { type Export, exportStatement } from '../typings.js';

const CPP_IMPORT = 'import * as $cpp from "@ffipkg/runtime/cpp";\n';

type Entries = readonly (readonly [string, string | undefined])[];

const flag = (value: boolean | undefined): string | undefined => (value ? 'true' : undefined);

/** An object literal with a line for each entry; nothing if it has none. */
function block(entries: Entries, indent: string): string | undefined {
  const lines = entries.flatMap(([key, value]) =>
    value === undefined ? [] : `${indent}  ${literalKey(key)}: ${value},\n`,
  );
  return lines.length === 0 ? undefined : `{\n${lines.join('')}${indent}}`;
}

function lazyList(items: readonly string[], indent: string): string | undefined {
  if (items.length <= 1) return items[0] && `() => [${items[0]}]`;
  return `() => [\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}]`;
}

class CppJsWriter {
  readonly #plan: Plan;
  readonly #cpp: CppPlan;
  readonly #types: JsTypes;

  constructor(plan: Plan, cpp: CppPlan) {
    this.#plan = plan;
    this.#cpp = cpp;
    this.#types = new JsTypes(plan);
  }

  #class(name: string): string {
    return this.#cpp.locals.get(`class ${name}`) as string;
  }

  codec(crossing: Crossing): string {
    const call = (name: string, ...args: (string | number | boolean | undefined)[]): string =>
      `$cpp.${name}(${args.filter((each) => each !== undefined && each !== '{}').join(', ')})`;
    switch (crossing.kind) {
      case 'void':
        return '$cpp.nothing';
      case 'nullptr':
        return '$cpp.nullPointer';
      case 'vaList':
      case 'extras':
        return `$cpp.${crossing.kind}`;
      case 'scalar': {
        const form = this.#types.representations.of(crossing.type);
        const naming = form.kind === 'enum' ? namingOf(this.#plan, form.item) : undefined;
        if (naming?.exports.length) return call('scalar', naming.local, quote(naming.display));
        return call('scalar', this.#types.ofForm(form, 'argument'));
      }
      case 'copy':
        return call('copy', this.#types.of(crossing.type, 'argument'));
      case 'address': {
        const { nonnull, kept, string, minLength } = crossing.rules;
        const rules: Entries = [
          ['nonnull', flag(nonnull)],
          ['kept', flag(kept)],
          ['string', flag(string)],
          ['minLength', minLength?.toString()],
        ];
        return call('address', this.#types.of(crossing.type, 'callback'), objectLiteral(rules));
      }
      case 'object': {
        const { how, isConst, nonnull, kept, parent } = crossing;
        const rules: Entries = [
          ['const', flag(isConst)],
          ['nonnull', flag(nonnull && how !== 'value' && how !== 'temporary')],
          ['kept', flag(kept)],
          ['parent', parent?.toString()],
        ];
        return call(how, this.#class(crossing.class), objectLiteral(rules));
      }
      case 'pointers':
        return call('pointers', this.codec(crossing.element), crossing.nullable, crossing.isWritten);
      case 'text':
        return call(
          crossing.asBytes ? 'bytes' : 'text',
          quote(crossing.name),
          crossing.size === 1 ? undefined : crossing.size,
        );
      case 'sequence':
        return call(
          'sequence',
          quote(crossing.name),
          this.codec(crossing.element),
          quote(crossing.collection),
          crossing.length,
        );
      case 'out':
        return call('out', quote(crossing.name), this.codec(crossing.element), crossing.nullable);
      case 'tuple':
        return call('tuple', quote(crossing.name), ...crossing.parts.map((part) => this.codec(part)));
      case 'callback':
        return call(
          'callback',
          quote(crossing.name),
          ...[crossing.result, ...crossing.parts].map((part) => this.codec(part)),
        );
      default:
        return call(crossing.kind, quote(crossing.name), this.codec(crossing.element));
    }
  }

  overload({ unit, result, parameters, required, isConst, virtualKey, converts }: Callable): string {
    const traits = objectLiteral([
      ['required', required < parameters.length ? String(required) : undefined],
      ['const', flag(isConst)],
      ['virtual', virtualKey && quote(virtualKey)],
      ['converts', flag(converts)],
    ]);
    const parts = [
      unit,
      this.codec(result),
      objectLiteral(parameters.map(({ name, crossing }) => [name, this.codec(crossing)])),
      traits,
    ];
    while (parts.at(-1) === '{}') parts.pop();
    return `[${parts.join(', ')}]`;
  }

  overloads(callables: readonly Callable[], indent: string): string | undefined {
    return lazyList(
      callables.map((callable) => this.overload(callable)),
      indent,
    );
  }

  #functions(functions: Functions): string | undefined {
    return block(
      [...functions].map(([name, callables]) => [name, this.overloads(callables, '    ')]),
      '  ',
    );
  }

  #field({ name, bitOffset, bitWidth, isConst, inPlace, get, set, points }: BoundField): string {
    const type =
      inPlace && ('class' in inPlace ? this.#class(inPlace.class) : this.#types.of(inPlace.type, name));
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
      return `[${quote(memberKey(method.name))}, ${quote(key)}, ${codecs}${method.virtual === 'pure' ? ', true' : ''}]`;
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
      items.length > 0 ? `[${items.join(', ')}]` : undefined;
    const ancestors = bound.ancestors.map(
      (base) =>
        `[${this.#class(base.name)}, ${base.unit}, ${base.distance}${base.isVirtual ? ', true' : ''}]`,
    );
    const overridable = new Set(bound.subclass?.virtuals.map(({ method }) => memberKey(method.name)));
    const sealed = bound.virtualNames.filter((each) => !overridable.has(each));
    const spec = block(
      [
        ['size', String(layout.size)],
        ['alignment', String(layout.alignment)],
        ['bases', list(bases.map((base) => this.#class(base.name)))],
        ['ancestors', list(ancestors)],
        ['polymorphic', flag(isPolymorphic)],
        ['abstract', flag(isAbstract)],
        ['holdsPointers', flag(holdsPointers)],
        ['view', flag(holdsPointers && !hasDestructor)],
        ['trivial', flag(bound.declaration.isTrivial)],
        ['destroy', bound.destroy?.toString()],
        ['typeInfo', bound.typeInfo?.toString()],
        ['constructors', this.overloads(bound.constructors, '  ')],
        ['hides', list(bound.hides.map(quote))],
        ['methods', this.#functions(bound.methods)],
        ['statics', this.#functions(bound.statics)],
        [
          'fields',
          block(
            bound.fields.map((field) => [field.name, this.#field(field)]),
            '  ',
          ),
        ],
        ['steps', this.overloads(bound.steps, '  ')],
        [
          'nested',
          block(
            [...(this.#cpp.nested.get(name) ?? [])].map(([key, { local }]) => [key, `() => ${local}`]),
            '  ',
          ),
        ],
        ['sealed', list(sealed.map(quote))],
        ['subclass', bound.subclass && this.#subclass(bound.subclass)],
      ],
      '',
    );
    return `const ${this.#class(name)} = ${PURE} $cpp.class($gateway, ${quote(name)}, ${spec});`;
  }

  function(name: string, callables: readonly Callable[]): string {
    const local = this.#cpp.locals.get(`function ${name}`);
    const bound = `${PURE} $cpp.func($gateway, ${quote(name)}, ${this.overloads(callables, '')}`;
    if (!callables.every(({ isPure }) => isPure)) return `const ${local} = ${bound});`;
    // Bundlers take this mark only from a function that they can see.
    const forwarder = `/* @__NO_SIDE_EFFECTS__ */\nfunction ${local}(...$args) { return ${local}bound(...$args); }`;
    return `${forwarder}\nconst ${local}bound = ${bound}, ${local});`;
  }

  variable({ name, get, set }: CppPlan['variables'][number]): string {
    const { result } = get;
    const head = `const ${this.#cpp.locals.get(`variable ${name}`)} = ${PURE} $cpp.`;
    if (result.kind === 'object' && result.nonnull) {
      return `${head}object($gateway, ${quote(name)}, ${this.#class(result.class)}, () => ${this.overload(get)});`;
    }
    const accessors = [get, set ?? []].flat().map((each) => this.overload(each));
    return `${head}variable($gateway, ${quote(name)}, () => [${accessors.join(', ')}]);`;
  }
}

/** The namespaces among these members, the innermost first. */
export function namespacesIn(members: ReadonlyMap<string, Member>): Member[] {
  return [...members.values()].flatMap((member) =>
    member.kind === 'namespace' ? [...namespacesIn(member.members), member] : [],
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

export function emitCppJs(plan: Plan, cpp: CppPlan): string {
  const writer = new CppJsWriter(plan, cpp);
  const namespaces = namespacesIn(cpp.exports).map(({ local, members }) => {
    const literal = block(
      [...members].map(([name, member]) => [name, member.local]),
      '',
    );
    return `const ${local} = ${PURE} $cpp.namespace(${literal ?? '{}'});`;
  });
  return [
    section(
      'Classes',
      [...cpp.classes.values()].map((bound) => writer.class(bound)),
    ),
    section(
      'C++ functions',
      [...cpp.functions].map(([name, callables]) => writer.function(name, callables)),
    ),
    section(
      'C++ variables',
      cpp.variables.map((variable) => writer.variable(variable)),
    ),
    section('Namespaces and exports', [...namespaces, exportStatement(exportsOf(cpp.exports))]),
  ].join('');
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
