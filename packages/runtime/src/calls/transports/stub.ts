// The transport for a C function that passes something by value. The gateway has a stub for its signature, which
// takes an array of addresses: the function, the place for its result, and each argument.
import type { NativeFunction } from '../../backend/functions.js';
import { POINTER_SIZE } from '../../base/platform.js';
import { type Address, readAddress, writeAddress } from '../../memory/address.js';
import { allocate, allocateFor } from '../../memory/heap.js';
import type { Region } from '../../memory/region.js';
import type { PointerType } from '../../types/pointer.js';
import { addArgument } from '../fast-path/arguments.js';
import type { FastTransport } from '../fast-path/compile.js';
import { type CFunction, DirectTransport } from './direct.js';

export class StubTransport extends DirectTransport {
  #result!: Region;

  override close(): readonly [NativeFunction, readonly unknown[]] {
    const [native] = super.close();
    const { signature, address } = this.callee;
    const { type } = signature.result;
    const table = allocate((this.count + 2) * (POINTER_SIZE + 8), 8);
    const setEntry = (index: number, value: Address): void =>
      writeAddress(table.view, table.start + index * POINTER_SIZE, value);
    this.#result =
      type.kind === 'record' ? allocateFor(type) : allocate(Math.max(type.size, 8), type.alignment);
    setEntry(0, address);
    setEntry(1, this.#result.addressOf(this.#result.start));
    for (const [index, { type: parameter }] of signature.parameters.entries()) {
      const value = this.values[index];
      const position = table.start + (this.count + 2) * POINTER_SIZE + index * 8;
      if (parameter.native && parameter.kind === 'scalar') parameter.store(table, position, value);
      else if (parameter.native) writeAddress(table.view, position, value as Address);
      setEntry(index + 2, parameter.native ? table.addressOf(position) : (value as Address));
    }
    this.frame.borrow(table);
    return [native, [table.addressOf(table.start)]];
  }

  protected override resultOf(): unknown {
    const { type } = this.callee.signature.result;
    const result = this.#result;
    if (type.kind === 'void') return undefined;
    if (type.kind === 'pointer')
      return (type as PointerType).fromCall(readAddress(result.view, result.start), this.frame.regions);
    this.frame.link(result, result.start, type);
    return type.load(result, result.start);
  }
}

export function fastStub(callee: CFunction): FastTransport {
  const { parameters, result } = callee.signature;
  const { type } = result;
  return (source) => {
    if (type.kind === 'array' || type.kind === 'vaList') return undefined;
    const table = source.reserve((parameters.length + 2) * POINTER_SIZE);
    const entry = (index: number, address: string): string =>
      `writeAddress(view, ${table} + ${index * POINTER_SIZE}, ${address});`;
    const enter = `${source.constant(callee.native([], false))}(view.origin + ${table})`;
    source.once.push(entry(0, source.constant(callee.address)));
    for (const [index, parameter] of parameters.entries()) {
      if (!addArgument(source, parameter, index)) return undefined;
      const position = parameter.type.native && source.reserve(8);
      if (position) source.store(parameter.type, position, `x${index}`);
      if (position) source.once.push(entry(index + 2, `view.origin + ${position}`));
      else source.stores.push(entry(index + 2, `x${index}`));
    }
    if (type.kind === 'record') {
      source.stores.push(
        `const made = ${source.constant(allocateFor)}(${source.constant(type)});`,
        entry(1, 'made.view.origin + made.start'),
      );
      if (type.pointerSlots.length > 0) source.link('made');
      return { enter, value: `${source.constant(type)}.at(made, made.start)` };
    }
    const position = source.reserve(Math.max(type.size, 8));
    source.once.push(entry(1, `view.origin + ${position}`));
    return { enter, value: type.kind === 'void' ? 'undefined' : source.load(type, position) };
  };
}
