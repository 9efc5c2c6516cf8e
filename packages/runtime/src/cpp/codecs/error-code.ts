// `std::error_code` and `std::error_condition`. The gateway's codec describes the slots.
import { SLOT_SIZE } from '../../abi/gateway.js';
import { mismatch } from '../../base/errors.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import { loadAt, storeAt } from '../../types/access.js';
import { int } from '../../types/primitives.js';
import type { Call } from '../calls/call.js';
import type { Gateway } from '../gateway/gateway.js';
import { CONSTRUCTED, Codec, NO_MATCH } from './codec.js';
import { NARROW_TEXT } from './text.js';

interface ErrorCode {
  readonly value: number;
  readonly category: string;
}

/** The numbers by which the gateway knows them. */
const STANDARD_CATEGORIES: readonly (readonly [string, number])[] = [
  ['generic', 0],
  ['system', 1],
];

/** C++ has no way from a name to a category, so those that have come out are remembered. */
const byName = new WeakMap<Gateway, Map<string, number>>();
/** Two categories may have one name. */
const byCode = new WeakMap<object, readonly [name: string, address: number]>();

function categoriesOf(gateway: Gateway): Map<string, number> {
  if (!byName.has(gateway)) byName.set(gateway, new Map(STANDARD_CATEGORIES));
  return byName.get(gateway) as Map<string, number>;
}

function isErrorCode(code: unknown): code is ErrorCode {
  const { value, category } = Object(code) as Partial<ErrorCode>;
  return typeof value === 'number' && typeof category === 'string';
}

export class ErrorCodeCodec extends Codec {
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = name;
  }

  rank(value: unknown): number {
    return isErrorCode(value) ? CONSTRUCTED : NO_MATCH;
  }

  write(slot: Slot, code: unknown, { gateway }: Call): void {
    if (!isErrorCode(code)) throw mismatch(`{ value, category } for ${this.name}`, code);
    const [name, own] = byCode.get(code) ?? [];
    const categories = categoriesOf(gateway);
    const address = name === code.category ? own : categories.get(code.category);
    if (address === undefined) {
      throw new RangeError(
        `no error category named '${code.category}' has come from C++ yet; these have: ${[...categories.keys()].join(', ')}`,
      );
    }
    setWords(slot, 0, address);
    storeAt(int, slot, code.value);
  }

  read(slot: Slot, { gateway }: Call): unknown {
    const parts = wordAt(slot);
    const category = NARROW_TEXT.read(parts + SLOT_SIZE) as string;
    const code = { value: loadAt(int, parts), category, message: NARROW_TEXT.read(parts + 2 * SLOT_SIZE) };
    byCode.set(code, [category, wordAt(parts, 1)]);
    const categories = categoriesOf(gateway);
    if (!categories.has(category)) categories.set(category, wordAt(parts, 1));
    return code;
  }
}
