// Turns the parts of an annotation into rules for one function, or says why they do not suit it.
import type { Catalog } from '../../model/catalog.js';
import type { Argument, Callee, FailureRule, Operand, Rules } from '../../model/contract.js';
import { isFloating, type Parameter, type Type } from '../../model/types.js';
import type { FailureAnnotation, ParameterAnnotation, ResultAnnotation } from '../../recipe/recipe.js';
import { nearest } from '../../support/nearest.js';
import type { Referents } from './referents.js';
import type { Subject } from './subjects.js';

/** An annotation that does not suit one function. Under a glob it may still suit others. */
export class Unsuited extends Error {}

const CHARACTERS: readonly string[] = ['char', 'schar', 'uchar'];

/** The one argument that a call of it takes, where that is all it needs. A method's is its object. */
function onlyInput({ self, parameters, required }: Subject): Operand | undefined {
  if (self) return required === 0 ? self : undefined;
  return required <= 1 ? parameters[0]?.type : undefined;
}

export class Annotator {
  readonly #catalog: Catalog;
  readonly #referents: Referents;
  readonly #subject: Subject;

  constructor(catalog: Catalog, referents: Referents, subject: Subject) {
    this.#catalog = catalog;
    this.#referents = referents;
    this.#subject = subject;
  }

  position(nameOrNumber: string): number {
    const { parameters, selfName } = this.#subject;
    const first = selfName === undefined ? 1 : 2;
    const names = parameters.map(({ name }, index) => name || String(index + 1));
    const position = /^\d+$/.test(nameOrNumber) ? Number(nameOrNumber) - first : names.indexOf(nameOrNumber);
    if (parameters[position]) return position;
    const near = nearest(nameOrNumber, names);
    throw new Unsuited(
      `it has no parameter '${nameOrNumber}'${near ? `; did you mean ${near}?` : '.'} It has: ${names.join(', ') || 'none'}`,
    );
  }

  parameter(position: number, annotation: ParameterAnnotation): Rules {
    const { name, type } = this.#subject.parameters[position] as Parameter<Operand>;
    const what = `parameter '${name || position + 1}'`;
    const { length, kept, free, releasedBy } = annotation;
    if (length !== undefined && !this.#isPlainPointer(type) && type.kind !== 'objects')
      throw new Unsuited(`${what} is not a pointer`);
    if (kept !== undefined && !this.#isHandedOver(type)) throw new Unsuited(`${what} is not a pointer`);
    const received = this.#received(type);
    if (free !== undefined && !received)
      throw new Unsuited(`${what} is not an out-parameter: "free" needs a pointer to a pointer`);
    return {
      ...this.#common(annotation, type, received ?? type, what),
      ...(length !== undefined && this.#length(length)),
      ...(kept !== undefined && { kept }),
      ...(releasedBy !== undefined && {
        kept: false,
        releasedBy: this.#releaser(releasedBy, position, what),
      }),
    };
  }

  #releaser(name: string, released: number, what: string): number {
    const position = this.position(name);
    const pointeeAt = (index: number): string | undefined => {
      const type = this.#typeAt(index);
      return type.kind === 'c' ? this.#catalog.pointee(type.type)?.kind : undefined;
    };
    if (pointeeAt(released) === undefined) throw new Unsuited(`${what} is not a pointer to a C type`);
    if (position === released || pointeeAt(position) !== 'function')
      throw new Unsuited(
        `"releasedBy" must name another parameter that takes a function, and '${name}' is none`,
      );
    return position;
  }

  result(annotation: ResultAnnotation): Rules {
    const { result } = this.#subject;
    const { string, free } = annotation;
    if (free !== undefined && !this.#isPlainPointer(result))
      throw new Unsuited('the result is not a pointer');
    if (string && !this.#pointsToCharacters(result))
      throw new Unsuited('the result is not a pointer to characters');
    return {
      ...this.#common(annotation, result, result, 'the result'),
      ...(string !== undefined && result.kind === 'c' && { string }),
    };
  }

  throws({ when, errno = false, message }: FailureAnnotation): FailureRule {
    const { result } = this.#subject;
    const isNullable =
      this.#isPlainPointer(result) || result.kind === 'pointer' || this.#isSmartPointer(result);
    if (when === 'null' && !isNullable) throw new Unsuited('the result is not a pointer');
    if (when !== 'null' && !this.#isInteger(result)) throw new Unsuited('the result is not an integer');
    const value = (each: number | string): bigint =>
      typeof each === 'number' ? BigInt(each) : this.#referents.constant(each, this.#subject);
    return {
      when: typeof when === 'string' ? when : { unless: when.unless.map(value) },
      errno,
      ...(message !== undefined && { message: this.#message(message) }),
    };
  }

  /** `owned` is the pointer that `free` would get. */
  #common(annotation: ResultAnnotation, type: Operand, owned: Operand, what: string): Rules {
    const { nonnull, enum: members, free, parent, owned: isDeleted } = annotation;
    const isOfClass = type.kind === 'object' || type.kind === 'objects';
    if (isDeleted && !isOfClass)
      throw new Unsuited('"owned" is for C++ objects; name the function that frees it with "free"');
    if (isDeleted && type.kind === 'object' && type.by !== 'pointer')
      throw new Unsuited(`${what} is not a plain pointer, so its type says who owns it`);
    if (nonnull !== undefined && !this.#isHandedOver(type) && type.kind !== 'pointer')
      throw new Unsuited(`${what} is not a pointer`);
    if (members !== undefined && !this.#isInteger(type)) throw new Unsuited(`${what} is not an integer`);
    if (parent !== undefined && free === undefined && !isOfClass)
      throw new Unsuited(`${what} has a "parent" but no "free"`);
    return {
      ...(parent !== undefined && { parent: this.#parent(parent) }),
      ...(nonnull !== undefined && { nonnull }),
      ...(members !== undefined && { members: this.#referents.members(members, this.#subject) }),
      ...(isDeleted && { free: 'delete' }),
      ...(free !== undefined && { free: this.#destructor(free, owned) }),
    };
  }

  #parent(name: string): Argument {
    const { self, selfName } = this.#subject;
    if (self && (name === 'this' || name === selfName || (selfName !== undefined && name === '1')))
      return 'this';
    const position = this.position(name);
    const type = this.#typeAt(position);
    if (this.#pointee(type) || type.kind === 'object') return position;
    throw new Unsuited(`the parent '${name}' is not a pointer`);
  }

  #length(name: string): Rules {
    const position = this.position(name);
    const type = this.#typeAt(position);
    const defaultLength = this.#isInteger(type)
      ? this.#subject.parameters[position]?.defaultValue
      : undefined;
    if (this.#isInteger(this.#pointee(type) ?? type)) return { length: position, defaultLength };
    throw new Unsuited(`the length '${name}' is neither an integer nor a pointer to one`);
  }

  #destructor(name: string, owned: Operand): Callee {
    const destructor = this.#referents.functions(name, this.#subject).find((candidate) => {
      const input = onlyInput(candidate);
      return input && this.#passes(owned, input) && !(input.kind === 'object' && input.by === 'value');
    });
    if (destructor?.callee) return destructor.callee;
    const spelling =
      owned.kind === 'c'
        ? this.#catalog.spell(owned.type)
        : 'class' in owned
          ? `${owned.class} *`
          : undefined;
    throw new Unsuited(`${name} cannot free it, as it does not take one ${spelling ?? 'such pointer'}`);
  }

  #message(name: string): NonNullable<FailureRule['message']> {
    const { result, parameters, self } = this.#subject;
    const describers = this.#referents.functions(name, this.#subject).flatMap((candidate) => {
      const { callee } = candidate;
      if (!callee || !(candidate.result.kind === 'text' || this.#pointee(candidate.result))) return [];
      // A number would not choose the overload that its type does.
      const describe: Callee =
        callee.kind === 'function' || callee.kind === 'static' ? { ...callee, kind: 'overload' } : callee;
      return { candidate, describe };
    });
    const candidates = describers.flatMap(({ candidate, describe }) => {
      const input = onlyInput(candidate);
      return input ? { input, describe } : [];
    });
    const ofResult = candidates.filter(({ input }) => this.#isInteger(input) && this.#isInteger(result));
    const nearest = ofResult.toSorted(
      (a, b) => this.#distance(result, a.input) - this.#distance(result, b.input),
    )[0];
    if (nearest) return { describe: nearest.describe };
    for (const { input, describe } of candidates) {
      if (self?.kind === 'object' && this.#passes({ ...self, isConst: false }, input))
        return { describe, argument: 'this' };
      const argument = parameters.findIndex(({ type }) =>
        [type, this.#pointee(type)].some((each) => each && this.#passes(each, input)),
      );
      if (argument >= 0) return { describe, argument };
    }
    const ofNothing = describers.find(({ candidate }) => !candidate.self && candidate.required === 0);
    if (ofNothing) return { describe: ofNothing.describe, argument: null };
    throw new Unsuited(
      `${name} cannot give the message: it must take the result or one of the arguments, or nothing, and return text`,
    );
  }

  /** How far one integer type is from another: not at all, a plain `int`, any other integer, another enum. */
  #distance(given: Operand, wanted: Operand): number {
    const [from, to] = [this.#resolve(given), this.#resolve(wanted)];
    if (to?.kind === 'enum') return from?.kind === 'enum' && from.id === to.id ? 0 : 3;
    if (to?.kind !== 'scalar') return 3;
    return from?.kind === 'scalar' && from.name === to.name ? 0 : to.name === 'int' ? 1 : 2;
  }

  #passes(given: Operand, wanted: Operand): boolean {
    const to = this.#resolve(this.#pointee(wanted));
    if (given.kind === 'object') {
      if (wanted.kind !== 'object') return to?.kind === 'void';
      const fits =
        wanted.by !== 'smart pointer' && (!given.isConst || wanted.isConst || wanted.by === 'value');
      return fits && this.#referents.isA(given.class, wanted.class);
    }
    const from = this.#resolve(this.#pointee(given));
    if (!from || !to) return false;
    if (to.kind === 'void') return true;
    return to.kind === 'record'
      ? from.kind === 'record' && from.id === to.id
      : from.kind === to.kind && this.#catalog.sizeOf(from) === this.#catalog.sizeOf(to);
  }

  #typeAt(position: number): Operand {
    return this.#subject.parameters[position]?.type as Operand;
  }

  #resolve(operand: Operand | undefined): Type | undefined {
    return operand?.kind === 'c' ? this.#catalog.resolve(operand.type) : undefined;
  }

  /** What a pointer to one of C's types, or to a pointer to an object, points to. */
  #pointee(operand: Operand): Operand | undefined {
    if (operand.kind === 'objects') return { ...operand, kind: 'object', by: 'pointer' };
    const type = operand.kind === 'c' ? this.#catalog.pointee(operand.type) : undefined;
    return type && { kind: 'c', type };
  }

  /** The pointer that comes out through an out-parameter. */
  #received(operand: Operand): Operand | undefined {
    const pointee = this.#pointee(operand);
    const type = this.#resolve(pointee);
    const isWritten =
      operand.kind === 'objects' ? operand.isWritten : type?.kind === 'pointer' && !type.const;
    return isWritten ? pointee : undefined;
  }

  #isPlainPointer(operand: Operand): boolean {
    return operand.kind === 'object' ? operand.by === 'pointer' : this.#resolve(operand)?.kind === 'pointer';
  }

  #isSmartPointer(operand: Operand): boolean {
    return operand.kind === 'object' && operand.by === 'smart pointer';
  }

  /** Whether the other side gets the address of the value itself. */
  #isHandedOver(operand: Operand): boolean {
    return operand.kind === 'object' || this.#pointee(operand) !== undefined;
  }

  #pointsToCharacters(operand: Operand): boolean {
    const type = this.#resolve(operand);
    if (type?.kind !== 'pointer') return false;
    const pointee = this.#catalog.resolve(type.target);
    return (
      this.#catalog.isWideCharacter(type.target) ||
      (pointee.kind === 'scalar' && CHARACTERS.includes(pointee.name))
    );
  }

  #isInteger(operand: Operand): boolean {
    const type = this.#resolve(operand);
    return type?.kind === 'enum' || (type?.kind === 'scalar' && !isFloating(type.name));
  }
}
