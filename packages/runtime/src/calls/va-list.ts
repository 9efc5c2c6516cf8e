import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { type NativeFunction, nativeFunction } from '../backend/functions.js';
import { requireHelper } from '../backend/helper/load.js';
import { at, mismatch } from '../base/errors.js';
import { POINTER_SIZE, VA_LIST } from '../base/platform.js';
import { systemLibrary } from '../loading/library.js';
import { type Address, NATIVE_ADDRESS, readAddress, writeAddress } from '../memory/address.js';
import { allocate } from '../memory/heap.js';
import { addressAt, type Place, Region } from '../memory/region.js';
import { revokedView } from '../memory/views.js';
import { placeInC } from '../memory/windows.js';
import { asPointer } from '../types/locate.js';
import { PointerType } from '../types/pointer.js';
import { char } from '../types/primitives.js';
import { Ptr, type TypedPlace } from '../types/ptr.js';
import { Type } from '../types/type.js';
import { Frame } from './frame.js';
import { Parameter } from './parameter.js';
import { promoteAll } from './variadic.js';

const SIZE = { sysv: 24, aapcs: 32, pointer: POINTER_SIZE }[VA_LIST];

/** A list that lies on C's stack, and so ends with its callback. */
class BorrowedList extends Region {
  expire(): void {
    this.view = revokedView(
      () => new TypeError('a va_list lasts only until its callback returns; format it there'),
    );
  }
}

const FORMAT = new Parameter('format', new PointerType(char, char, false));
let vsnprintf: NativeFunction | undefined;

function bindVsnprintf(): NativeFunction {
  const address = systemLibrary().functionAddress(process.platform === 'win32' ? '_vsnprintf' : 'vsnprintf');
  return nativeFunction(address as number, { result: 'int32', parameters: Array(4).fill(NATIVE_ADDRESS) });
}

class VaList extends Ptr {
  format(format: unknown): string {
    vsnprintf ??= bindVsnprintf();
    const frame = new Frame('format', false);
    try {
      const text = FORMAT.toNative(format, frame);
      const length = vsnprintf(0, 0, text, copy(this, frame)) as number;
      if (length < 0) throw new Error('C could not format these arguments');
      const { view, start } = allocate(length + 1, 1);
      vsnprintf(view.origin + start, length + 1, text, copy(this, frame));
      return view.readUtf8(start, start + length);
    } catch (error) {
      throw at('format()', error);
    } finally {
      frame.end();
    }
  }
}

/** koffi cannot reach the extra arguments of a callback. */
const UNREACHABLE = {
  format(): never {
    requireHelper('Formatting the extra arguments of a callback');
    throw new Error(
      'format(): this callback was made without the helper, so its extra arguments cannot be reached',
    );
  },
};

/** Lays the arguments out as a caller does on the stack, and says that every register is used up. */
function build(values: readonly unknown[], frame: Frame): Address {
  const promoted = promoteAll(values, frame);
  const memory = allocate(SIZE + 8 + promoted.length * 8, 16);
  frame.borrow(memory);
  const { view, start } = memory;
  const first = start + Math.ceil(SIZE / 8) * 8;
  let next = first;
  for (const { native, raw } of promoted) {
    if (native === 'double') view.setFloat64(next, raw as number, true);
    else view.setBigInt64(next, BigInt(raw as number | bigint), true);
    next += POINTER_SIZE === 4 && native.endsWith('32') ? 4 : 8;
  }
  if (VA_LIST === 'pointer') return memory.addressOf(first);
  if (VA_LIST === 'sysv') {
    view.setUint32(start, 6 * 8, true);
    view.setUint32(start + 4, 6 * 8 + 8 * 16, true);
  }
  writeAddress(view, start + (VA_LIST === 'sysv' ? 8 : 0), memory.addressOf(first));
  return memory.addressOf(start);
}

/** C's `va_copy`: reading a list uses it up, and the program may want to read it again. */
function copy(list: Place, frame: Frame): Address {
  const { [REGION]: region, [OFFSET]: offset } = list;
  addressAt(list);
  if (VA_LIST === 'pointer') return readAddress(region.view, offset);
  const memory = allocate(SIZE, 8);
  frame.borrow(memory);
  memory.view.write(memory.start, region.view.read(offset, offset + SIZE));
  return memory.addressOf(memory.start);
}

/** As a parameter, it is an address on every platform. */
class VaListType extends Type {
  readonly kind = 'vaList';
  readonly name = 'va_list';
  readonly id = 'va_list';
  readonly size: number = SIZE;
  readonly alignment: number = POINTER_SIZE;
  override readonly native: string = NATIVE_ADDRESS;

  override at(region: Region, offset: number): TypedPlace {
    return new VaList(region, offset, this);
  }

  load(region: Region, offset: number): unknown {
    return this.at(region, offset);
  }

  store(): never {
    throw new TypeError('only C can store a va_list');
  }

  toNative(value: unknown, frame: Frame): Address {
    if (Array.isArray(value)) return build(value, frame);
    const list = asPointer(value);
    if (list?.[TARGET].id !== this.id) throw mismatch('a va_list, or an array of the arguments', value);
    return copy(list, frame);
  }

  fromNative(address: Address | undefined, frame: Frame): unknown {
    if (address === undefined) return UNREACHABLE;
    const holder = allocate(POINTER_SIZE, POINTER_SIZE);
    writeAddress(holder.view, holder.start, address);
    const place =
      VA_LIST === 'pointer' ? { [REGION]: holder, [OFFSET]: holder.start } : placeInC(address, SIZE, true);
    const region = new BorrowedList(place[REGION].view, 'static', place[OFFSET], place[OFFSET] + SIZE);
    frame.atEnd(() => region.expire());
    return this.at(region, place[OFFSET]);
  }
}

export const vaList: Type = new VaListType();
