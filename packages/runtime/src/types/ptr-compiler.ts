// Each scalar type gets a class of `Ptr` with source of its own, for the reason that record-compiler.ts gives.
import { compile } from '@ffipkg/storable/internal';
import { OFFSET, REGION, TARGET } from '../abi/keys.js';
import { Ptr } from './ptr.js';
import type { Type } from './type.js';

/** Gives what makes one. The class handles the elements that are in bounds, and the common values. The rest is left to `Ptr`. */
export function compilePtr(type: Type): Pick<Type, 'at' | '@recast'> | undefined {
  const { shortcuts, size } = type;
  if (!shortcuts?.write) return undefined;
  const read = shortcuts.read?.('region.view', 'offset') ?? 'type.load(region, offset)';
  const locate = `const region = this[REGION], offset = this[OFFSET] + index * ${size};`;
  const isInBounds = `offset >= region.start && offset + ${size} <= region.end`;
  return compile(
    { REGION, OFFSET, TARGET, type, general: Ptr.prototype },
    `function Ptr(region, offset) { this[REGION] = region; this[OFFSET] = offset; }
    Ptr.prototype = {
      __proto__: general,
      [TARGET]: type,
      get value() {
        const region = this[REGION], offset = this[OFFSET];
        return offset + ${size} <= region.end ? ${read} : this.get(0);
      },
      set value(value) { this.set(0, value); },
      get(index) {
        if (typeof index === 'number' && (index | 0) === index) {
          ${locate}
          if (${isInBounds}) return ${read};
        }
        return general.get.call(this, index);
      },
      set(index, value) {
        if (typeof index === 'number' && (index | 0) === index && ${shortcuts.accepts('value')}) {
          ${locate}
          if (${isInBounds}) return ${shortcuts.write('region.view', 'offset', 'value')};
        }
        general.set.call(this, index, value);
      },
    };
    new Ptr(0, 0), new Ptr(null, null);
    return {
      at: (region, offset) => new Ptr(region, offset),
      '@recast'(pointer) {
        if (typeof pointer !== 'object' || pointer === null || pointer[TARGET] === undefined) return undefined;
        const region = pointer[REGION];
        return region.view.origin > 0 ? new Ptr(region, pointer[OFFSET]) : undefined;
      },
    };`,
  );
}
