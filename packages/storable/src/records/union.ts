import { copyBytes, snapshot, zeroBytes } from '../core/bytes.js';
import { checkObject, within } from '../core/checks.js';
import { define, traitsFrom } from '../core/traits.js';
import { writeWhole } from '../core/whole.js';
import {
  entriesOf,
  type Fields,
  type LaidOutMember,
  type LayoutOptions,
  layOut,
  memberNamed,
} from './layout.js';
import { type Composite, fieldAccess, signature } from './product.js';
import type { StructInput, StructValue } from './struct.js';

/** Every member's reading of the same bytes. It carries those bytes, so it can be written back whole. */
type UnionValue<F> = Readonly<StructValue<F>> & { readonly '@bytes': DataView };

type OneOf<T> = { [K in keyof T]: Pick<T, K> & { [Other in Exclude<keyof T, K>]?: never } }[keyof T];

/** A member that cannot be read from these bytes, such as an enumeration, throws only when it is asked for. */
function reading({ type }: LaidOutMember, view: DataView, offset: number): PropertyDescriptor {
  try {
    return { value: type.peek(view, offset), enumerable: true };
  } catch (error) {
    return {
      get() {
        throw error;
      },
    };
  }
}

/** A C union. It reads as every member at once; it is written from exactly one, and the rest is zeroed. */
export function union<F extends Fields>(
  fields: F,
  options?: LayoutOptions,
): Composite<UnionValue<F>, OneOf<StructInput<F>> | UnionValue<F>, StructValue<F>, StructInput<F>> {
  const layout = layOut('union', entriesOf('union', fields), options);
  const { members, size } = layout;
  const name = signature('union', layout);
  const traits = traitsFrom(members);

  function writeMember(view: DataView, offset: number, value: Record<string, unknown>): void {
    const [key, ...others] = Object.keys(value).filter((given) => value[given] !== undefined);
    if (key === undefined || others.length > 0) {
      throw new TypeError(
        `${name}: expected exactly one member, got ${key ? [key, ...others].join(', ') : 'none'}`,
      );
    }
    const { type, isBitfield } = memberNamed(layout, key);
    if (isBitfield) zeroBytes(view, offset, type.size);
    within(`field ${key}`, () => type.poke(view, offset, value[key]));
    zeroBytes(view, offset + type.size, size - type.size);
  }

  function writeBack(view: DataView, offset: number, bytes: DataView): void {
    if (bytes.byteLength !== size) throw new TypeError(`${name}: this value was read from another union`);
    copyBytes(view, offset, bytes, 0, size);
  }

  const type = {
    name,
    ...fieldAccess(layout),
    peek(view: DataView, offset = 0): object {
      const bytes = snapshot(view, offset, size);
      const value = Object.defineProperty({}, '@bytes', { value: bytes });
      for (const member of members) {
        // A foreign member may need the real view, to know who owns the memory.
        const property = traits.plain ? reading(member, bytes, 0) : reading(member, view, offset);
        Object.defineProperty(value, member.key, property);
      }
      return Object.freeze(value);
    },
    poke(view: DataView, offset: number, value: unknown): void {
      checkObject(name, value);
      if ('@bytes' in value) writeWhole(view, offset, size, true, writeBack, value['@bytes'] as DataView);
      else writeWhole(view, offset, size, traits.plain, writeMember, value);
    },
  };
  // With no parts, unions compare by their bytes: no one knows which member is meant.
  return define(type, { plain: traits.plain }) as never;
}
