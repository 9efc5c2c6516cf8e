// Brace initialisers. libclang folds no aggregates, so we match items to fields, and it folds each item.
import type { Value } from '../../model/declarations.js';
import type { Type } from '../../model/types.js';
import { constantOf, literalValues } from './constant.js';
import type { MacroContext } from './context.js';
import { type Inquiry, together } from './inquiry.js';
import { closerOf, integerLiteral, isString, splitAtCommas } from './tokens.js';

type Tokens = readonly string[];
type Key = string | number;

/** An initialiser with each item in its place, before the items have values. */
interface Subobject {
  readonly type: Type | undefined;
  /** The expression, for what is no aggregate. */
  tokens?: Tokens;
  readonly parts: Map<Key, Subobject>;
}

interface Item {
  readonly designators: readonly Key[];
  readonly tokens: Tokens;
}

/** An aggregate that is being filled, and the position of its next part. */
interface Level {
  readonly subobject: Subobject;
  next: number;
}

const MAX_ELEMENTS = 65_536;

/** A `{ … }`, with the type written before it where it is a compound literal. */
export function splitBraces(
  tokens: Tokens,
): { readonly typeName?: Tokens; readonly inner: Tokens } | undefined {
  const open = tokens[0] === '(' ? closerOf(tokens, 0) + 1 : 0;
  if (tokens[open] !== '{' || closerOf(tokens, open) !== tokens.length - 1 || tokens.includes(';'))
    return undefined;
  return { ...(open > 0 && { typeName: tokens.slice(1, open - 1) }), inner: tokens.slice(open + 1, -1) };
}

class SubobjectReader {
  readonly #context: MacroContext;

  constructor(context: MacroContext) {
    this.#context = context;
  }

  /** Undefined where the items do not fit the type, or use a form that is not understood. */
  subobject(inner: Tokens, type: Type | undefined): Subobject | undefined {
    const root: Subobject = { type, parts: new Map() };
    const items = splitAtCommas(inner).filter((tokens) => tokens.length > 0);
    if (items[0] && this.#isLeaf(type, items[0]) && type)
      return { ...root, tokens: splitBraces(items[0])?.inner ?? items[0] };
    let levels: Level[] = [{ subobject: root, next: 0 }];
    for (const tokens of items) {
      const item = this.#item(tokens);
      if (!item) return undefined;
      if (item.designators.length > 0) levels = [{ subobject: root, next: 0 }];
      if (!this.#designate(levels, item.designators) || !this.#place(levels, item.tokens)) return undefined;
    }
    return root;
  }

  #item(tokens: Tokens): Item | undefined {
    const designators: Key[] = [];
    let at = 0;
    while (tokens[at] === '.' || tokens[at] === '[') {
      const isIndex = tokens[at] === '[';
      const key = isIndex ? tokens[at + 2] === ']' && this.#index(tokens[at + 1] as string) : tokens[at + 1];
      if (key === undefined || key === false) return undefined;
      designators.push(key);
      at += isIndex ? 3 : 2;
    }
    return { designators, tokens: tokens.slice(tokens[at] === '=' ? at + 1 : at) };
  }

  #index(token: string): number | undefined {
    const named = this.#context.scope.get(token);
    const enumerator = named?.kind === 'enum' ? named.members.find(({ name }) => name === token) : undefined;
    return enumerator ? Number(enumerator.value) : integerLiteral(token);
  }

  #isLeaf(type: Type | undefined, tokens: Tokens): boolean {
    if (!type) return true;
    const { scope } = this.#context;
    const resolved = scope.resolve(type);
    if (resolved.kind === 'array')
      return tokens.every(isString) && scope.scalar(resolved.element) !== undefined;
    return resolved.kind !== 'record' && resolved.kind !== 'vector';
  }

  /** The part at the level's position, made if need be; undefined past the end. */
  #part({ subobject, next }: Level, key: Key = next): Subobject | undefined {
    const { scope } = this.#context;
    const resolved = subobject.type && scope.resolve(subobject.type);
    let type: Type | undefined;
    if (resolved?.kind === 'record') type = scope.record(resolved)?.fields[next]?.type;
    else if (resolved && 'length' in resolved && next < (resolved.length ?? MAX_ELEMENTS))
      type = resolved.element;
    if ((resolved && !type) || next >= MAX_ELEMENTS) return undefined;
    const part = subobject.parts.get(key) ?? { type, parts: new Map() };
    // A union holds only the member that was given last.
    if (resolved && scope.record(resolved)?.keyword === 'union') subobject.parts.clear();
    subobject.parts.set(key, part);
    return part;
  }

  #advance(level: Level): void {
    const isUnion =
      level.subobject.type && this.#context.scope.record(level.subobject.type)?.keyword === 'union';
    level.next = isUnion ? MAX_ELEMENTS : level.next + 1;
  }

  #descend(levels: Level[], key?: Key): boolean {
    const level = levels.at(-1) as Level;
    const subobject = this.#part(level, key);
    if (!subobject) return false;
    this.#advance(level);
    levels.push({ subobject, next: 0 });
    return true;
  }

  /** Leaves `levels` within the designated part, or as they are where there is no designator. */
  #designate(levels: Level[], designators: readonly Key[]): boolean {
    const { scope } = this.#context;
    for (let index = 0; index < designators.length; ) {
      const key = designators[index] as Key;
      const level = levels.at(-1) as Level;
      const fields = level.subobject.type && scope.record(level.subobject.type)?.fields;
      if (typeof key === 'number') level.next = key;
      else if (fields) {
        level.next = fields.findIndex(({ name, type }) => (name ? name === key : scope.member(type, key)));
      }
      // Within an anonymous member, the same name is looked for again.
      if (fields?.[level.next]?.name !== '') index++;
      const fits = !level.subobject.type || (typeof key === 'string') === !!fields;
      if (!fits || level.next < 0 || !this.#descend(levels, fields ? undefined : key)) return false;
    }
    if (designators.length > 0) return true;
    while (!this.#descend(levels)) {
      if (levels.length === 1) return false;
      levels.pop();
    }
    return true;
  }

  /** Gives the item to the innermost level, or to the first thing within it where braces were left out. */
  #place(levels: Level[], tokens: Tokens): boolean {
    const braces = splitBraces(tokens);
    while (!braces && !this.#isLeaf(levels.at(-1)?.subobject.type, tokens))
      if (!this.#descend(levels)) return false;
    const { subobject } = levels.pop() as Level;
    subobject.parts.clear();
    const given = braces ? this.subobject(braces.inner, subobject.type) : { tokens };
    return given !== undefined && !!Object.assign(subobject, given);
  }
}

function zero(type: Type | undefined, { scope }: MacroContext): Value {
  const kind = type && scope.resolve(type).kind;
  if (type && kind === 'pointer') return { kind: 'address', value: 0n, type };
  if (kind === 'record') return { kind: 'fields', fields: [], type };
  if (type && scope.scalar(type) === 'bool') return { kind: 'boolean', value: false };
  return kind === 'array' ? { kind: 'list', items: [] } : { kind: 'integer', value: 0n };
}

function* leafValue(
  written: Tokens,
  type: Type | undefined,
  context: MacroContext,
): Inquiry<Value | undefined> {
  const { scope, table } = context;
  const converts = type && (scope.scalar(type) || scope.resolve(type).kind === 'pointer');
  const cast = converts && scope.spell(type);
  const tokens = cast ? ['(', cast, ')', '(', ...written, ')'] : written;
  const hidden = written.filter((token) => table.has(token));
  return (yield* constantOf({ text: tokens.join(' '), tokens, hidden }, scope)).value;
}

const valueOfSubobject = (subobject: Subobject, context: MacroContext): Inquiry<Value | undefined> =>
  subobject.tokens
    ? leafValue(subobject.tokens, subobject.type, context)
    : aggregateValue(subobject, context);

function* aggregateValue({ type, parts }: Subobject, context: MacroContext): Inquiry<Value | undefined> {
  const { scope } = context;
  const values = yield* together([...parts.values()].map((part) => valueOfSubobject(part, context)));
  if (values.includes(undefined)) return undefined;
  const entries = [...parts.keys()].map((key, index) => [key, values[index] as Value] as const);

  const record = type && scope.record(type);
  if (record) {
    const fields = entries.flatMap(([position, value]) => {
      const name = record.fields[position as number]?.name as string;
      return !name && value.kind === 'fields' ? value.fields : [[name, value] as const];
    });
    return { kind: 'fields', fields, type };
  }
  const named = entries.filter((entry): entry is readonly [string, Value] => typeof entry[0] === 'string');
  // Without the type, nothing says which field an undesignated item is for.
  if (named.length > 0)
    return named.length === entries.length ? { kind: 'fields', fields: named } : undefined;

  const resolved = type && scope.resolve(type);
  const array = resolved && 'length' in resolved ? resolved : undefined;
  if (resolved && !array) return zero(type, context);
  const items: (Value | undefined)[] = Array(Math.min(array?.length ?? 0, MAX_ELEMENTS));
  for (const [position, value] of entries) items[position as number] = value;
  return { kind: 'list', items: Array.from(items, (item) => item ?? zero(array?.element, context)) };
}

/** The only record that has all the fields which the items name. It says whether `0` is null or false. */
function designatedRecord(inner: Tokens, { holdersOf }: MacroContext): Type | undefined {
  const paths = splitAtCommas(inner).flatMap(([dot, name]) => (dot === '.' && name ? [[name]] : []));
  const { records } = holdersOf(paths);
  return records.length === 1 ? records[0] : undefined;
}

/** The value of the items between an initialiser's braces. Undefined unless every item is a plain constant. */
export function* initializerValue(
  inner: Tokens,
  type: Type | undefined,
  context: MacroContext,
): Inquiry<Value | undefined> {
  // Libraries have such lists by the thousand, and these need no matching to fields.
  if (!type && inner.every((token, index) => (index % 2 ? token === ',' : /^\d/.test(token)))) {
    const items = yield* literalValues(inner.filter((token) => token !== ','));
    return items.every((item) => item !== undefined) ? { kind: 'list', items } : undefined;
  }
  const reader = new SubobjectReader(context);
  const designated = type ? undefined : designatedRecord(inner, context);
  const subobject = (designated && reader.subobject(inner, designated)) ?? reader.subobject(inner, type);
  return subobject && (yield* valueOfSubobject(subobject, context));
}
