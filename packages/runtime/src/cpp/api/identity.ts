// In `/api` a pointer comes out as the same object each time, and of the class that it really has.
import type { ObjectRules } from '../../abi/descriptors.js';
import { OFFSET, REGION, TARGET } from '../../abi/keys.js';
import { wordAt } from '../../memory/slots.js';
import { isWritable } from '../../memory/windows.js';
import type { Codec } from '../codecs/codec.js';
import type { ReferenceCodec } from '../codecs/objects.js';
import { pointer as plainPointer } from '../declare/codecs.js';
import { type ClassType, type CppObject, classOf } from '../objects/class-type.js';
import { addressOfObject, asManaged } from '../objects/regions.js';
import { WeakValues } from './weak-values.js';

/** An object and its first member have one address, so each family of classes has a table of its own. */
class Family {
  /** The most derived first. */
  readonly classes: ClassType[] = [];
  /** Those that may be written, and the const ones. */
  readonly objects = [new WeakValues<number, CppObject>(), new WeakValues<number, CppObject>()] as const;
  /** By the address of a virtual table: the class that has it, and how far away its object starts. */
  readonly byTable = new Map<number, readonly [ClassType, number]>();
}

const families = new WeakMap<ClassType, Family>();
/** Keeps what an object was last reached through alive, beside what it was first reached through. */
const lastReached = new WeakMap<CppObject, CppObject>();

const depthOf = ({ traits }: ClassType): number => traits.ancestors?.length ?? 0;

function familyOf(type: ClassType): Family {
  if (!families.has(type)) families.set(type, new Family());
  return families.get(type) as Family;
}

export function noteDerived(type: ClassType, ancestors: readonly ClassType[]): void {
  if (!type.traits.polymorphic || type.traits.typeInfo === undefined) return;
  for (const ancestor of ancestors.filter(
    ({ traits }) => traits.polymorphic && traits.typeInfo !== undefined,
  )) {
    const { classes } = familyOf(ancestor);
    const before = classes.findIndex((each) => depthOf(each) < depthOf(type));
    classes.splice(before < 0 ? classes.length : before, 0, type);
  }
}

/** As the most derived class that the package has. */
function asItIs(object: CppObject): CppObject {
  const { classes, byTable } = familyOf(object[TARGET]);
  if (classes.length === 0) return object;
  const address = addressOfObject(object);
  const table = wordAt(address);
  if (!byTable.has(table)) {
    const derived = classes.find((each) => each.cast(object))?.cast(object) as CppObject | undefined;
    byTable.set(table, [(derived ?? object)[TARGET], addressOfObject(derived ?? object) - address]);
  }
  const [type, distance] = byTable.get(table) as readonly [ClassType, number];
  return type === object[TARGET] ? object : type.at(object[REGION], object[OFFSET] + distance);
}

const objectsLike = (object: CppObject): WeakValues<number, CppObject> =>
  familyOf(object[TARGET]).objects[isWritable(object[REGION]) ? 0 : 1];

export function remember(object: CppObject): CppObject {
  return objectsLike(object).set(addressOfObject(object), object);
}

function identified(value: unknown): unknown {
  if (!classOf(value)) return value;
  const given = value as CppObject;
  if (asManaged(given[REGION])?.isOfSubclass) return given;
  const object = asItIs(given);
  const address = addressOfObject(object);
  const known = objectsLike(object).get(address);
  // One that has ended has no address.
  if (!known || known[REGION].view.origin + known[OFFSET] !== address) return remember(object);
  if (known !== object && !asManaged(known[REGION])) lastReached.set(known, object);
  return known;
}

export function pointer(type: unknown, rules: ObjectRules = {}): Codec {
  const codec = plainPointer(type, rules) as ReferenceCodec;
  const isReference = rules.nonnull && !rules.elements;
  // What is owned is new, and a reference to a plain value is too common to look up.
  if (rules.free || (isReference && !codec.type.traits.polymorphic)) return codec;
  const at = codec.at.bind(codec);
  return Object.assign(codec, { at: (...args: Parameters<typeof at>) => identified(at(...args)) });
}
