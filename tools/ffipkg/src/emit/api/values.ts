// How `/api` presents a value that comes from C: the expression that converts it, and its type.
import { orNull } from '../../marshal/marshaller.js';
import type { Catalog } from '../../model/catalog.js';
import { isText, type Rules } from '../../model/contract.js';
import type { Type } from '../../model/types.js';
import type { ApiClass, ApiPlan } from '../../passes/api/index.js';
import type { TsTypes } from '../ts-types.js';

export interface Value {
  readonly js: string;
  readonly type: string;
}

/** What is known of one value beyond its type. The strings are expressions. */
export interface Known extends Pick<Rules, 'boolean' | 'members' | 'nonnull' | 'string'> {
  readonly isOwned?: boolean;
  readonly count?: string | undefined;
  /** What a borrowed handle ends with. */
  readonly parent?: string | undefined;
}

const NO_TYPED_ARRAY = /^(bool|u?int128|float16|float128|longdouble)$/;

export class Values {
  readonly #catalog: Catalog;
  readonly #types: TsTypes;
  readonly #api: ApiPlan;
  readonly #locals: ReadonlyMap<ApiClass, string>;

  constructor(catalog: Catalog, types: TsTypes, api: ApiPlan, locals: ReadonlyMap<ApiClass, string>) {
    this.#catalog = catalog;
    this.#types = types;
    this.#api = api;
    this.#locals = locals;
  }

  /** The identifier of the class that values of this type have. */
  classOf(type: Type): string | undefined {
    return this.#locals.get(this.#api.classOf(type) as ApiClass);
  }

  isBoolean(type: Type, { boolean }: Pick<Rules, 'boolean'>): boolean {
    const form = this.#types.representations.of(type);
    if (form.kind !== 'primitive' && form.kind !== 'enum') return false;
    return (boolean ?? form.isBoolean) && this.#types.value(type) !== 'boolean';
  }

  /** `js` gives the root's value. */
  of(js: string, type: Type, known: Known): Value {
    const { count, parent, nonnull, members, isOwned } = known;
    const isPointer = this.#catalog.pointee(type) !== undefined;
    if (isPointer && count !== undefined) return this.#counted(js, type, known);
    const local = this.classOf(type);
    if (local !== undefined && !known.string) {
      const pointer = parent && !isOwned && isPointer ? `$api.within(${js}, ${parent})` : js;
      return { js: `${local}.from(${pointer})`, type: orNull(local, nonnull || !isPointer) };
    }
    if (this.isBoolean(type, known)) return { js: `${js} !== 0`, type: 'boolean' };
    return {
      js,
      type: this.#types.result(type, {
        members,
        nonnull,
        string: known.string,
        ...(isOwned && { free: 'delete' }),
      }),
    };
  }

  /** The same for a pointer that the call itself does not turn into a string. */
  ofPointer(js: string, type: Type, known: Known): Value {
    const isString = known.count === undefined && (known.string ?? isText(this.#catalog, type));
    if (!isString) return this.of(js, type, known);
    return {
      js: `$api.string(${js}${known.isOwned ? ', undefined, true' : ''})`,
      type: orNull('string', known.nonnull),
    };
  }

  #counted(js: string, type: Type, { count, string, isOwned, nonnull }: Known): Value {
    const { target } = this.#catalog.resolve(type) as Extract<Type, { kind: 'pointer' }>;
    const form = this.#types.representations.of(target);
    const name = form.kind === 'primitive' ? form.name : undefined;
    const copy = (maker: string, result: string): Value => ({
      js: `$api.${maker}(${js}, ${count}${isOwned ? ', true' : ''})`,
      type: orNull(result, nonnull),
    });
    if (string ?? (name === 'char' || name === 'wchar_t')) return copy('string', 'string');
    if (form.kind === 'void' || name?.endsWith('char')) return copy('typedArray', 'Uint8Array');
    const element = this.#types.cType(target);
    if (name && !NO_TYPED_ARRAY.test(name)) return copy('typedArray', `$api.TypedArray<${element}>`);
    return { js: `$api.array(${js}, ${count})`, type: orNull(`$api.Elements<${element}>`, nonnull) };
  }
}
