// Makes one type, signature or field of those that several platforms have in the same place.
import { groupBy, unique } from '../../support/lists.js';
import { paragraphs } from '../text.js';
import {
  arrowType,
  type Field,
  type Method,
  type NestedType,
  type Property,
  type Signature,
} from '../typings.js';

/** Something as one platform has it. */
export type OnPlatform<T> = T & { readonly platform: string };

/** Splits a type at each separator that is in no bracket and no string. A type holds no other text of a header. */
function splitType(type: string, separator: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of type.matchAll(/"(?:\\.|[^"\\])*"|=>|./gs)) {
    if (depth === 0 && index >= start && type.startsWith(separator, index)) {
      parts.push(type.slice(start, index));
      start = index + separator.length;
    }
    if ('([{<'.includes(token)) depth++;
    else if (')]}>'.includes(token)) depth--;
  }
  return [...parts, type.slice(start)];
}

const isFunction = (type: string): boolean => splitType(type, ' => ').length > 1;

/** Function types are intersected, which gives a caller overloads, and a callback typed parameters. */
export function uniteTypes(types: readonly string[]): string {
  if (unique(types).length === 1) return types[0] as string;
  const members = unique(types.flatMap((type) => (isFunction(type) ? `(${type})` : splitType(type, ' | '))));
  const functions = members.filter((member) => member.startsWith('(') && isFunction(member.slice(1, -1)));
  const others = members.filter((member) => !functions.includes(member));
  return [...(functions.length > 0 ? [functions.join(' & ')] : []), ...others].join(' | ');
}

export const platformsOf = (versions: readonly OnPlatform<object>[]): string[] =>
  unique(versions.map(({ platform }) => platform));

/** The first comment, after a note if some of the platforms in `all` lack what it describes. */
export function uniteDocs(versions: readonly OnPlatform<{ doc?: string }>[], all: readonly string[]): string {
  const platforms = platformsOf(versions);
  const note = platforms.length < all.length ? `Only on ${platforms.join(', ')}.` : undefined;
  return paragraphs([note, versions.find(({ doc }) => doc)?.doc]);
}

/** Those with as many parameters become one, unless they are overloads on some platform. */
export function uniteSignatures(
  owners: readonly OnPlatform<Pick<Method, 'signatures'>>[],
  all: readonly string[],
): Signature[] {
  const isOverloaded = owners.some(({ signatures }) => signatures.length > 1);
  const groups = groupBy(
    owners.flatMap(({ signatures, platform }) => signatures.map((each) => ({ ...each, platform }))),
    (each) => (isOverloaded ? arrowType(each) : each.parameters.map(({ isRest }) => !isRest).join()),
  );
  return [...groups.values()].map((alike) => ({
    doc: uniteDocs(alike, all),
    parameters: alike[0].parameters.map((first, index) => {
      const versions = alike.flatMap(({ parameters }) => parameters[index] ?? []);
      const isOptional = versions.some((each) => each.isOptional);
      return { ...first, isOptional, type: uniteTypes(versions.map(({ type }) => type)) };
    }),
    result: uniteTypes(alike.map(({ result }) => result)),
  }));
}

export function uniteFields(owners: readonly OnPlatform<{ fields: readonly Field[] }>[]): Field[] {
  const all = platformsOf(owners);
  const fields = owners.flatMap(({ fields, platform }) => fields.map((each) => ({ ...each, platform })));
  return [...groupBy(fields, ({ key }) => key).values()].map((versions) => {
    const [first] = versions;
    const methods = versions.filter((each): each is OnPlatform<Method> => 'signatures' in each);
    if ('signatures' in first) return { ...first, signatures: uniteSignatures(methods, all) };
    const properties = versions.filter((each): each is OnPlatform<Property> => 'read' in each);
    const writes = properties.flatMap(({ write }) => write ?? []);
    return {
      ...first,
      doc: uniteDocs(properties, all),
      read: uniteTypes(properties.map(({ read }) => read)),
      write: writes.length > 0 ? uniteTypes(writes) : undefined,
    };
  });
}

export function uniteNested(owners: readonly Pick<NestedType, 'nested'>[]): NestedType[] {
  const byName = groupBy(
    owners.flatMap(({ nested }) => nested),
    ({ name }) => name,
  );
  return [...byName].map(([name, versions]) => {
    const types = versions.flatMap(({ type }) => type ?? []);
    return { name, type: types.length > 0 ? uniteTypes(types) : undefined, nested: uniteNested(versions) };
  });
}
