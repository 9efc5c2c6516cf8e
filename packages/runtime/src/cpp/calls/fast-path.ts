// The fast path of one C++ function. Where an argument may have to be converted there are two, and the one that
// converts is made only when the first gives up, so that a call which converts nothing pays nothing for it.

import type { OverloadTraits } from '../../abi/descriptors.js';
import { REGION } from '../../abi/keys.js';
import { at } from '../../base/errors.js';
import type { Callee } from '../../calls/callee.js';
import { type AnyFunction, compileFastPath } from '../../calls/fast-path/compile.js';
import type { FastPath } from '../../calls/fast-path/source.js';
import { fastSlots } from '../../calls/transports/slots.js';
import type { Slot } from '../../memory/slots.js';
import { asStated, type Codec } from '../codecs/codec.js';
import { addObject } from '../codecs/objects.js';
import type { Gateway } from '../gateway/gateway.js';
import type { ClassType, Conversion, CppObject } from '../objects/class-type.js';
import { Call } from './call.js';
import type { Holding } from './holding.js';

interface Compilable extends Callee {
  readonly address: number;
  readonly gateway: Gateway;
  readonly owner: ClassType | undefined;
  readonly result: Codec;
  readonly parameters: readonly Codec[];
  readonly traits: OverloadTraits;
  readonly holding: Holding | undefined;
}

export interface Reading {
  /** Takes the place of reading the result. */
  readonly read?: (slot: Slot, call: Call, self: unknown) => unknown;
  /** On the fast path, `read` gets no call. */
  readonly needsNoCall?: boolean;
}

export type General = (args: readonly unknown[], self: unknown) => unknown;

const mayConvert = ({ conversionOf, rules }: Codec): boolean => conversionOf !== undefined && !rules.kept;

/** One parameter for which the fast path makes temporaries. */
class ConvertedParameter {
  readonly #codec: Codec;
  readonly #place: string;

  constructor({ name, signature, parameters }: Compilable, index: number) {
    this.#codec = parameters[index] as Codec;
    this.#place = `${name}(), parameter '${signature.parameters[index]?.name}'`;
  }

  /** What a value throws when it is looked at is left for the general path to meet. */
  find(value: unknown): Conversion | undefined {
    try {
      return asStated(value) ? undefined : this.#codec.conversionOf?.(value);
    } catch {
      return undefined;
    }
  }

  convert(conversion: Conversion, value: unknown, call: Call): CppObject {
    try {
      const object = conversion(value, call);
      call.frame.borrow(object[REGION]);
      return object;
    } catch (error) {
      throw at(this.#place, error);
    }
  }
}

/** Adds an argument that is an object already, or becomes the object `o<i>`. Gives the statement that converts it. */
function addConverted(source: FastPath, slot: string, callee: Compilable, index: number): string {
  const codec = callee.parameters[index] as Codec;
  const parameter = source.constant(new ConvertedParameter(callee, index));
  const [a, c, o, x] = ['a', 'c', 'o', 'x'].map((letter) => `${letter}${index}`);
  source.guards.push(`const ${c} = ${parameter}.find(${a}); let ${o} = ${a};`);
  codec.addArgument?.(source, slot, index, `${c} !== undefined`);
  return `if (${c} !== undefined) { ${o} = ${parameter}.convert(${c}, ${a}, converting); ${x} = ${o}[REGION].view.origin + ${o}[OFFSET]; }`;
}

/** Constructors run only when every argument has passed. They may call back, so the others are borrowed by then. */
function addConversions(source: FastPath, made: string, conversions: readonly string[]): void {
  source.needsLock = true;
  source.after.push(() => 'converting.frame.returned();');
  source.enclose = (rest) => `const converting = ${made};
    try {
      ${source.regions.map((region) => `if (${region} !== null) converting.frame.borrow(${region});`).join('\n')}
      ${conversions.join('\n')}
      ${rest}
    } finally {
      try { converting.frame.end(); } finally { if (afterCall.due) settle(); }
    }`;
}

function compileVariant(
  callee: Compilable,
  count: number,
  general: General,
  { read, needsNoCall }: Reading,
  converts: boolean,
): AnyFunction | undefined {
  const { owner, traits, parameters, result } = callee;
  const args = `[${Array.from({ length: count }, (_, index) => `a${index}`)}]`;
  const objects: [object: string, address: string][] = [];
  const conversions: string[] = [];
  const transport = fastSlots(callee, count, {
    addSelf(source, slot) {
      if (!owner) return;
      addObject(source, slot, 'Self', owner, { const: traits.const === true, nonnull: true });
      if (traits.virtual) source.require('self[REGION].peer === undefined');
      objects.push(['self', 'xSelf']);
    },
    addArgument(source, slot, index) {
      const codec = parameters[index] as Codec;
      const isConverted = converts && mayConvert(codec);
      if (codec.takesObject) objects.push([`${isConverted ? 'o' : 'a'}${index}`, `x${index}`]);
      if (isConverted) conversions.push(addConverted(source, slot, callee, index));
      return isConverted || codec.addArgument?.(source, slot, index) === true;
    },
    result(source, slot) {
      const address = `view.origin + ${slot}`;
      const origins = `{
        self: ${owner && 'self'},
        objects: [${objects.map(([object]) => object)}],
        addresses: [${objects.map(([, address]) => address)}],
        regions: [${[...source.regions, ...source.sources]}],
      }`;
      const [type, called] = [source.constant(Call), source.constant(callee)];
      callee.holding?.addTo(source, count);
      if (converts) addConversions(source, `new ${type}(${called}, ${args}, false, false)`, conversions);
      const call = converts
        ? `context = converting.resumed(slots, raw, ${origins})`
        : `context = ${type}.after(${called}, slots, raw, ${args}, ${origins})`;
      if (read) return `${source.constant(read)}(${address}, ${needsNoCall ? 'undefined' : call}, self)`;
      // Only the call can spare a temporary that the result may point into.
      const direct = converts && result.mayPoint ? undefined : result.fastResult?.(source, slot, origins);
      return direct ?? `${source.constant(result)}.read(${address}, ${call})`;
    },
  });
  const resultMayPoint = !needsNoCall && result.mayPoint;
  return compileFastPath(callee, transport, { count, takesSelf: true, resultMayPoint, general });
}

/** For so many arguments. It takes `this` before them, and leaves to `general` what it is not sure of. */
export function compileCpp(
  callee: Compilable,
  count: number,
  general: General,
  reading: Reading,
): AnyFunction | undefined {
  let converting: AnyFunction | undefined;
  const convert: General = (args, self) => {
    converting ??= compileVariant(callee, count, general, reading, true) as AnyFunction;
    return converting(self, ...args);
  };
  const converts = callee.parameters.slice(0, count).some(mayConvert);
  return compileVariant(callee, count, converts ? convert : general, reading, false);
}
