// A variadic function is compiled as one plain function for each list of types that its extra arguments have.
import { VARIADIC } from '../../abi/keys.js';
import type { Native } from '../../backend/functions.js';
import { VARIADIC_IS_PLAIN } from '../../base/platform.js';
import type { Parameter } from '../parameter.js';
import { Signature } from '../signature.js';
import { ANY_POINTER, type TypedArgument } from '../variadic.js';
import { type Compilable, compileC } from './c.js';
import type { AnyFunction } from './compile.js';

/** More lists than this come from data, and would not earn their compilation back. */
const MOST_LISTS = 64;
const MOST_EXTRAS = 16;

/** The calls whose extra arguments begin with these. */
class TypeList {
  readonly extras: readonly Parameter[];
  readonly longer = new Map<Parameter, TypeList>();
  /** Null where it has no fast path. */
  call: AnyFunction | null | undefined;

  constructor(extras: readonly Parameter[]) {
    this.extras = extras;
  }
}

/** Whether C's promotions leave a value of this type as it is. */
function isPromoted({ type }: Parameter): boolean {
  return type.kind === 'pointer' || (type.kind === 'scalar' && type.size >= 4 && type.native !== 'float');
}

function compileList(callee: Compilable, extras: readonly Parameter[]): AnyFunction | undefined {
  if (!extras.every(isPromoted)) return undefined;
  const { name, address, identity, signature } = callee;
  const { result, parameters, options } = signature;
  const natives = extras.map(({ type }) => type.native as Native);
  const typedAgain = (value: unknown, index: number): unknown => {
    const parameter = extras[index - parameters.length];
    return parameter && parameter !== ANY_POINTER ? { [VARIADIC]: parameter, value } : value;
  };
  return compileC({
    ...{ name, address, identity },
    signature: new Signature(result, [...parameters, ...extras], options),
    native: () => callee.native(natives, false),
    callWithChecks: (values) => callee.callWithChecks(values.map(typedAgain)),
  });
}

export function compileVariadic(callee: Compilable): AnyFunction | undefined {
  if (!VARIADIC_IS_PLAIN || callee.signature.options.bridge) return undefined;
  const fixed = callee.signature.parameters.length;
  const none = new TypeList([]);
  let lists = 0;
  return (...args) => {
    const values = args.slice();
    let list = none;
    for (let index = fixed; index < args.length; index++) {
      const extra = args[index] as Partial<TypedArgument> | null | undefined;
      const typed = typeof extra === 'object' ? extra?.[VARIADIC] : undefined;
      if (typed) values[index] = extra?.value;
      const parameter = typed ?? ANY_POINTER;
      let longer = list.longer.get(parameter);
      if (!longer) {
        if (lists === MOST_LISTS || list.extras.length === MOST_EXTRAS) return callee.callWithChecks(args);
        lists++;
        longer = new TypeList([...list.extras, parameter]);
        list.longer.set(parameter, longer);
      }
      list = longer;
    }
    if (list.call === undefined) list.call = compileList(callee, list.extras) ?? null;
    return list.call ? list.call(...values) : callee.callWithChecks(args);
  };
}
