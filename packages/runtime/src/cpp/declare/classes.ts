// How a generated package declares a class. This runs at import, so every signature waits for its first use.
import { DISPOSE, FIELDS, GATEWAY, INSPECT, REGION, TARGET, TYPE } from '../../abi/keys.js';
import { disposeValue } from '../../lifetimes/kept.js';
import { isWritable } from '../../memory/windows.js';
import { AS_JSON } from '../../types/plain.js';
import { addressTag, DEEP_COPY, refuseDeepCopy, showAddress } from '../../types/ptr.js';
import type { OverloadSpec } from '../calls/overload.js';
import { functionOf, OverloadSet } from '../calls/overload-set.js';
import type { Gateway } from '../gateway/gateway.js';
import { type ClassTraits, ClassType, type CppObject } from '../objects/class-type.js';
import { type ConstructionSpec, Constructor } from './construct.js';
import { Conversions } from './convert.js';
import { defineField, type FieldSpec } from './fields.js';
import { iterate } from './iteration.js';
import { defineProtected, isProtected } from './protected.js';

type Functions = Readonly<Record<string, () => readonly OverloadSpec[]>>;

export interface ClassSpec extends ClassTraits, ConstructionSpec {
  /** The direct public bases. */
  readonly bases?: readonly Class[];
  readonly methods?: Functions;
  readonly statics?: Functions;
  readonly fields?: Readonly<Record<string, () => FieldSpec>>;
  readonly protectedMethods?: ClassSpec['methods'];
  readonly protectedFields?: ClassSpec['fields'];
  readonly steps?: () => readonly OverloadSpec[];
  /** Its types, constants and static variables. */
  readonly nested?: Readonly<Record<string, () => unknown>>;
  /** The names of its bases' members that it hides and does not replace. */
  readonly hides?: readonly string[];
}

export type Class = (abstract new (...args: never) => object) & { readonly [TYPE]: ClassType };

type Inspect = (value: unknown, options: object) => string;

/** What every C++ object inherits. */
class CppRoot {
  declare readonly [FIELDS]: ReadonlySet<string>;

  get [DEEP_COPY](): undefined {
    return this[FIELDS].size > 0 ? refuseDeepCopy.call(this as unknown as CppObject) : undefined;
  }

  [DISPOSE](): void {
    if (!disposeValue(this))
      throw new TypeError('this object is unmanaged; own() it first, if it is yours to destroy');
  }

  /** The fields of a JavaScript subclass follow those of C++. */
  toJSON(): object {
    const object = this as unknown as CppObject;
    return Object.assign(object[TARGET].plain(object, AS_JSON), Object.fromEntries(Object.entries(this)));
  }

  /** Public fields are not all that an object is, so deep comparisons tell objects apart by their address. */
  get [Symbol.toStringTag](): string | undefined {
    return REGION in this ? addressTag(this as unknown as CppObject) : undefined;
  }

  [INSPECT](depth: number, options: object, inspect: Inspect): string {
    const object = this as unknown as CppObject & Record<string, unknown>;
    if (object[REGION] === undefined) return object[TARGET].name;
    const brief = `${isWritable(object[REGION]) ? '' : 'const '}${object[TARGET].name}(${showAddress(object)})`;
    if (depth < 0 || this[FIELDS].size === 0) return brief;
    try {
      const fields = Object.fromEntries([...this[FIELDS]].map((name) => [name, object[name]]));
      // A pointer may dangle, so an object behind one shows only its address.
      return `${brief} ${inspect(fields, { ...options, depth: 0 })}`;
    } catch {
      return brief;
    }
  }
}

function define(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, configurable: true });
}

/** JavaScript has one chain of prototypes, so the members of the other bases are copied. */
function mixIn(target: object, source: object, end: object): void {
  // What every object or function has, such as `toString`, hides nothing.
  const isTaken = (key: string | symbol): boolean =>
    key in target &&
    !isProtected(target, key) &&
    (Object.hasOwn(target, key) || !(key in end) || Reflect.get(target, key) !== Reflect.get(end, key));
  for (let step = source; step !== end; step = Object.getPrototypeOf(step)) {
    for (const key of Reflect.ownKeys(step)) {
      if (isTaken(key) || (key in target && isProtected(step, key))) continue;
      Object.defineProperty(target, key, Object.getOwnPropertyDescriptor(step, key) as PropertyDescriptor);
    }
  }
}

function defineOfObjects(
  target: object,
  type: ClassType,
  methods: Functions = {},
  fields: ClassSpec['fields'] = {},
): void {
  for (const [method, overloads] of Object.entries(methods)) {
    const set = new OverloadSet(type.gateway, `${type.name}::${method}`, type, overloads);
    define(target, method, functionOf(set, method));
  }
  for (const [field, fieldSpec] of Object.entries(fields)) defineField(type, target, field, fieldSpec);
}

function defineMembers(Class: Class, type: ClassType, spec: ClassSpec): void {
  const { gateway, name } = type;
  const { prototype } = Class;
  for (const hidden of spec.hides ?? []) define(prototype, hidden, undefined);
  defineOfObjects(prototype, type, spec.methods, spec.fields);
  if (spec.protectedMethods || spec.protectedFields) {
    const members = {};
    defineOfObjects(members, type, spec.protectedMethods, spec.protectedFields);
    defineProtected(prototype, members);
  }
  for (const [method, overloads] of Object.entries(spec.statics ?? {})) {
    define(
      Class,
      method,
      functionOf(new OverloadSet(gateway, `${name}::${method}`, undefined, overloads), method),
    );
  }
  for (const [member, get] of Object.entries(spec.nested ?? {})) {
    Object.defineProperty(Class, member, { get, enumerable: true, configurable: true });
  }
  if (!spec.steps) return;
  const steps = new OverloadSet(gateway, `${name}::begin`, type, spec.steps);
  define(prototype, Symbol.iterator, function (this: CppObject) {
    return iterate(steps.choose(this, [0]), this);
  });
}

/** `onNew` is shown each object that `new` has made. */
export function declareClass(
  gateway: Gateway,
  name: string,
  spec: ClassSpec,
  onNew?: (object: CppObject) => void,
): Class {
  const [first, ...others] = spec.bases ?? [];
  // It extends the first base only by its prototypes, since constructing it must not construct that too.
  const Declared = class {
    constructor(...args: unknown[]) {
      maker.construct(this as unknown as CppObject, args);
      onNew?.(this as unknown as CppObject);
    }
  };
  const Class = Declared as unknown as Class;
  const { prototype } = Declared;
  Object.setPrototypeOf(prototype, first?.prototype ?? CppRoot.prototype);
  if (first) Object.setPrototypeOf(Class, first);
  define(Class, 'name', name.replace(/^(?:\w+::)+/, ''));

  const type = new ClassType(gateway, name, spec, prototype);
  const inherited = (spec.bases ?? []).flatMap((base) => [...base[TYPE].fieldKinds]);
  type.fieldKinds = new Map([...inherited, ...Object.entries(spec.fields ?? {})]);
  const fields = new Set(type.fieldKinds.keys());
  const maker = new Constructor(type, spec, prototype);
  type.converter = new Conversions(type, maker, fields);
  gateway.classes.set(name, type);
  Object.defineProperties(Class, { [TYPE]: { value: type }, [GATEWAY]: { value: gateway } });
  Object.defineProperties(prototype, { [TARGET]: { value: type }, [FIELDS]: { value: fields } });
  defineMembers(Class, type, spec);
  for (const base of others) {
    mixIn(prototype, base.prototype, CppRoot.prototype);
    mixIn(Class, base, Function.prototype);
  }
  return Class;
}
