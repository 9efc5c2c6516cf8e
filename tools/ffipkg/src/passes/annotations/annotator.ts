// Turns the parts of an annotation into rules for one function, or says why they do not suit it.
import type { Argument, FailureRule, Operand, Rules } from '../../model/contract.js';
import type { Parameter } from '../../model/types.js';
import type { FailureAnnotation, ParameterAnnotation, ResultAnnotation } from '../../recipe/annotations.js';
import { Callees } from './callees.js';
import type { Operands } from './operands.js';
import type { Referents } from './referents.js';
import { positionIn, type Subject } from './subjects.js';
import type { TypeRules } from './types.js';
import { Unsuited } from './unsuited.js';

/** What holds for all the functions of one run of the rules. */
export interface Context {
  readonly operands: Operands;
  readonly types: TypeRules;
  /** `beside`: the root of a package with `/api`, which passes over what only the rule files can complete. */
  readonly view: 'root' | 'beside' | 'api';
}

export class Annotator {
  readonly #context: Context;
  readonly #is: Operands;
  readonly #referents: Referents;
  readonly #subject: Subject;
  readonly #callees: Callees;

  constructor(context: Context, referents: Referents, subject: Subject) {
    this.#context = context;
    this.#is = context.operands;
    this.#referents = referents;
    this.#subject = subject;
    this.#callees = new Callees(context.operands, referents, subject);
  }

  position(nameOrNumber: string): number {
    return positionIn(this.#subject, nameOrNumber);
  }

  /** A key that is present and undefined withdraws an earlier rule. */
  parameter(position: number, annotation: ParameterAnnotation): Rules {
    const is = this.#is;
    const { name, type } = this.#subject.parameters[position] as Parameter<Operand>;
    const what = `parameter '${name || position + 1}'`;
    const { length, kept, free, releasedBy, out, value, userData, string, boolean } = annotation;
    if (length && !is.isPlainPointer(type) && type.kind !== 'objects')
      throw new Unsuited(`${what} is not a pointer`);
    if (kept !== undefined && !is.isHandedOver(type)) throw new Unsuited(`${what} is not a pointer`);
    const written = is.written(type);
    const isHandle = written && (is.isPlainPointer(written) || is.isInteger(written));
    const received = isHandle && !is.pointsToCharacters(type) ? written : undefined;
    // Of a record that `/api` provides, `free` releases what C has put in it.
    const isFilled = this.#context.view === 'api' && is.resolve(written)?.kind === 'record';
    if (free !== undefined && !received && !isFilled)
      throw new Unsuited(`${what} is not an out-parameter: "free" needs a pointer to a pointer`);
    if (out && !written && type.kind !== 'object' && type.kind !== 'pointer')
      throw new Unsuited(`${what} cannot be "out": it does not point to a value that can be written`);
    if (string && !is.pointsToCharacters(received ?? type))
      throw new Unsuited(`${what} is not a pointer to characters`);
    if (boolean && !is.isInteger(written ?? type)) throw new Unsuited(`${what} is not an integer`);
    const isInput = annotation.owned !== undefined && type.kind === 'c' && !received;
    if (isInput && annotation.owned && !is.isPlainPointer(type) && !is.isInteger(type))
      throw new Unsuited(`${what} is not a pointer`);
    return {
      ...this.#common(
        isInput ? { ...annotation, owned: undefined } : annotation,
        type,
        received ?? type,
        what,
      ),
      ...(isInput && { consumed: annotation.owned || undefined }),
      ...(length !== undefined && this.#length(length)),
      ...(kept !== undefined && { kept }),
      ...(releasedBy !== undefined && {
        kept: false,
        releasedBy: this.#callback('releasedBy', releasedBy, position, what),
      }),
      ...(out !== undefined && { out }),
      ...(string !== undefined && { string }),
      ...(value !== undefined && { value: this.#value(value, type, what) }),
      ...(userData !== undefined && {
        userData: userData === false ? undefined : this.#callback('userData', userData, position, what),
      }),
    };
  }

  /** The position of the parameter that `key` ties to the one at `from`. */
  #callback(key: 'releasedBy' | 'userData', name: string, from: number, what: string): number {
    const position = this.position(name);
    const pointeeAt = (index: number): string | undefined => this.#is.pointsTo(this.#typeAt(index));
    if (pointeeAt(from) === undefined) throw new Unsuited(`${what} is not a pointer to a C type`);
    if (key === 'userData' && pointeeAt(from) !== 'void') throw new Unsuited(`${what} is not a void *`);
    if (position === from || pointeeAt(position) !== 'function')
      throw new Unsuited(`"${key}" must name another parameter that takes a function, and '${name}' is none`);
    return position;
  }

  #value(value: number | string | null | false, type: Operand, what: string): Rules['value'] {
    if (value === false) return undefined;
    const given =
      value === null ? 'pointer' : typeof value === 'number' ? 'integer' : this.#referents.valueKind(value);
    const isNumber = this.#is.resolve(type)?.kind === 'scalar' || this.#is.isInteger(type);
    if (given === 'pointer' ? !this.#is.isPlainPointer(type) : !isNumber)
      throw new Unsuited(
        `${what} cannot always be ${value}, which is ${given === 'pointer' ? 'a pointer' : 'a number'}`,
      );
    return typeof value === 'number' ? BigInt(value) : value;
  }

  result(annotation: ResultAnnotation): Rules {
    const is = this.#is;
    const { result } = this.#subject;
    const { string, free, length, boolean } = annotation;
    if ((length || (free !== undefined && !is.isInteger(result))) && !is.isPlainPointer(result))
      throw new Unsuited('the result is not a pointer');
    if (string && !is.pointsToCharacters(result))
      throw new Unsuited('the result is not a pointer to characters');
    if (boolean && !is.isInteger(result)) throw new Unsuited('the result is not an integer');
    return {
      ...this.#common(annotation, result, result, 'the result'),
      ...(string !== undefined && result.kind === 'c' && { string }),
      ...(length !== undefined && this.#length(length)),
    };
  }

  throws({ when, errno = false, message }: FailureAnnotation): FailureRule {
    const is = this.#is;
    const { result } = this.#subject;
    const isNullable = is.isPlainPointer(result) || result.kind === 'pointer' || is.isSmartPointer(result);
    if (when === 'null' && !isNullable) throw new Unsuited('the result is not a pointer');
    if (when !== 'null' && !is.isInteger(result)) throw new Unsuited('the result is not an integer');
    const value = (each: number | string): bigint =>
      typeof each === 'number' ? BigInt(each) : this.#referents.constant(each, this.#subject);
    return {
      when: typeof when === 'string' ? when : { unless: when.unless.map(value) },
      errno,
      ...(message !== undefined && { message: this.#callees.message(message) }),
    };
  }

  /** `owned` is the value that `free` would get. */
  #common(annotation: ResultAnnotation, type: Operand, owned: Operand, what: string): Rules {
    const is = this.#is;
    const { nonnull, enum: members, free, parent, owned: isOwned, boolean, name } = annotation;
    const isOfClass = type.kind === 'object' || type.kind === 'objects';
    if (isOwned && type.kind === 'object' && type.by !== 'pointer')
      throw new Unsuited(`${what} is not a plain pointer, so its type says who owns it`);
    if (nonnull !== undefined && !is.isHandedOver(type) && type.kind !== 'pointer')
      throw new Unsuited(`${what} is not a pointer`);
    if (members !== undefined && !is.isInteger(type)) throw new Unsuited(`${what} is not an integer`);
    if (parent && free === undefined && !isOwned && !isOfClass && this.#context.view === 'root')
      throw new Unsuited(`${what} has a "parent" but no "free"`);
    return {
      ...(parent !== undefined && { parent: parent === false ? undefined : this.#parent(parent) }),
      ...(nonnull !== undefined && { nonnull }),
      ...(members !== undefined && { members: this.#referents.members(members, this.#subject) }),
      ...(isOwned === false && { free: undefined }),
      ...(isOwned && free === undefined && { free: isOfClass ? 'delete' : this.#freeOfType(owned, what) }),
      ...(free !== undefined && { free: this.#callees.destructor(free, owned) }),
      ...(boolean !== undefined && { boolean }),
      ...(name !== undefined && { name }),
    };
  }

  #freeOfType(owned: Operand, what: string): Rules['free'] {
    const free = owned.kind === 'c' ? this.#context.types.of(owned.type)?.free : undefined;
    if (free || this.#context.view === 'beside') return free;
    const spelling = owned.kind === 'c' && this.#is.catalog.spell(owned.type);
    throw new Unsuited(
      `${what} is "owned", and no entry of "types" has a "free" for ${spelling || 'its type'}. Add one, or name the function here with "free"`,
    );
  }

  #parent(name: string): Argument {
    const { self, selfName } = this.#subject;
    if (self && (name === 'this' || name === selfName || (selfName !== undefined && name === '1')))
      return 'this';
    const position = this.position(name);
    const type = this.#typeAt(position);
    // Beside `/api`, a rule file may say that an integer is a handle.
    const mayBeHandle =
      type.kind === 'c' && (this.#context.view === 'beside' || this.#context.types.of(type.type)?.free);
    if (this.#is.isHandedOver(type) || mayBeHandle) return position;
    throw new Unsuited(`the parent '${name}' is not a pointer`);
  }

  #length(name: string | false): Rules {
    if (name === false) return { length: undefined, defaultLength: undefined };
    const position = this.position(name);
    const type = this.#typeAt(position);
    const defaultLength = this.#is.isInteger(type)
      ? this.#subject.parameters[position]?.defaultValue
      : undefined;
    if (this.#is.isInteger(this.#is.pointee(type) ?? type)) return { length: position, defaultLength };
    throw new Unsuited(`the length '${name}' is neither an integer nor a pointer to one`);
  }

  #typeAt(position: number): Operand {
    return this.#subject.parameters[position]?.type as Operand;
  }
}
