// `std::complex`: the address of a slot for each part.
import { mismatch } from '../../base/errors.js';
import type { Slot } from '../../memory/slots.js';
import type { Call } from '../calls/call.js';
import { CONSTRUCTED, type Codec, NO_MATCH } from './codec.js';
import { TupleCodec } from './values.js';

function partsOf(value: unknown): unknown[] | undefined {
  if (typeof value === 'number') return [value, 0];
  const { re, im } = Object(value) as Record<string, unknown>;
  return re === undefined || im === undefined ? undefined : [re, im];
}

export class ComplexCodec extends TupleCodec {
  constructor(name: string, part: Codec) {
    super(name, [part, part]);
  }

  override rank(value: unknown): number {
    const parts = partsOf(value);
    return parts ? CONSTRUCTED + super.rank(parts) + (typeof value === 'number' ? 2 : 0) : NO_MATCH;
  }

  override write(slot: Slot, value: unknown, call: Call): void {
    const parts = partsOf(value);
    if (!parts) throw mismatch(`{ re, im } for ${this.name}`, value);
    super.write(slot, parts, call);
  }

  override read(slot: Slot, call: Call): unknown {
    const [re, im] = super.read(slot, call) as unknown[];
    return { re, im };
  }
}
