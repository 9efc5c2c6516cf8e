// The one declaration file of several platforms, from the file that each would have alone. A name has one
// declaration, which takes what any platform takes and gives what any gives.
import { Scope } from '../../passes/identifiers.js';
import { append, groupBy, unique } from '../../support/lists.js';
import { type Declaration, type Export, type Typings, typeOfValue, type ValueForm } from '../typings.js';
import {
  type OnPlatform,
  platformsOf,
  uniteDocs,
  uniteFields,
  uniteNested,
  uniteSignatures,
  uniteTypes,
} from './unite.js';

export interface SharedTypings {
  readonly typings: Typings;
  /** From each exported value to the platforms that have it. */
  readonly values: ReadonlyMap<string, readonly string[]>;
}

type Versions = readonly OnPlatform<Declaration>[];
type Kind = Declaration['kind'];

const TYPES = ['interface', 'alias'] as const;
const VALUES = ['constant', 'function', 'record', 'enum', 'class', 'view'] as const;

const ofKind = <Some extends Kind>(versions: Versions, ...kinds: readonly Some[]) =>
  versions.filter((each): each is OnPlatform<Extract<Declaration, { kind: Some }>> =>
    kinds.includes(each.kind as Some),
  );

function uniteValues(
  values: readonly OnPlatform<Declaration<ValueForm>>[],
  all: readonly string[],
): ValueForm {
  const first = values[0] as ValueForm;
  const types = () => values.map(typeOfValue);
  if (values.every(({ kind }) => kind === first.kind)) {
    switch (first.kind) {
      case 'function':
        return { ...first, signatures: uniteSignatures(ofKind(values, 'function'), all) };
      case 'class':
        return { ...first, fields: uniteFields(ofKind(values, 'class')) };
      case 'view':
        return { ...first, type: unique(types()).join(' & ') };
      case 'enum': {
        const enums = ofKind(values, 'enum');
        const integer = uniteTypes(enums.map((each) => each.integer));
        return { ...first, integer, fields: uniteFields(enums) };
      }
      case 'constant': {
        const isSame = ofKind(values, 'constant').every(({ literal }) => literal === first.literal);
        return { ...first, type: uniteTypes(types()), literal: isSame ? first.literal : undefined };
      }
    }
  }
  // A body has the header's comments in it, so it is never taken apart.
  const bodies = ofKind(values, 'class', 'enum').map(typeOfValue);
  const others = ofKind(values, 'constant', 'function', 'record', 'view').map(typeOfValue);
  return { kind: 'constant', type: unique([uniteTypes(others), ...bodies].filter(Boolean)).join(' | ') };
}

/** The declarations of one identifier. */
function uniteDeclarations(local: string, versions: Versions, all: readonly string[]): Declaration[] {
  const united: Declaration[] = [];
  const named = { local, doc: uniteDocs(versions, all) };
  const [interfaces, aliases] = [ofKind(versions, 'interface'), ofKind(versions, 'alias')];
  // A record on one platform may be a number on another, as `fpos_t` is. The interface then steps aside.
  const instance = aliases.length > 0 ? `${local}$Record` : local;
  if (interfaces[0]) {
    const tag = uniteTypes(interfaces.map((each) => each.tag ?? ''));
    united.push({ ...interfaces[0], ...named, local: instance, tag, fields: uniteFields(interfaces) });
  }
  if (aliases[0]) {
    const types = [...(interfaces[0] ? [instance] : []), ...aliases.map(({ type }) => type)];
    united.push({ kind: 'alias', ...named, shownAs: aliases[0].shownAs, type: uniteTypes(types) });
  }
  const ofSubclasses = ofKind(versions, 'protected');
  if (ofSubclasses[0]) united.push({ kind: 'protected', local, fields: uniteFields(ofSubclasses) });
  const values = ofKind(versions, ...VALUES).map((it) => (it.kind === 'record' ? { ...it, instance } : it));
  if (values[0]) united.push({ ...uniteValues(values, all), ...named });

  const [namespaces, mirrors] = [ofKind(versions, 'namespace'), ofKind(versions, 'types')];
  if (namespaces[0]) {
    // Where platforms export different things under one name, the first one's stays.
    const byName = groupBy(
      namespaces.flatMap(({ exports }) => exports),
      ({ name }) => name,
    );
    united.push({ kind: 'namespace', ...named, exports: [...byName.values()].map(([first]) => first) });
  }
  if (mirrors[0]) united.push({ kind: 'types', local, nested: uniteNested(mirrors) });
  return united;
}

/** Declares `local` as whichever of several identifiers a platform means by one name, as with `FILE`. */
function declareAnyOf(local: string, meant: Versions): Declaration[] {
  const [types, values] = [ofKind(meant, ...TYPES), ofKind(meant, ...VALUES, 'namespace')];
  const areFunctions = values.every(({ kind }) => kind === 'function');
  const type = unique(types.map((each) => each.local)).join(' | ');
  const valueType = unique(values.map((each) => `typeof ${each.local}`)).join(areFunctions ? ' & ' : ' | ');
  return [
    ...(type ? [{ kind: 'alias', local, type } as const] : []),
    ...(valueType ? [{ kind: 'constant', local, type: valueType } as const] : []),
  ];
}

/** `parts` has each platform's file. */
export function uniteTypings(parts: ReadonlyMap<string, Typings>): SharedTypings {
  const all = [...parts.keys()];
  const declared = [...parts].flatMap(([platform, { sections }]) =>
    [...sections].flatMap(([title, declarations]) => declarations.map((it) => ({ ...it, platform, title }))),
  );
  const locals = groupBy(declared, ({ local }) => local);
  const sections = new Map<string, Declaration[]>(declared.map(({ title }) => [title, []]));
  for (const [local, versions] of locals) {
    for (const united of uniteDeclarations(local, versions, all)) append(sections, versions[0].title, united);
  }

  const exported = [...parts].flatMap(([platform, part]) => part.exports.map((it) => ({ ...it, platform })));
  const exports: Export[] = [];
  const values = new Map<string, string[]>();
  const scope = new Scope();
  for (const [name, versions] of groupBy(exported, ({ name }) => name)) {
    const identifiers = unique(versions.map(({ local }) => local));
    const meant = identifiers.flatMap((local) => locals.get(local) ?? []);
    if (ofKind(meant, ...VALUES, 'namespace').length > 0) values.set(name, platformsOf(versions));
    const local = identifiers.length > 1 ? `${scope.claim(name)}$Any` : versions[0].local;
    exports.push({ name, local });
    if (identifiers.length === 1) continue;
    for (const each of declareAnyOf(local, meant)) append(sections, 'Names that differ by platform', each);
  }
  const opening = unique([...parts.values()].flatMap((part) => part.opening));
  return { typings: { opening, sections, exports }, values };
}
