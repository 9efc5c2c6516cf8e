// An object of a class: by value, by pointer or by reference.
import type { ObjectOperand, Rules } from '../model/contract.js';
import type { CppClass, CppType } from '../model/cpp/declarations.js';
import {
  type Context,
  type Direction,
  entersCpp,
  isObject,
  type Kind,
  type Marshaller,
  orNull,
  type TsWriter,
  UnsupportedType,
} from './marshaller.js';
import { codecOf } from './spelling.js';

/** The runtime's codec. `temporary` is a reference for which C++ makes an object of whatever converts. */
type RuntimeCodec = 'pointer' | 'temporary' | 'value' | 'unique' | 'shared' | 'weak' | 'intrusive';

export function objectOf(
  { classes }: Context,
  target: CppType,
  by: ObjectOperand['by'],
  runtimeCodec: RuntimeCodec,
  codec: string,
): Marshaller {
  const name = target.spelling;
  const isConst = target.const === true;
  const { isTrivial, holdsPointers, hasDestructor } = classes.get(name) as CppClass;
  const converts = runtimeCodec === 'value' || runtimeCodec === 'temporary';
  const isNonnull = (rules: Rules): boolean => rules.nonnull ?? (by === 'value' || by === 'reference');

  const input = (ts: TsWriter, rules: Rules): string => {
    const object = `$cpp.${isConst ? 'Const' : 'Mutable'}Object<${ts.literal(name)}>`;
    const or = (suffix: '$Fields' | '$In'): string =>
      ts.converts ? `${object} | ${ts.object(name, suffix)}` : object;
    if (converts) return or('$In');
    if (by !== 'pointer' || rules.free === 'delete') return object;
    const elements = isTrivial ? ` | readonly (${isConst ? or('$In') : object})[]` : '';
    return (isConst ? or('$Fields') : object) + elements;
  };
  return {
    codec,
    header: 'object.hpp',
    operand: { kind: 'object', class: name, isConst: isConst && by !== 'value', by },
    isView: runtimeCodec === 'pointer' || (by === 'value' && holdsPointers && !hasDestructor),
    canBeStated: true,
    descriptor(js, rules) {
      const isDeleted = rules.free === 'delete';
      const rest = {
        ...rules,
        nonnull: isNonnull(rules) && !converts,
        free: isDeleted ? undefined : rules.free,
      };
      // Without this flag, the runtime takes a pointer that is never null for a reference.
      const elements = by === 'pointer' && rest.nonnull && !isDeleted;
      return js.call(
        isDeleted ? 'owned' : runtimeCodec,
        js.class(name),
        js.rules(rest, { const: isConst, elements }),
      );
    },
    value: (ts, rules) =>
      orNull(ts.object(name, isConst && by !== 'value' ? '$Const' : ''), isNonnull(rules)),
    input: (ts, rules) => orNull(input(ts, rules), isNonnull(rules)),
  };
}

export function destructible({ classes }: Context, { spelling }: CppType): CppClass {
  const declaration = classes.get(spelling) as CppClass;
  if (declaration.destructor === 'public') return declaration;
  throw new UnsupportedType(`${spelling} has no public destructor`);
}

function byValue(type: CppType, { isLent }: Direction, context: Context): Marshaller {
  const { isCopyable } = destructible(context, type);
  if (isLent && !isCopyable) throw new UnsupportedType(`${type.spelling} cannot be copied`);
  const codec = codecOf(isCopyable ? 'object' : 'moved_object', type.spelling);
  return {
    ...objectOf(context, { ...type, const: isCopyable }, 'value', 'value', codec),
    // With no codec between, a result is made in its place, and need not be movable.
    put: (slot, expression) => `ffipkg::set(${slot}, new ${type.spelling}(${expression}))`,
  };
}

export const object: Kind = (type, direction, context) => {
  if (isObject(context, type)) return byValue(type, direction, context);
  if (!('target' in type) || !isObject(context, type.target)) return undefined;
  const { target, spelling } = type;
  if (type.kind === 'pointer')
    return objectOf(context, target, 'pointer', 'pointer', codecOf('scalar', spelling));
  const converts = entersCpp(direction) && (target.const || type.kind === 'rvalue');
  return objectOf(
    context,
    target,
    'reference',
    converts ? 'temporary' : 'pointer',
    codecOf('reference', spelling),
  );
};
