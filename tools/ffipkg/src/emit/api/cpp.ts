// `/api` for C++: the root's classes and functions declared again, over the same gateway, and typed enumerators.
import type { Rules } from '../../model/contract.js';
import { lastName } from '../../model/cpp/names.js';
import type { Declared } from '../../model/declarations.js';
import type { Type } from '../../model/types.js';
import { arrangeCppApi } from '../../passes/api/cpp/index.js';
import { type BoundClass, type CppPlan, callablesOf, functionsOfClass } from '../../passes/cpp/plan.js';
import { isIdentifier } from '../../passes/identifiers.js';
import type { EnumItem, Facts, Item, Plan } from '../../passes/plan.js';
import { cppTypings } from '../cpp/dts.js';
import { cppStatements } from '../cpp/js.js';
import { hiddenExport, itemsOfKind, moduleExports, namingOf } from '../exports.js';
import { JsTypes } from '../js-types.js';
import { memberName, PURE, property, quote } from '../text.js';
import { type Declaration, exportStatement, type Typings } from '../typings.js';
import type { Presentation } from './presentation.js';
import { declarationsByLocal, type Root, RootTypes, redeclared } from './root.js';

const RUNTIME = '$cpp from "@ffipkg/runtime/cpp-api";';

const enumeratorType = ({ declaration: { name, id, isClass } }: EnumItem): string =>
  `$cpp.Enumerator<${quote(name || id)}, ${!!isClass}>`;

class EnumeratorTypes extends RootTypes {
  readonly #plan: Plan;

  constructor(plan: Plan) {
    super(plan);
    this.#plan = plan;
  }

  #enumerator(type: Type): string | undefined {
    const form = this.representations.of(type);
    return form.kind === 'enum' && namingOf(this.#plan, form.item).exports.length > 0
      ? enumeratorType(form.item)
      : undefined;
  }

  override result(type: Type, rules: Rules): string {
    return this.#enumerator(type) ?? super.result(type, rules);
  }

  override argument(type: Type, rules: Rules): string {
    const form = this.representations.of(type);
    const other =
      form.kind === 'primitive' && form.name !== 'bool' ? '$cpp.Unscoped' : this.#enumerator(type);
    return [super.argument(type, rules), other ?? []].flat().join(' | ');
  }
}

const placeOf = ({ name, place }: Declared): string => `${place.file}:${place.line}:${lastName(name)}`;

/** What C has too keeps its identifier, since the C++ declarations refer to it by that. */
function itemsOfC(
  plan: Plan,
  root: Root,
  index: Typings,
): [statements: string[], declarations: Declaration[]] {
  const declared = declarationsByLocal(index);
  const enums = itemsOfKind(plan, 'enum').filter((item) => namingOf(plan, item).exports.length > 0);
  const enumerators = new Map(
    enums.flatMap((item) =>
      item.declaration.members.map((member) => [placeOf(member), [item, member.name]] as const),
    ),
  );
  const present = (item: Item): [value: string, declarations: Declaration[]] => {
    const { local, display } = namingOf(plan, item);
    const ofRoot = declared.get(local) ?? [];
    const doc = ofRoot[0]?.doc;
    if (item.kind === 'enum') {
      const { members, isClass, integer } = item.declaration;
      const type = enumeratorType(item);
      const fields = members.map(({ name, comment }) => ({
        key: memberName(name),
        doc: comment,
        read: type,
      }));
      return [
        `${PURE} $cpp.enumeration(${root.value(item)}, ${quote(display)}, ${!!isClass})`,
        [
          { kind: 'alias', local, doc, type },
          { kind: 'enum', local, doc, integer: `$.c.${integer}`, fields },
        ],
      ];
    }
    const [of, name] = (item.kind === 'constant' && !item.isMacro && enumerators.get(placeOf(item))) || [];
    if (!of || !name) return [root.value(item), redeclared(ofRoot, local, root.types.local(item))];
    return [
      `${PURE} $cpp.enumerator(${namingOf(plan, of).local}, ${quote(name)})`,
      [{ kind: 'constant', local, doc, type: enumeratorType(of) }],
    ];
  };
  const others = [...plan.names].flatMap(([item, { exports }]) =>
    exports.length > 0 && item.kind !== 'enum' ? item : [],
  );
  const all = [...enums, ...others].map((item) => [namingOf(plan, item).local, ...present(item)] as const);
  return [
    all.map(([local, value]) => `const ${local} = ${value};`),
    all.flatMap(([, , declarations]) => declarations),
  ];
}

/** `index` has the root's declarations. */
export function presentCpp(
  whole: Plan,
  ofRoot: CppPlan,
  facts: Facts,
  root: Root,
  index: Typings,
): Presentation {
  const ofC = [...whole.names].flatMap(([item, naming]) =>
    moduleExports(naming).map((name) => ({ item, name, local: naming.local })),
  );
  const plan = arrangeCppApi(whole, ofRoot, facts, new Set(ofC.map(({ name }) => name)));
  const { cpp } = plan;
  const [statements, declarations] = itemsOfC(plan, root, index);
  const typings = cppTypings(plan, cpp, new EnumeratorTypes(plan));
  const hasGateway = cpp.classes.size > 0 || callablesOf(cpp).length > 0;
  const byLocal = new Map([...cpp.classes].map(([name, bound]) => [cpp.locals.get(`class ${name}`), bound]));
  const classes = [...cpp.exports].flatMap(([name, { kind, local }]) =>
    kind === 'class' && isIdentifier(name) ? { name, bound: byLocal.get(local) as BoundClass } : [],
  );
  const [first] = classes
    .filter(
      ({ bound }) => bound.destroy !== undefined && bound.constructors.some(({ required }) => required === 0),
    )
    .sort((one, other) => other.bound.methods.size - one.bound.methods.size);
  return {
    imports: [`import * as ${RUNTIME}`],
    statements: {
      "The root's gateway": hasGateway
        ? [`const $gateway = ${property('$root', hiddenExport({ local: '$gateway' }))};`]
        : [],
      'Enums, and what C has too': [...statements, exportStatement(ofC)],
      ...cppStatements(plan, cpp, new JsTypes(plan, (item) => root.value(item))),
    },
    typings: {
      opening: [`import type * as ${RUNTIME}`],
      sections: new Map([['Enums, and what C has too', declarations], ...typings.sections]),
      exports: [...ofC.map(({ name, local }) => ({ name, local })), ...typings.exports],
    },
    entries: ofC.flatMap(({ item, name }) => {
      if (item.kind !== 'function') return [];
      const contract = whole.contracts.get(item);
      return {
        name: item.name,
        api: name,
        owns: contract?.result.free !== undefined,
        throws: contract?.throws !== undefined,
      };
    }),
    classes: classes.map(({ name, bound }) => ({
      name,
      original: bound.declaration.name,
      isDisposable: bound.destroy !== undefined,
      members: functionsOfClass(ofRoot.classes.get(bound.declaration.name) as BoundClass).length,
    })),
    firstUse: first && {
      names: [first.name],
      lines: [`using first = new ${first.name}();`, 'console.log(first);'],
    },
  };
}
