import { threadId } from 'node:worker_threads';
import { type NativeFunction, nativeFunction } from '../../backend/functions.js';
import { afterCall, settle, warn } from '../../base/after-call.js';
import { CppException } from '../../base/cpp-exception.js';
import { FunctionType } from '../../calls/function-type.js';
import type { Library } from '../../loading/library.js';
import { NATIVE_ADDRESS, readAddress, writeAddress } from '../../memory/address.js';
import { allocate } from '../../memory/heap.js';
import type { Region } from '../../memory/region.js';
import { readCString } from '../../memory/text.js';
import { placeInC } from '../../memory/windows.js';
import { int, ssize_t } from '../../types/primitives.js';
import { CELL_SIZE, type Cell, Layout, Status, setWords, wordAt } from './cells.js';
import { closeHandle, handleAt, openHandle } from './handles.js';

/** What C++ is told of a call into JavaScript. A callback that throws gives zero. */
const Answer = { returned: 1, unwind: 2 } as const;
/** The slot by which the gateway reports an exception that left an `extern "C"` function. */
const ESCAPED = -1;

const ENTRY = { result: 'int32', parameters: [NATIVE_ADDRESS] };

const textAt = (address: number): string => readCString(placeInC(address, 1, false), 1);

/** A class, as far as an exception needs it. */
export interface Throwable {
  /** A managed object, which `end` destroys. */
  adopt(address: number, end: () => void): object;
}

function exceptionIn(gateway: Gateway | undefined, cells: Cell, status: number): unknown {
  const result = cells + Layout.result;
  if (status & Status.jsException) return handleAt(wordAt(result))?.error;
  const typeName = textAt(wordAt(result));
  const what = wordAt(result, 1);
  const message = what ? textAt(what) : `C++ threw an exception of type ${typeName}`;
  const type = gateway?.classes.get(typeName);
  const pointer = wordAt(cells + Layout.self);
  if (!gateway || !type || wordAt(pointer) === 0) return new CppException(message, typeName);
  const cause = type.adopt(wordAt(pointer), gateway.freeing(gateway.run('thrown', pointer)));
  return new CppException(message, typeName, { cause });
}

function answer(cells: Cell): number {
  const slot = wordAt(cells + Layout.detail);
  if (slot === ESCAPED) throw exceptionIn(undefined, cells, wordAt(cells + Layout.target));
  const mayUnwind = wordAt(cells + Layout.detail, 1) !== 0;
  try {
    handleAt(wordAt(cells + Layout.target))?.answer?.(cells, slot);
    return Answer.returned;
  } catch (error) {
    if (!mayUnwind) throw error;
    setWords(cells + Layout.result, openHandle({ error }));
    return Answer.unwind;
  }
}

let answerer: Region | undefined;

/** One C function answers for all the JavaScript that C++ calls. */
function answererAddress(): number {
  answerer ??= new FunctionType('C++', () => [int, { cells: ssize_t }]).lease(
    (cells) => answer(cells as Cell),
    true,
  );
  return answerer.addressOf(0) as number;
}

/** A package's C++ gateway. Every call enters by one function, which catches whatever is thrown. */
export class Gateway {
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

  /** Takes the address of a call's cells, and returns its status. */
  get enter(): NativeFunction {
    return this.#enter ?? this.connect();
  }

  /** Loads the gateway, and tells it how to call JavaScript. */
  connect(): NativeFunction {
    if (this.#enter) return this.#enter;
    this.#enter = nativeFunction(this.addressOf('enter'), ENTRY);
    this.run('connect', answererAddress(), threadId);
    return this.#enter;
  }

  get enterOffThread(): NativeFunction {
    this.connect();
    this.#enterOffThread ??= nativeFunction(this.addressOf('enter'), ENTRY, true);
    return this.#enterOffThread;
  }

  /** A unit has a number if it was generated for the library, and a name if every gateway has it. */
  addressOf(unit: number | string): number {
    let address = this.#addresses.get(unit);
    if (address === undefined) {
      address = this.#library.functionAddress(`ffipkg_cpp_${unit}`);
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
    // The gateway reads its cells before anything can call back, so one set serves nested calls too.
    this.#scratch ??= allocate(Layout.arguments + CELL_SIZE, CELL_SIZE);
    const { view, start } = this.#scratch;
    writeAddress(view, start + Layout.target, this.addressOf(unit));
    writeAddress(view, start + Layout.self, self);
    writeAddress(view, start + Layout.arguments, first);
    writeAddress(view, start + Layout.arguments + 8, second);
    const cells = view.origin + start;
    const status = enter(cells) as number;
    const result = readAddress(view, start + Layout.result) as number;
    if (status !== 0) this.conclude(cells, status);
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

  /** Frees what a call left behind, and throws what it threw. */
  conclude(cells: Cell, status: number, temporaries = wordAt(cells + Layout.target, 1)): void {
    const hasThrown = status & (Status.cppException | Status.jsException);
    const error = hasThrown ? exceptionIn(this, cells, status) : undefined;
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
