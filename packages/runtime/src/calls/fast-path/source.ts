import type { Native } from '../../backend/functions.js';
import type { Type } from '../../types/type.js';

/**
 * The source of one fast path, as it is put together. Argument `i` is `a<i>`, its native value `x<i>`, and its region
 * `r<i>`. The function's scratch memory is the region `scratch`, whose view is `view`.
 */
export class FastPath {
  readonly constants = new Map<unknown, string>();
  /** Statements that run when the function is made. */
  readonly once: string[] = [];
  /** Check the arguments and make their native values. Any may give up. */
  readonly guards: string[] = [];
  /** Run when every guard has passed. */
  readonly stores: string[] = [];
  /** Read back what C wrote. They are written last, when all the regions are known. */
  readonly after: (() => string)[] = [];
  /** The variables that hold the regions which C is using, or null. */
  readonly regions: string[] = [];
  /** Those that hold the regions which out-parameters point into on their way in, or null. */
  readonly sources: string[] = [];
  /** For each pointer argument: an expression for the bytes that lie behind it, or fewer. */
  readonly room: string[] = [];
  /** For each argument that may be a length: an expression for that. */
  readonly counts: string[] = [];
  /** Expressions that say whether an argument lets C call JavaScript. */
  readonly callbacks: string[] = [];
  /** The statement that leaves the call to the general path. */
  readonly giveUp: string;
  /**
   * Whether C may hand back a pointer into an argument. Each must then lie in a region, for that pointer to keep
   * alive, and not in memory that lasts only for the call.
   */
  readonly handsBackPointers: boolean;
  /** Where koffi itself can pass a string or a typed array: the parameters' types for a call that has it do so. */
  koffiTypes: Native[] | undefined;
  /** Whether an argument may have pointers. The variable `isLinked` then says that the call needs a keep-alive group. */
  mayLink = false;
  /** Expressions that say, after the call, whether C has changed a pointer in one that needed none. */
  readonly rewired: string[] = [];
  /** The variables that hold what else C writes pointers to. */
  readonly results: string[] = [];
  /** Puts code of its own around all that follows the guards. */
  enclose = (rest: string): string => rest;
  scratchSize = 0;
  /** Whether a nested call of this function would overwrite scratch memory that is still in use. */
  needsLock = false;

  constructor(giveUp: string, handsBackPointers: boolean) {
    this.giveUp = giveUp;
    this.handsBackPointers = handsBackPointers;
  }

  /** A name by which the code can refer to `value`. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? `constant${this.constants.size}`;
    this.constants.set(value, name);
    return name;
  }

  require(condition: string): void {
    this.guards.push(`if (!(${condition})) ${this.giveUp}`);
  }

  /** Room in the scratch memory, as an offset in `view`. It is shared if C is done with it before it can call back. */
  reserve(size: number, isShared = false): string {
    const position = this.scratchSize;
    this.scratchSize += Math.ceil(size / 16) * 16;
    this.needsLock ||= !isShared;
    return `(first + ${position})`;
  }

  /** C writes pointers to the memory in this variable, and they may point into the arguments. */
  link(region: string): void {
    if (this.regions.length === 0) return;
    this.mayLink = true;
    this.results.push(region);
    this.rewired.push('true');
  }

  /** Puts a scalar or an address into the scratch memory. */
  store(type: Type | undefined, position: string, value: string): void {
    const write =
      type?.shortcuts?.write?.('view', position, value) ?? `writeAddress(view, ${position}, ${value})`;
    const isWide = type?.kind === 'scalar' && type.size === 8 && type.native !== 'double';
    const ofBigint = `if (typeof ${value} === 'bigint') view.setBigInt64(${position}, ${value}, true); else `;
    this.stores.push(`${isWide ? ofBigint : ''}${write};`);
  }

  /** The value of a scalar or a pointer that C left in the scratch memory, or else in `region`. */
  load(type: Type, position: string, region = 'scratch'): string {
    const view = region === 'scratch' ? 'view' : `${region}.view`;
    if (type.kind === 'pointer') return this.pointerAt(`readAddress(${view}, ${position})`, type);
    return type.shortcuts?.read?.(view, position) ?? `${this.constant(type)}.load(${region}, ${position})`;
  }

  /** The value of an address that C handed back. */
  pointerAt(address: string, pointer: Type): string {
    const type = this.constant(pointer);
    const regions = [...this.regions, ...this.sources];
    const mayBeHome = regions.map((region) => `${region}?.mortal || ${region}?.anchor`).join(' || ');
    return `(address = ${address}, ${mayBeHome || false} ? ${type}.fromCall(address, [${regions}]) : ${type}.fromAddress(address, undefined))`;
  }
}
