import type { SignatureSpec } from '../abi/descriptors.js';
import { BINDING, INSPECT, OFFSET, REGION, TARGET } from '../abi/keys.js';
import type { FunctionTypeAbi } from '../abi/members.js';
import { requireHelper } from '../backend/helper/load.js';
import { at, mismatch } from '../base/errors.js';
import { keptFunctions } from '../lifetimes/kept.js';
import type { Address } from '../memory/address.js';
import { type Place, placeAt, Region } from '../memory/region.js';
import { unmappedView } from '../memory/views.js';
import { showAddress, type TypedPlace } from '../types/ptr.js';
import { IncompleteType, type Type } from '../types/type.js';
import { type AnyFunction, Binding, syncFunction } from './binding.js';
import type { Handler } from './callbacks/dispatch.js';
import { Registration, TrampolinePool } from './callbacks/pool.js';
import type { Trampoline } from './callbacks/trampoline.js';
import { Frame } from './frame.js';
import { converting, type Parameter } from './parameter.js';
import { Signature } from './signature.js';

/** More callables than this of one type are addresses made at run time, and not worth remembering. */
const MOST_CALLABLES = 1024;
const LOWEST_CODE = 4096;

/** Constants such as `SIG_IGN`. A header spells one function type in many places, so they are not kept by type. */
const sentinels = new Map<Address, TypedPlace<Type>[]>();

interface Loan {
  readonly trampoline: Trampoline;
  readonly place: Place;
}

/** Whether a value of one type can be received as the other. */
function agree(one: Type, other: Type): boolean {
  if (one.kind !== 'pointer' || other.kind !== 'pointer') return one.id === other.id;
  const [a, b] = [one, other].map((type) => (type as unknown as { pointee: Type }).pointee) as [Type, Type];
  return a.matches(b) || b.matches(a);
}

/** A C function type. A pointer to it is a callable, and a JavaScript function passes for one. */
export class FunctionType extends IncompleteType implements FunctionTypeAbi {
  readonly kind = 'function';
  /** The function, typedef, field or parameter that has this type, for messages. */
  readonly label: string;
  readonly #define: () => SignatureSpec;
  #signature: Signature | undefined;
  #id: string | undefined;
  #pool: TrampolinePool | undefined;
  #callables: Map<Address, TypedPlace> | undefined;
  #idle: WeakMap<Parameter, Loan[]> | undefined;
  #registrations: WeakMap<Handler, Registration> | undefined;

  constructor(label: string, define: () => SignatureSpec) {
    super();
    this.label = label;
    this.#define = define;
  }

  get signature(): Signature {
    this.#signature ??= Signature.of(this.#define());
    return this.#signature;
  }

  get name(): string {
    return this.#spell('');
  }

  override get pointerName(): string {
    return this.#spell('(*)');
  }

  get id(): string {
    const { result, parameters } = this.signature;
    this.#id ??= `${result.type.id}(${parameters.map(({ type }) => type.id).join()})`;
    return this.#id;
  }

  /** A kept function has one address for all the types that have the same of these. */
  get registrationKey(): string {
    const { onThrow, neverReturns } = this.signature.options;
    const isPlain = onThrow === undefined && !neverReturns;
    return isPlain ? this.id : `${this.id} ${String(onThrow)} ${neverReturns}`;
  }

  /** As lenient as C's casts safely are: `void *` stands for any pointer, and a result may be ignored. */
  override matches(other: Type): boolean {
    if (other.kind !== 'function') return false;
    const [wanted, given] = [this.signature, (other as FunctionType).signature];
    const ignored = wanted.result.type.kind === 'void' && given.result.type.native !== undefined;
    return (
      (ignored || agree(wanted.result.type, given.result.type)) &&
      given.parameters.length <= wanted.parameters.length &&
      given.parameters.every(({ type }, index) => agree(type, (wanted.parameters[index] as Parameter).type))
    );
  }

  override atAddress(address: Address): TypedPlace | null {
    if (address === 0) return null;
    const known = this.#sentinelAt(address) ?? this.#callables?.get(address);
    if (known) return known;
    if (!this.#callables || this.#callables.size === MOST_CALLABLES) this.#callables = new Map();
    const callable = this.#callableAt(address);
    this.#callables.set(address, callable);
    return callable;
  }

  override sentinel(address: Address): TypedPlace | null {
    const others = sentinels.get(address) ?? [];
    // Comparing types would resolve this one, and the package may not have declared all of it yet.
    const callable = others.find((sentinel) => sentinel[TARGET] === this) ?? this.#callableAt(address);
    if (address !== 0 && !others.includes(callable)) sentinels.set(address, [...others, callable]);
    return address === 0 ? null : callable;
  }

  override at(region: Region, offset: number): TypedPlace {
    if (!('handler' in region)) return this.atAddress(region.addressOf(offset)) as TypedPlace;
    const registration = region as Registration;
    if (registration.callable && (registration.callable as TypedPlace)[TARGET] === this)
      return registration.callable as TypedPlace;
    const binding = (this.atAddress(registration.addressOf(0)) as unknown as { [BINDING]: Binding })[BINDING];
    const call = (...args: unknown[]): unknown => {
      registration.addressOf(0);
      return binding.call(...args);
    };
    // From here on the program may hold it, so only the collector can tell when it is unused.
    if (registration.mortal) registration.retain();
    registration.callable = this.#mark(Object.assign(call, { [BINDING]: binding }), registration);
    return registration.callable as TypedPlace;
  }

  /** An address for a JavaScript function. How long it lasts depends on how the function came here. */
  locateFunction(value: unknown): Place {
    if (typeof value !== 'function') {
      throw mismatch(
        `a function for ${this.pointerName}`,
        value,
        value === 0 || value === undefined ? 'for a null pointer, use null' : undefined,
      );
    }
    const handler = value as Handler;
    const registrations = keptFunctions.get(handler);
    if (registrations) {
      const key = this.registrationKey;
      const registration = registrations.get(key) ?? this.lease(handler, true, registrations.onThrow);
      registrations.set(key, registration);
      return placeAt(registration, 0);
    }
    const { frame, parameter } = converting;
    if (frame && parameter) return this.#lendFor(frame, parameter, handler);
    this.#registrations ??= new WeakMap();
    const known = this.#registrations.get(handler);
    const registration = known && !known.ended ? known : this.lease(handler, false);
    this.#registrations.set(handler, registration);
    return placeAt(registration, 0);
  }

  lease(handler: Handler, isKept: boolean, onThrow?: unknown): Registration {
    this.#checkOnThrow(onThrow);
    return new Registration(this.#trampolines(), this.label, handler, isKept, onThrow);
  }

  /** Each parameter keeps its trampolines for good, so a late call can only ever reach that parameter. */
  #lendFor(frame: Frame, parameter: Parameter, handler: Handler): Place {
    if (parameter.rules.kept) {
      throw new TypeError(
        'C holds on to this function after the call; pass keep(fn), and dispose that when C is done',
      );
    }
    this.#idle ??= new WeakMap();
    const idle = this.#idle.get(parameter) ?? [];
    this.#idle.set(parameter, idle);
    const loan = idle.pop() ?? this.#newLoan(frame, parameter);
    loan.trampoline.receiver = { handler, frame };
    frame.hasCallbacks = true;
    frame.atEnd(() => {
      loan.trampoline.receiver = undefined;
      loan.trampoline.lastResult = undefined;
      idle.push(loan);
    });
    return loan.place;
  }

  #newLoan(frame: Frame, parameter: Parameter): Loan {
    const trampoline = this.#trampolines().take();
    trampoline.lateMessage =
      `C called the function passed to ${frame.callee}() as '${parameter.name}' after that call had ended; ` +
      'pass keep(fn), and dispose that when C is done';
    return { trampoline, place: placeAt(new Region(unmappedView(trampoline.address), 'static', 0, 0), 0) };
  }

  #trampolines(): TrampolinePool {
    if (this.signature.options.variadic && this.signature.options.bridge) {
      throw new TypeError(`a JavaScript function cannot be a ${this.pointerName}`);
    }
    if (!this.#pool) this.#checkOnThrow(this.signature.options.onThrow);
    this.#pool ??= new TrampolinePool(this.label, this.signature);
    return this.#pool;
  }

  /** Now, since it would be too late once the callback has thrown. */
  #checkOnThrow(onThrow: unknown): void {
    const { result } = this.signature;
    if (onThrow === 'unwind') requireHelper(`onThrow: 'unwind', for the callback ${this.label},`);
    if (onThrow === undefined || onThrow === 'unwind' || result.type.kind === 'void') return;
    const frame = new Frame(this.label, false);
    try {
      result.marshal(onThrow, frame);
    } catch (error) {
      throw at(`onThrow, as the result of the callback ${this.label}`, error);
    } finally {
      frame.end();
    }
  }

  #sentinelAt(address: Address): TypedPlace | undefined {
    const all = sentinels.get(address);
    return (
      all?.find((sentinel) => sentinel[TARGET] === this) ??
      all?.find((sentinel) => sentinel[TARGET].id === this.id)
    );
  }

  #callableAt(address: Address): TypedPlace<Type> {
    const locate = (): Address => {
      if (typeof address === 'number' && address >= LOWEST_CODE) return address;
      throw new TypeError('this function pointer is a sentinel, and cannot be called');
    };
    const binding = new Binding(this.label, { type: () => this, locate });
    return this.#mark(syncFunction(binding), new Region(unmappedView(address), 'static', 0, 0));
  }

  #mark(fn: AnyFunction, region: Region): TypedPlace<Type> {
    const inspect = (): string => `[C function ${this.label} ${showAddress(placeAt(region, 0))}]`;
    return Object.assign(fn, { [REGION]: region, [OFFSET]: 0, [TARGET]: this, [INSPECT]: inspect });
  }

  #spell(declarator: string): string {
    const { result, parameters, options } = this.signature;
    const list = [...parameters.map(({ type }) => type.name), ...(options.variadic ? ['...'] : [])];
    return `${result.type.name} ${declarator}(${list.join(', ') || 'void'})`;
  }
}
