// Which of a method's arguments its object keeps alive. A header does not say what a method stores, so this goes by
// the method's name, and by whether the object is of a JavaScript subclass, which exists to be called back.
import { REGION } from '../../abi/keys.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { asStated, type Codec } from '../codecs/codec.js';
import { ElementsCodec } from '../codecs/elements.js';
import { ReferenceCodec } from '../codecs/objects.js';
import { type CppObject, classOf } from '../objects/class-type.js';
import { addressOfObject, asHeld, holdsOf, type ManagedRegion, rootOf } from '../objects/regions.js';

/** `set` stores in place of the last one, `add` beside the others, and `remove` undoes an `add`. */
export type Effect = 'set' | 'add' | 'remove';

const VERBS: Readonly<Record<Effect, string>> = {
  set: 'set reset setup init initialize initialise assign use',
  add: `add append prepend insert push put store enqueue register subscribe attach install connect bind link adopt
    listen observe watch hook`,
  remove:
    'remove erase unregister deregister unsubscribe detach uninstall disconnect unbind unlink unwatch unhook',
};

export interface Storing {
  readonly effect: Effect;
  /** The rest of the name, which `addBody` and `removeBody` have in common. */
  readonly noun: string;
}

/** What a method's name says that it does with its arguments. Nothing if it does not speak of storing. */
export function storingOf(method: string): Storing | undefined {
  const words = (method.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
  const [verb = '', ...rest] = words.slice(/^(?:try|do|internal)$/.test(words[0] ?? '') ? 1 : 0);
  const effect = (['set', 'add', 'remove'] as const).find((each) => VERBS[each].split(/\s+/).includes(verb));
  return effect && { effect, noun: effect === 'set' ? `${verb} ${rest.join('')}` : rest.join('') };
}

/** An index or a name among a setter's arguments may say which of several places it sets. */
const mayBeKey = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isInteger(value);

/** A callback may have disposed it during the call. */
const isGone = (object: CppObject): boolean => Number.isNaN(object[REGION].view.origin);

const unstated = (value: unknown): unknown => asStated(value)?.value ?? value;

/** One parameter whose argument may be held. */
interface Candidate {
  readonly index: number;
  readonly effect: Effect;
  /** Else only an object of a subclass is. */
  readonly holdsAny: boolean;
}

export class Holding {
  readonly #noun: string;
  readonly #candidates: readonly Candidate[];

  private constructor(noun: string, candidates: readonly Candidate[]) {
    this.#noun = noun;
    this.#candidates = candidates;
  }

  /** Nothing for a method that never holds. */
  static of(method: string, parameters: readonly Codec[], isConst: boolean): Holding | undefined {
    const isPointer = (codec: Codec): boolean => codec instanceof ElementsCodec;
    if (!parameters.some((codec) => codec instanceof ReferenceCodec)) return undefined;
    const storing = storingOf(method);
    // A visitor that a const method is given must not stay for as long as the object does.
    if (isConst && !storing) return undefined;
    const candidates = parameters.flatMap((codec, index): Candidate[] => {
      const isReference = codec.constructor === ReferenceCodec && storing !== undefined;
      if (codec.rules.kept || !(isPointer(codec) || isReference)) return [];
      // Which place `set(const Key &, Value *)` sets, only C++ knows.
      const hasObjectKey = parameters.slice(0, index).some((it) => it.takesObject && !isPointer(it));
      const effect = !storing || (storing.effect === 'set' && hasObjectKey) ? 'add' : storing.effect;
      return [{ index, effect, holdsAny: storing !== undefined && !isReference }];
    });
    return candidates.length > 0 ? new Holding(storing?.noun ?? `by ${method}`, candidates) : undefined;
  }

  addTo(source: FastPath, count: number): void {
    const tests = this.#candidates.flatMap(({ index, effect, holdsAny }) =>
      holdsAny || effect === 'set' ? 'true' : index < count ? `r${index}?.isOfSubclass` : [],
    );
    const args = Array.from({ length: count }, (_, index) => `a${index}`);
    const note = `${source.constant(this)}.note(self, [${args}]);`;
    if (tests.length > 0) source.after.push(() => `if (${tests.join(' || ')}) ${note}`);
  }

  /** For a call that has returned. */
  note(self: CppObject, args: readonly unknown[]): void {
    const root = rootOf(self[REGION]);
    if (isGone(self)) return;
    for (const { index, effect, holdsAny } of this.#candidates) {
      const given = unstated(args[index]);
      const region = classOf(given) && !isGone(given as CppObject) && (given as CppObject)[REGION];
      const isWanted = region && (holdsAny || (rootOf(region) as Partial<ManagedRegion>).isOfSubclass);
      const anchor = isWanted ? asHeld(region) : undefined;
      const held = anchor === root ? undefined : anchor;
      if (!held && effect !== 'set') continue;
      const [holds, key] = [holdsOf(self[REGION]), `${addressOfObject(self)} ${this.#noun}`];
      if (effect === 'set') holds.replace(`${key} ${index} ${args.map(unstated).filter(mayBeKey)}`, held);
      else if (held) holds[effect](key, held);
    }
  }
}
