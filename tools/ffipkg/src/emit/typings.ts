// A declaration file as data, and its text. It stays data until the files of several platforms are united.
import { canNameType } from '../passes/identifiers.js';
import { groupBy } from '../support/lists.js';
import { BANNER, docComment, memberName, sections as titled } from './text.js';

interface Documented {
  /** The plain text of its comment. */
  readonly doc?: string;
}

export interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly isOptional?: boolean;
  readonly isRest?: boolean;
}

export interface Signature extends Documented {
  readonly parameters: readonly Parameter[];
  readonly result: string;
}

export interface Property extends Documented {
  /** As it is written, so quoted where it must be. */
  readonly key: string;
  readonly read: string;
  /** Without it, the property is read-only. */
  readonly write?: string;
  readonly isOptional?: boolean;
}

export interface Method {
  /** As it is written: a plain `new` makes constructors. */
  readonly key: string;
  readonly signatures: readonly Signature[];
  readonly isOptional?: boolean;
}

export type Field = Property | Method;

export interface Export {
  readonly name: string;
  readonly local: string;
}

/** A name in a namespace that has no values: a type, a namespace of the same sort, or both. */
export interface NestedType {
  readonly name: string;
  readonly type?: string;
  readonly nested: readonly NestedType[];
}

export type TypeForm =
  /** It extends `base`, or `base<tag>`. */
  | {
      readonly kind: 'interface';
      readonly base: string;
      readonly tag?: string;
      readonly fields: readonly Field[];
    }
  | { readonly kind: 'alias'; readonly type: string };

export type ValueForm =
  /** With a `literal` it is declared with no type, so that `let rc = X` widens to `type`. */
  | { readonly kind: 'constant'; readonly type: string; readonly literal?: string }
  | { readonly kind: 'function'; readonly signatures: readonly Signature[] }
  /** The class of a C record. `init` is the type of a plain object for it, which an opaque one lacks. */
  | {
      readonly kind: 'record';
      readonly instance: string;
      readonly init?: string;
      readonly takesNew: boolean;
      /** The quoted tags of the records that begin with it. */
      readonly outers?: readonly string[];
    }
  | { readonly kind: 'enum'; readonly integer: string; readonly fields: readonly Field[] }
  | { readonly kind: 'class'; readonly bases: readonly string[]; readonly fields: readonly Field[] }
  /** An object of members that are declared elsewhere, so platforms differ only in which it lists. */
  | { readonly kind: 'view'; readonly type: string };

/** Only a class can have protected members. It has no value, and interfaces extend it. */
type ProtectedForm = { readonly kind: 'protected'; readonly fields: readonly Field[] };

type NamespaceForm =
  | { readonly kind: 'namespace'; readonly exports: readonly Export[] }
  | { readonly kind: 'types'; readonly nested: readonly NestedType[] };

/** An identifier may have a type, a value and a namespace, each in a declaration of its own. */
export type Declaration<Form = TypeForm | ValueForm | NamespaceForm | ProtectedForm> = Form &
  Documented & {
    readonly local: string;
    /** How the type checker's messages are to name it, as `Instance<"Point<int>">`. */
    readonly shownAs?: readonly [generic: string, argument: string] | undefined;
  };

export interface Typings {
  /** Imports and the like. */
  readonly opening: readonly string[];
  /** By heading. */
  readonly sections: ReadonlyMap<string, readonly Declaration[]>;
  readonly exports: readonly Export[];
}

const INDENT = '  ';

export function parameterList(parameters: readonly Parameter[]): string {
  const list = parameters.map(
    ({ name, type, isOptional, isRest }) => `${isRest ? '...' : ''}${name}${isOptional ? '?' : ''}: ${type}`,
  );
  return `(${list.join(', ')})`;
}

export const arrowType = ({ parameters, result }: Signature): string =>
  `${parameterList(parameters)} => ${result}`;

function overloads(head: string, signatures: readonly Signature[], indent: string): string[] {
  return signatures.map(
    ({ doc, parameters, result }) =>
      `${docComment(doc, indent)}${indent}${head}${parameterList(parameters)}: ${result};`,
  );
}

function fieldLines(field: Field, access = ''): string[] {
  const key = `${field.key}${field.isOptional ? '?' : ''}`;
  if ('signatures' in field)
    return overloads(key === 'new' ? 'new ' : access + key, field.signatures, INDENT);
  const { read, write } = field;
  const start = docComment(field.doc, INDENT) + INDENT + access;
  if (write === undefined) return [`${start}readonly ${key}: ${read};`];
  if (write === read) return [`${start}${key}: ${read};`];
  return [`${start}get ${key}(): ${read};`, `${INDENT}${access}set ${key}(value: ${write});`];
}

const braces = (lines: readonly string[], indent = ''): string =>
  lines.length === 0 ? '{}' : `{\n${lines.join('\n')}\n${indent}}`;

const body = (fields: readonly Field[], access = ''): string =>
  braces(fields.flatMap((field) => fieldLines(field, access)));

/** The same in a module and in its declaration file. */
export function exportStatement(exports: readonly Export[], indent = ''): string {
  const lines = exports.map(
    ({ name, local }) => `${indent}${INDENT}${local}${local === name ? '' : ` as ${memberName(name)}`},`,
  );
  return `${indent}export ${braces(lines, indent)};`;
}

/** A type cannot be declared as `object` or `number`, but it can be exported as that. */
function nestedTypes(types: readonly NestedType[], outer = ''): string {
  const indent = outer + INDENT;
  const localOf = (name: string): string => (canNameType(name) ? name : `$${name}`);
  const lines = types.flatMap(({ name, type, nested }) => [
    ...(type === undefined ? [] : [`${indent}type ${localOf(name)} = ${type};`]),
    ...(nested.length === 0 ? [] : [`${indent}namespace ${localOf(name)} ${nestedTypes(nested, indent)}`]),
  ]);
  const exports = types.map(({ name }) => ({ name, local: localOf(name) }));
  const isRenamed = exports.some(({ name, local }) => name !== local);
  return braces(isRenamed ? [...lines, exportStatement(exports, indent)] : lines, outer);
}

export function typeOfValue(value: ValueForm): string {
  switch (value.kind) {
    case 'function':
      return value.signatures.map((signature) => `(${arrowType(signature)})`).join(' & ');
    case 'record': {
      const { instance, init, takesNew, outers } = value;
      if (init === undefined) return `$.OpaqueType<${instance}>`;
      const type = `$.RecordType<${instance}, ${init}>${outers ? ` & $.FirstMemberOf<${outers.join(' | ')}>` : ''}`;
      return takesNew ? `${type} & (new (init?: ${instance} | ${init}) => $.Owned<${instance}>)` : type;
    }
    case 'enum':
      return `$.EnumType<${value.integer}, ${body(value.fields)}>`;
    case 'class':
      return [...value.bases, body(value.fields)].join(' & ');
    default:
      return value.type;
  }
}

/**
 * The type checker names a type after its declaration, which can only be an identifier, and that one's arguments. An
 * alias would lend the type its own name, unless it leads there through an index.
 */
function shownStatement(
  declaration: Declaration,
  [generic, argument]: readonly [string, string],
  start: string,
): string {
  const { local } = declaration;
  const head = `${generic}<Name>`;
  const inner =
    declaration.kind === 'interface'
      ? `interface ${head} extends ${declaration.base} ${body(declaration.fields)}`
      : `type ${head} = ${declaration.kind === 'alias' ? declaration.type : typeOfValue(declaration as ValueForm)};`;
  const namespace = `${local}$${generic}`;
  const type = `[${namespace}.${generic}<${argument}>][0]`;
  const outer =
    declaration.kind === 'class' ? `declare const ${local}: ${type};` : `type ${local} = ${type};`;
  return `declare namespace ${namespace} { ${inner} }\n${start}${outer}`;
}

function statement(declaration: Declaration, isExported: boolean): string {
  const { local, shownAs } = declaration;
  const keyword = isExported ? 'export ' : '';
  const start = docComment(declaration.doc) + keyword;
  if (shownAs) return shownStatement(declaration, shownAs, start);
  switch (declaration.kind) {
    case 'interface': {
      const { base, tag, fields } = declaration;
      return `${start}interface ${local} extends ${base}${tag ? `<${tag}>` : ''} ${body(fields)}`;
    }
    case 'protected':
      return `declare class ${local} ${body(declaration.fields, 'protected ')}`;
    case 'alias':
      return `${start}type ${local} = ${declaration.type};`;
    case 'function':
      return overloads(`${keyword}declare function ${local}`, declaration.signatures, '').join('\n');
    case 'namespace':
      return `${start}declare namespace ${local} ${braces([exportStatement(declaration.exports, INDENT)])}`;
    case 'types':
      return `${start}declare namespace ${local} ${nestedTypes(declaration.nested)}`;
    default:
      return declaration.kind === 'constant' && declaration.literal !== undefined
        ? `${start}declare const ${local} = ${declaration.literal};`
        : `${start}declare const ${local}: ${typeOfValue(declaration)};`;
  }
}

/** One file of several parts. */
export function concatTypings(parts: readonly Typings[]): Typings {
  return {
    opening: parts.flatMap(({ opening }) => opening),
    sections: new Map(parts.flatMap(({ sections }) => [...sections])),
    exports: parts.flatMap(({ exports }) => exports),
  };
}

export function printTypings({ opening, sections, exports }: Typings): string {
  const byLikeness = groupBy(exports, ({ name, local }) => name === local);
  const exportedAsIs = new Set(byLikeness.get(true)?.map(({ local }) => local));
  const print = (declaration: Declaration): string =>
    statement(declaration, exportedAsIs.has(declaration.local));
  const text = titled(Object.fromEntries([...sections].map(([title, all]) => [title, all.map(print)])));
  // The last statement is needed even if it is empty: without it, a declaration file exports all that it declares.
  return `${BANNER}/// <reference lib="esnext.disposable" />
import type * as $ from "@ffipkg/runtime/bindings";
${opening.map((line) => `${line}\n`).join('')}${text}
${exportStatement(byLikeness.get(false) ?? [])}
`;
}
