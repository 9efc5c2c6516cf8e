// Converts a callback's arguments from C, and its result back.

import { OFFSET, REGION } from '../../abi/keys.js';
import { isJumping } from '../../backend/helper/jumps.js';
import { at } from '../../base/errors.js';
import { POINTER_SIZE } from '../../base/platform.js';
import { type Address, readAddress, writeAddress } from '../../memory/address.js';
import { pinRegion } from '../../memory/buffers.js';
import { allocate } from '../../memory/heap.js';
import { addressAt, type Region } from '../../memory/region.js';
import { placeInC } from '../../memory/windows.js';
import { copyValue, locate } from '../../types/locate.js';
import type { Type } from '../../types/type.js';
import { Frame } from '../frame.js';
import type { Parameter } from '../parameter.js';
import type { Signature } from '../signature.js';

export type Handler = (...args: unknown[]) => unknown;

/** Whoever keeps a result alive for C. */
interface Holder {
  readonly receiver: { readonly frame?: Frame } | undefined;
  lastResult: Region | undefined;
}

let lentForThisJob: Region[] | undefined;

/** What a callback returns lasts until the enclosing call ends, and until the callback returns again. */
function lend(region: Region, holder: Holder): void {
  if (!region.mortal) return;
  pinRegion(region);
  holder.lastResult = region;
  const frame = holder.receiver?.frame;
  if (frame) {
    frame.borrow(region);
    return;
  }
  if (!lentForThisJob) {
    queueMicrotask(() => {
      lentForThisJob = undefined;
    });
  }
  lentForThisJob ??= [];
  lentForThisJob.push(region);
}

function nativeResult(result: Parameter, value: unknown, frame: Frame, holder: Holder): unknown {
  if (!result.wanted) return result.toNative(value, frame);
  const place = locate(result.wanted, value, true);
  if (place === null) return 0;
  lend(place[REGION], holder);
  return addressAt(place);
}

/** A copy, since the argument lies on C's stack. */
function readArgument(
  parameter: Parameter,
  address: Address,
  frame: Frame,
  around?: readonly Region[],
): unknown {
  const { type } = parameter;
  const isAddress = type.kind === 'pointer' || type.kind === 'vaList';
  const { [REGION]: region, [OFFSET]: offset } = placeInC(
    address,
    isAddress ? POINTER_SIZE : type.size,
    true,
  );
  if (isAddress) return parameter.fromNative(readAddress(region.view, offset), frame, around);
  const copy = allocate(type.size, type.alignment);
  copy.view.write(copy.start, region.view.read(offset, offset + type.size));
  return type.load(copy, copy.start);
}

function writeResult(
  result: Parameter,
  address: Address,
  value: unknown,
  frame: Frame,
  holder: Holder,
): void {
  const type: Type = result.type;
  const { [REGION]: region, [OFFSET]: offset } = placeInC(address, type.size, true);
  if (type.kind === 'pointer') {
    writeAddress(region.view, offset, nativeResult(result, value, frame, holder) as Address);
    return;
  }
  const copy = copyValue(type, value);
  if (type.pointerSlots.length > 0) lend(copy[REGION], holder);
  region.view.write(offset, copy[REGION].view.read(copy[OFFSET], copy[OFFSET] + type.size));
}

/** Converts a result that the fast path is not sure of. */
export function convertResult(name: string, { result }: Signature, value: unknown, holder: Holder): unknown {
  try {
    return nativeResult(result, value, new Frame(name, false), holder);
  } catch (error) {
    return refuseResult(name, error);
  }
}

/** A callback that has caught a jump owes no result, since C never gets it. */
function refuseResult(name: string, error: unknown): number {
  if (isJumping()) return 0;
  throw at(`the result of the callback ${name}`, error);
}

export function dispatch(
  name: string,
  signature: Signature,
  handler: Handler,
  raw: readonly unknown[],
  holder: Holder,
): unknown {
  const { parameters, result, options } = signature;
  const frame = new Frame(name, false);
  // The gateway passes an array of addresses: unused, the zeroed place for the result, and each argument.
  const slots = options.bridge && placeInC(raw[0] as Address, (parameters.length + 2) * POINTER_SIZE, true);
  const slot = (index: number): Address =>
    slots ? readAddress(slots[REGION].view, slots[OFFSET] + index * POINTER_SIZE) : 0;
  const around = holder.receiver?.frame?.regions;
  try {
    const args = parameters.map((parameter, index) =>
      slots
        ? readArgument(parameter, slot(index + 2), frame, around)
        : parameter.fromNative(raw[index], frame, around),
    );
    const value = handler(...args);
    if (result.type.kind === 'void') return undefined;
    if (!slots) return convertResult(name, signature, value, holder);
    try {
      return writeResult(result, slot(1), value, frame, holder);
    } catch (error) {
      return refuseResult(name, error);
    }
  } finally {
    frame.end();
  }
}
