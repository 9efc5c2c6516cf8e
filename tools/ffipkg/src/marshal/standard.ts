// The common part of the kinds that stand for a class of the standard library.
import type { CppType, StandardType } from '../model/cpp/declarations.js';
import { type Context, type Direction, type Kind, type Marshaller, refuse } from './marshaller.js';
import { readable } from './spelling.js';

export interface Match {
  readonly type: StandardType;
  readonly direction: Direction;
  readonly context: Context;
  /** The type's name in messages. */
  readonly name: string;
  /** The template argument at that position, which must be a type. */
  typeAt(position: number): CppType;
  /** The same, which must be an integer. */
  integerAt(position: number): bigint;
  /** The marshaller of the template argument at that position. */
  partAt(position: number): Marshaller;
}

/** The kind of the classes and templates with these names, which have no namespaces. */
export function standard(
  templates: readonly string[],
  marshal: (match: Match) => Marshaller | undefined,
): Kind {
  return (type, direction, context) => {
    if (type.kind !== 'standard' || !templates.includes(type.template)) return undefined;
    const typeAt = (position: number): CppType => {
      const argument = type.args[position];
      return argument && argument.kind !== 'value' ? argument : refuse(type);
    };
    const integerAt = (position: number): bigint => {
      const argument = type.args[position];
      return (argument?.kind === 'value' ? argument.integer : undefined) ?? refuse(type);
    };
    const partAt = (position: number): Marshaller =>
      context.of(typeAt(position), { ...direction, lasts: false, isNested: true });
    const name = readable({ ...type, const: false });
    return marshal({ type, direction, context, name, typeAt, integerAt, partAt });
  };
}
