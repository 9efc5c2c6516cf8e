import type { Native } from '../../backend/functions.js';
import { POINTER_SIZE } from '../../base/platform.js';
import type { Signature } from '../signature.js';

/** The source of one compiled call, as it is put together. Argument `i` is `a<i>`, its native value `x<i>`, and its region `r<i>`. */
export class CallSource {
  readonly signature: Signature;
  readonly constants: Record<string, unknown> = {};
  /** The statements on either side of the call into C. */
  readonly before: string[] = [];
  readonly after: string[] = [];
  readonly regions: readonly string[];
  readonly arguments: string;
  readonly isBridged: boolean;
  /**
   * Whether C may hand back a pointer into an argument. Each must then lie in a region, for that pointer to keep
   * alive, and not in memory that lasts only for the call.
   */
  readonly handsBackPointers: boolean;
  /** The parameter types for a call in which koffi itself passes a string or a typed array, if there is such a call. */
  marshalled: Native[] | undefined;
  scratchSize = 0;

  constructor(signature: Signature) {
    const { parameters, result, options, koffiDecodesResult } = signature;
    this.signature = signature;
    this.arguments = parameters.map((_, index) => `a${index}`).join(', ');
    this.regions = parameters.flatMap(({ wanted }, index) =>
      wanted && wanted.target.kind !== 'function' ? `r${index}` : [],
    );
    this.isBridged = options.bridge !== undefined;
    this.handsBackPointers =
      (result.type.pointerSlots.length > 0 && !koffiDecodesResult) ||
      parameters.some(({ wanted }) => wanted?.writable && wanted.target.kind === 'pointer');
    if (this.isBridged) this.reserve((parameters.length + 2) * POINTER_SIZE);
  }

  /** The statement that leaves the call to `callWithChecks`. */
  get giveUp(): string {
    return `return giveUp([${this.arguments}]);`;
  }

  constant(name: string, value: unknown): string {
    this.constants[name] = value;
    return name;
  }

  /** Room in the function's scratch memory, as an offset in `view`. */
  reserve(size: number): string {
    const position = this.scratchSize;
    this.scratchSize += Math.ceil(size / 16) * 16;
    return `(first + ${position})`;
  }

  /** The value of an address that C handed back, for the `PointerType` of that name. */
  pointerAt(address: string, type: string): string {
    const mayBeHome = this.regions.map((region) => `${region}?.mortal || ${region}?.anchor`).join(' || ');
    return `${mayBeHome || false} ? ${type}.fromCall(${address}, [${this.regions}]) : ${type}.fromAddress(${address}, undefined)`;
  }

  /** Fills in the gateway's array of addresses: the function, its result, and each argument. */
  setSlot(index: number, address: string): string {
    return `writeAddress(view, first + ${index * POINTER_SIZE}, ${address});`;
  }
}
