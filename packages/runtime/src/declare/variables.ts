// How a generated package declares its variables.

import { OFFSET, REGION } from '../abi/keys.js';
import { at } from '../base/errors.js';
import type { Library } from '../loading/library.js';
import { addressAt, type Place, placeAt, Region } from '../memory/region.js';
import { unmappedView } from '../memory/views.js';
import { placeInC } from '../memory/windows.js';
import type { Type } from '../types/type.js';
import { typeOf } from '../types/type-of.js';
import { addressGetter, lacks, type Source } from './sources.js';

interface VariableSource extends Source {
  readonly const?: boolean;
  /** Of an array. */
  readonly length?: number;
  /** The getter's answer may change, as that of a macro may. */
  readonly moves?: boolean;
}

function locateVariable(
  library: Library,
  name: string,
  type: Type,
  source: VariableSource,
  get: (() => Place | null) | undefined,
): Place {
  const symbol = source.symbol ?? name;
  const found = get?.();
  const address = get ? found && addressAt(found) : library.variableAddress(symbol);
  if (address === undefined) throw lacks(library, symbol);
  if (address === null) throw new Error('its address is null');
  // An array of unknown length has no bounds to check.
  const length = source.length ?? 1;
  const size = type.size * Math.max(length, 1);
  const place = type.markers?.get(address) ?? placeInC(address, size, !source.const);
  if (length === 0 || size === 0 || type.kind === 'record') return place;
  return placeAt(
    new Region(place[REGION].view, 'static', place[OFFSET], place[OFFSET] + size),
    place[OFFSET],
  );
}

/** A pointer to a variable, which is looked up when the pointer is first used. A length of 0 is unknown. */
export function variable(
  library: Library,
  name: string,
  declared: unknown,
  source: VariableSource = {},
): object {
  const type = typeOf(declared, name);
  const get = source.getter ? addressGetter(library, name, source) : undefined;
  let known: Place | undefined;
  const place = (): Place => {
    try {
      known = (source.moves ? undefined : known) ?? locateVariable(library, name, type, source, get);
    } catch (error) {
      throw at(name, error);
    }
    return known;
  };
  const pointer = type.at(new Region(unmappedView(0), 'static', 0, 0), 0);
  // Every use reads the region first, so the offset belongs to the same answer.
  return Object.defineProperties(pointer, {
    [REGION]: { get: () => place()[REGION], enumerable: false },
    [OFFSET]: { get: () => (known ?? place())[OFFSET], enumerable: false },
  });
}
