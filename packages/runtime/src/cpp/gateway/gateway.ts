import { threadId } from 'node:worker_threads';
import { Answer, ESCAPED, SLOT_SIZE, Slots, Status, THREW, unitSymbol } from '../../abi/gateway.js';
import { OFFSET, REGION } from '../../abi/keys.js';
import type { GatewayAbi } from '../../abi/members.js';
import { type NativeFunction, nativeFunction } from '../../backend/functions.js';
import { afterAbandoning, isJumping } from '../../backend/helper/jumps.js';
import { afterCall, settle, warn } from '../../base/after-call.js';
import { CppException } from '../../base/cpp-exception.js';
import { withCallers } from '../../base/errors.js';
import { POINTER_SIZE } from '../../base/platform.js';
import { FunctionType } from '../../calls/function-type.js';
import type { Entrance } from '../../calls/transports/slots.js';
import type { Library } from '../../loading/library.js';
import { NATIVE_ADDRESS, readAddress, writeAddress } from '../../memory/address.js';
import { allocate } from '../../memory/heap.js';
import type { Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { readCString } from '../../memory/text.js';
import { placeInC } from '../../memory/windows.js';
import { int, ssize_t } from '../../types/primitives.js';
import { closeHandle, handleAt, openHandle } from './handles.js';

const ENTRY = { result: 'int32', parameters: [NATIVE_ADDRESS] };

const textAt = (address: number): string => readCString(placeInC(address, 1, false), 1);

/** A class, as far as an exception needs it. */
export interface Throwable {
  /** A managed object, which `end` destroys. */
  adopt(address: number, end: () => void): object;
}

function exceptionIn(gateway: Gateway | undefined, slots: Slot, status: number): unknown {
  const result = slots + Slots.result;
  if (status & Status.jsException) return handleAt(wordAt(result))?.error;
  const typeName = textAt(wordAt(result));
  const what = wordAt(result, 1);
  const message = what ? textAt(what) : `C++ threw an exception of type ${typeName}`;
  const type = gateway?.classes.get(typeName);
  const pointer = wordAt(slots + Slots.self);
  if (!gateway || !type || wordAt(pointer) === 0) return new CppException(message, typeName);
  const cause = type.adopt(wordAt(pointer), gateway.freeing(gateway.run('thrown', pointer)));
  return new CppException(message, typeName, { cause });
}

function answer(slots: Slot): number {
  const index = wordAt(slots + Slots.detail);
  if (index === ESCAPED) throw exceptionIn(undefined, slots, wordAt(slots + Slots.target));
  const mayUnwind = wordAt(slots + Slots.detail, 1) !== 0;
  try {
    const outcome = handleAt(wordAt(slots + Slots.target))?.answer?.(slots, index);
    return outcome === false ? Answer.failed : Answer.returned;
  } catch (error) {
    if (!mayUnwind || isJumping()) throw error;
    setWords(slots + Slots.result, openHandle({ error }));
    return Answer.unwind;
  } finally {
    if (isJumping()) endScope(slots);
  }
}

/** A longjmp skips the destructor that ends a callback's scope, and the call that made the callback may go on. */
function endScope(slots: Slot): void {
  const current = wordAt(slots + Slots.target, 1);
  if (current === 0) return;
  const { [REGION]: region, [OFFSET]: offset } = placeInC(current, POINTER_SIZE, true);
  writeAddress(region.view, offset, wordAt(slots + Slots.self));
}

let answerer: Region | undefined;

/** One C function answers for all the JavaScript that C++ calls. */
function answererAddress(): number {
  answerer ??= new FunctionType('C++', () => [int, { slots: ssize_t }]).lease(
    (slots) => answer(slots as Slot),
    true,
  );
  return answerer.addressOf(0) as number;
}

/** A package's C++ gateway. Every call enters by one function, which catches whatever is thrown. */
export class Gateway implements Entrance, GatewayAbi {
  /** By their qualified names. */
  readonly classes: Map<string, Throwable> = new Map();
  readonly #library: Library;
  readonly #addresses = new Map<number | string, number>();
  #enter: NativeFunction | undefined;
  #enterOffThread: NativeFunction | undefined;
  #scratch: Region | undefined;
  #isClosing = false;

  constructor(library: Library) {
    this.#library = library;
  }

  get enter(): NativeFunction {
    return this.#enter ?? this.connect();
  }

  /** Loads the gateway, and tells it how to call JavaScript. */
  connect(): NativeFunction {
    if (this.#enter) return this.#enter;
    this.#enter = nativeFunction(this.addressOf('enter'), ENTRY);
    const forget = this.#library.functionAddress(unitSymbol('forget_calls'));
    if (forget) afterAbandoning(nativeFunction(forget, { result: 'void', parameters: [] }));
    this.run('connect', answererAddress(), threadId);
    return this.#enter;
  }

  get enterOffThread(): NativeFunction {
    this.connect();
    this.#enterOffThread ??= nativeFunction(this.addressOf('enter'), ENTRY, true);
    return this.#enterOffThread;
  }

  addressOf(unit: number | string): number {
    let address = this.#addresses.get(unit);
    if (address === undefined) {
      address = this.#library.functionAddress(unitSymbol(unit));
      if (address === undefined)
        throw new Error(`the gateway of ${this.#library.name} is not the one that was built with it`);
      this.#addresses.set(unit, address);
    }
    return address;
  }

  hasSymbol(symbol: string): boolean {
    return this.#library.functionAddress(symbol) !== undefined;
  }

  /** Runs a unit that takes up to three words and gives one. */
  run(unit: number | string, self = 0, first = 0, second = 0): number {
    const { enter } = this;
    // The gateway reads its slots before anything can call back, so one set serves nested calls too.
    this.#scratch ??= allocate(Slots.arguments + SLOT_SIZE, SLOT_SIZE);
    const { view, start } = this.#scratch;
    writeAddress(view, start + Slots.target, this.addressOf(unit));
    writeAddress(view, start + Slots.self, self);
    writeAddress(view, start + Slots.arguments, first);
    writeAddress(view, start + Slots.arguments + 8, second);
    const slots = view.origin + start;
    const status = enter(slots) as number;
    const result = readAddress(view, start + Slots.result) as number;
    if (status !== 0) this.conclude(slots, status);
    return result;
  }

  /** Runs a unit that destroys something, and so may call back. */
  destroy(unit: number | string, address: number): void {
    const earlier = afterCall.failure;
    this.run(unit, address);
    if (afterCall.due && !earlier) settle();
  }

  /** What frees a list of the gateway's. It is made here, so that it holds nothing of a call. */
  freeing(list: number): () => void {
    return () => this.destroy('free', list);
  }

  conclude(slots: Slot, status: number, temporaries = wordAt(slots + Slots.target, 1)): void {
    const hasThrown = status & THREW;
    const error = hasThrown ? withCallers(() => exceptionIn(this, slots, status)) : undefined;
    if (temporaries !== 0) this.run('free', temporaries);
    if (status & Status.released) this.#closeReleased();
    if (hasThrown) throw error;
  }

  /** C++ may let go on any thread, and while the process exits, so it only makes a list. */
  #closeReleased(): void {
    if (this.#isClosing) return;
    this.#isClosing = true;
    for (let number = this.run('released'); number !== 0; number = this.run('released')) {
      try {
        closeHandle(number);
      } catch (error) {
        warn(error);
      }
    }
    this.#isClosing = false;
  }
}
