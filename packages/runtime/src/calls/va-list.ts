import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { mismatch } from '../base/errors.js';
import { POINTER_SIZE, VA_LIST } from '../base/platform.js';
import { systemLibrary } from '../loading/library.js';
import { type Address, NATIVE_ADDRESS, readAddress, writeAddress } from '../memory/address.js';
import { allocate } from '../memory/heap.js';
import { addressAt, type Place, Region } from '../memory/region.js';
import { revokedView } from '../memory/views.js';
import { placeInC } from '../memory/windows.js';
import { asPointer } from '../types/locate.js';
import { PointerType } from '../types/pointer.js';
import { char, int, size_t } from '../types/primitives.js';
import { Ptr, type TypedPlace } from '../types/ptr.js';
import { Type } from '../types/type.js';
import { Binding } from './binding.js';
import type { Frame } from './frame.js';
import { FunctionType } from './function-type.js';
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

class VaList extends Ptr {
  format(format: unknown): string {
    vsnprintf ??= bindVsnprintf();
    const length = vsnprintf.call(null, 0, format, this) as number;
    if (length < 0) throw new Error('format(): C could not format these arguments');
    const buffer = Buffer.alloc(length + 1);
    vsnprintf.call(buffer, buffer.length, format, this);
    return buffer.toString('utf8', 0, length);
  }
}

let vsnprintf: Binding | undefined;

function bindVsnprintf(): Binding {
  const buffer = new PointerType(char, char, true);
  const format = new PointerType(char, char, false);
  const type = new FunctionType('format', () => [int, { buffer, size: size_t, format, list: vaList }]);
  const symbol = process.platform === 'win32' ? '_vsnprintf' : 'vsnprintf';
  return new Binding('format', {
    type: () => type,
    locate: () => systemLibrary().functionAddress(symbol) as number,
  });
}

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
function copy({ [REGION]: region, [OFFSET]: offset }: Place, frame: Frame): Address {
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
    addressAt(list);
    return copy(list, frame);
  }

  fromNative(address: Address, frame: Frame): unknown {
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
