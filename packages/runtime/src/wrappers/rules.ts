// `/api` calls the root's own C functions, under the rules that the rule files add.
import type { FailureRule, Rules } from '../abi/descriptors.js';
import { OFFSET, REGION, TARGET, VARIANTS } from '../abi/keys.js';
import { bindingOf, offThread } from '../api/functions.js';
import { type AnyFunction, syncFunction } from '../calls/binding.js';
import { Parameter } from '../calls/parameter.js';
import { Signature } from '../calls/signature.js';
import { pointerTo } from '../types/derived.js';
import type { PointerType } from '../types/pointer.js';
import type { TypedPlace } from '../types/ptr.js';
import type { RecordType } from '../types/record.js';
import type { Type } from '../types/type.js';

interface Contract {
  readonly result?: Rules;
  readonly parameters?: Readonly<Record<string, Rules>>;
  readonly throws?: FailureRule;
}

/** A macro that fills in some arguments of the function within it. */
interface Supplying {
  '@around'?(change: (inner: AnyFunction) => AnyFunction): AnyFunction;
}

/** `string` says that C only reads the text, although the header does not say `const`. */
function parameterOf(name: string, type: Type, rules: Rules = {}): Parameter {
  const isText = rules.string && type.kind === 'pointer';
  return new Parameter(name, isText ? pointerTo((type as PointerType).target, false) : type, rules);
}

/** The same C function, with these rules in place of its own. They are asked for at the first call. */
export function ruled(fn: AnyFunction, define: () => Contract): AnyFunction {
  const supplying = (fn as Supplying)['@around']?.((inner) => ruled(inner, define));
  return supplying ?? revised(fn, define);
}

function revised(fn: unknown, define: () => Contract, name?: string): AnyFunction {
  const revise = (declared: Signature): Signature => {
    const { result, parameters = {}, throws } = define();
    return new Signature(
      new Parameter('result', declared.result.type, result),
      declared.parameters.map(({ name, type }) =>
        parameterOf(name, type, Object.hasOwn(parameters, name) ? parameters[name] : {}),
      ),
      { ...declared.options, throws: throws && { ...throws, discards: true } },
    );
  };
  return syncFunction(bindingOf(fn, 'ruled()').revised(revise, name));
}

/** Calls the function that its first argument has in a field, under these rules. `label` is for messages. */
export function field(label: string, name: string, define: () => Contract): AnyFunction {
  const known = new WeakMap<object, AnyFunction>();
  const methodOf = (self: TypedPlace<RecordType>): AnyFunction => {
    const { type, offset } = self[TARGET].field(name);
    const pointer = type.load(self[REGION], self[OFFSET] + offset) as object | null;
    if (pointer === null) throw new TypeError(`${label} is null, so this object has no such function`);
    if (!known.has(pointer)) known.set(pointer, revised(pointer, define, label));
    return known.get(pointer) as AnyFunction;
  };
  const call: AnyFunction = (...args) => methodOf(args[0] as never)(...args);
  const later: AnyFunction = (...args) => offThread(methodOf(args[0] as never))(...args);
  return Object.assign(call, { [VARIANTS]: () => later });
}
