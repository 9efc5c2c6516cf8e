// Finds what a rule's `free` or `message` calls: a function that takes the value, or code that adapts to one.
import type { Callee, FailureRule, Operand } from '../../model/contract.js';
import type { Type } from '../../model/types.js';
import { inputsOf, isExpression } from './expressions.js';
import type { Operands } from './operands.js';
import type { Referents } from './referents.js';
import { positionIn, type Subject } from './subjects.js';
import { Unsuited } from './unsuited.js';

type Message = NonNullable<FailureRule['message']>;

/** The field of an error's record that holds its text. */
export const MESSAGE_FIELD = /^(?:err(?:or)?_?)?(?:message|msg|text)$/i;

/** The one argument that a call of it takes, where that is all it needs. A method's is its object. */
function onlyInput({ self, parameters, required }: Subject): Operand | undefined {
  if (self) return required === 0 ? self : undefined;
  return required <= 1 ? parameters[0]?.type : undefined;
}

export class Callees {
  readonly #is: Operands;
  readonly #referents: Referents;
  readonly #subject: Subject;

  constructor(operands: Operands, referents: Referents, subject: Subject) {
    this.#is = operands;
    this.#referents = referents;
    this.#subject = subject;
  }

  destructor(name: string, owned: Operand): Callee {
    const compiled = (text: string): Callee => {
      if (owned.kind !== 'c') throw new Unsuited('only a function can free a C++ object');
      return this.#referents.expression({ role: 'free', text, input: this.#mutable(owned.type) });
    };
    const form = this.#formOf(name);
    if (form === 'variable') return compiled(`${name}($)`);
    if (form === 'expression') {
      if (inputsOf(name).join() !== '' || inputsOf(name).length === 0)
        throw new Unsuited(`${name} cannot free it: it must use $, and no other argument`);
      return compiled(name);
    }
    const candidates = this.#referents.functions(name, this.#subject);
    const takes = (wanted: Operand | undefined): boolean =>
      wanted !== undefined &&
      (this.#passes(owned, wanted) || this.#isSameInteger(owned, wanted)) &&
      !(wanted.kind === 'object' && wanted.by === 'value');
    const destructor = candidates.find((candidate) => takes(onlyInput(candidate)));
    if (destructor?.callee) return destructor.callee;
    // Some take the variable, to set it to null.
    const takesAddress = ({ kind, parameters: [only, other] }: Subject): boolean =>
      kind !== 'cpp' && only !== undefined && !other && takes(this.#is.written(only.type));
    if (owned.kind === 'c' && candidates.some(takesAddress)) return compiled(`${name}(&$)`);
    const spelling =
      owned.kind === 'c'
        ? this.#is.catalog.spell(owned.type)
        : 'class' in owned
          ? `${owned.class} *`
          : undefined;
    throw new Unsuited(`${name} cannot free it, as it does not take one ${spelling ?? 'such pointer'}`);
  }

  message(name: string): Message {
    const form = this.#formOf(name);
    if (form !== 'function') return this.#compiledMessage(name);
    const candidates = this.#referents.functions(name, this.#subject);
    const [only] = candidates.length === 1 && candidates[0]?.kind !== 'cpp' ? candidates : [];
    if (only && this.#fillsBuffer(only)) {
      const call = `${name}($, (${this.#spellAt(only, 1)})ffipkg_buffer, sizeof ffipkg_buffer)`;
      // Such a function may give other text than it writes, as GNU's strerror_r does.
      const text = this.#is.pointsToCharacters(only.result) ? call : `${call}, ffipkg_buffer`;
      const buffer = 'static __thread char ffipkg_buffer[1024]; ffipkg_buffer[0] = 0;';
      return this.#compiledMessage(`__extension__ ({ ${buffer} (const char *)(${text}); })`);
    }
    const message = this.#plainMessage(name, candidates);
    const field = only && this.#messageField(only.result);
    if (!field) return message;
    const { argument } = message;
    const input = argument === null ? '' : typeof argument === 'number' ? `$${argument + 1}` : '$';
    return this.#compiledMessage(`${name}(${input})->${field}`);
  }

  #formOf(name: string): 'function' | 'variable' | 'expression' {
    return this.#referents.kindOf(name) ?? (isExpression(name) ? 'expression' : 'function');
  }

  #spellAt({ parameters }: Subject, position: number): string {
    const type = parameters[position]?.type;
    return (type?.kind === 'c' && this.#is.catalog.spell(type.type)) || 'char *';
  }

  /** A destructor takes what is not `const`, even where a result is. */
  #mutable(type: Type): Type {
    if (type.kind !== 'pointer') return type;
    const { const: _, ...target } = type.target;
    return { ...type, target };
  }

  #fillsBuffer({ parameters }: Subject): boolean {
    const [code, buffer, size] = parameters.map(({ type }) => type);
    if (!code || !buffer || !size || parameters.length !== 3) return false;
    const is = this.#is;
    return is.isInteger(code) && is.isInteger(size) && is.pointsToCharacters(buffer) && !!is.written(buffer);
  }

  #messageField(result: Operand): string | undefined {
    const record = this.#is.resolve(this.#is.pointee(result));
    if (record?.kind !== 'record') return undefined;
    return this.#is.catalog
      .record(record.id)
      .fields.find(
        ({ name, type }) => MESSAGE_FIELD.test(name) && this.#is.pointsToCharacters({ kind: 'c', type }),
      )?.name;
  }

  #compiledMessage(text: string): Message {
    const [input, other] = inputsOf(text);
    if (other !== undefined) throw new Unsuited(`${text} may use the result or one argument, and uses more`);
    const compiled = (operand?: Operand): Callee => {
      if (operand && (operand.kind !== 'c' || this.#is.resolve(operand)?.kind === 'void'))
        throw new Unsuited(`$${input} in a message must have one of C's types`);
      return this.#referents.expression({ role: 'message', text, input: operand?.type });
    };
    if (input === undefined) return { describe: compiled(), argument: null };
    if (input === '') return { describe: compiled(this.#subject.result) };
    const argument = positionIn(this.#subject, input);
    const type = this.#subject.parameters[argument]?.type as Operand;
    // Of an out-parameter, the runtime passes what came out.
    const received = this.#is.written(type);
    return { describe: compiled(received && this.#is.isPlainPointer(received) ? received : type), argument };
  }

  #plainMessage(name: string, functions: readonly Subject[]): Message {
    const { result, parameters, self } = this.#subject;
    const is = this.#is;
    const describers = functions.flatMap((candidate) => {
      const { callee } = candidate;
      if (!callee || !(candidate.result.kind === 'text' || is.pointee(candidate.result))) return [];
      // A number would not choose the overload that its type does.
      const describe: Callee =
        callee.kind === 'function' || callee.kind === 'static' ? { ...callee, kind: 'overload' } : callee;
      return { candidate, describe };
    });
    const candidates = describers.flatMap(({ candidate, describe }) => {
      const input = onlyInput(candidate);
      return input ? { input, describe } : [];
    });
    const ofResult = candidates.filter(({ input }) => is.isInteger(input) && is.isInteger(result));
    const nearest = ofResult.toSorted(
      (a, b) => this.#distance(result, a.input) - this.#distance(result, b.input),
    )[0];
    if (nearest) return { describe: nearest.describe };
    for (const { input, describe } of candidates) {
      if (self?.kind === 'object' && this.#passes({ ...self, isConst: false }, input))
        return { describe, argument: 'this' };
      const argument = parameters.findIndex(({ type }) =>
        [type, is.pointee(type)].some((each) => each && this.#passes(each, input)),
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
    const [from, to] = [this.#is.resolve(given), this.#is.resolve(wanted)];
    if (to?.kind === 'enum') return from?.kind === 'enum' && from.id === to.id ? 0 : 3;
    if (to?.kind !== 'scalar') return 3;
    return from?.kind === 'scalar' && from.name === to.name ? 0 : to.name === 'int' ? 1 : 2;
  }

  #isSameInteger(given: Operand, wanted: Operand): boolean {
    const [from, to] = [this.#is.resolve(given), this.#is.resolve(wanted)];
    return (
      this.#is.isInteger(given) && from?.kind === 'scalar' && to?.kind === 'scalar' && from.name === to.name
    );
  }

  #passes(given: Operand, wanted: Operand): boolean {
    const is = this.#is;
    const to = is.resolve(is.pointee(wanted));
    if (given.kind === 'object') {
      if (wanted.kind !== 'object') return to?.kind === 'void';
      const fits =
        wanted.by !== 'smart pointer' && (!given.isConst || wanted.isConst || wanted.by === 'value');
      return fits && this.#referents.isA(given.class, wanted.class);
    }
    const from = is.resolve(is.pointee(given));
    if (!from || !to) return false;
    if (to.kind === 'void') return true;
    return to.kind === 'record'
      ? from.kind === 'record' && from.id === to.id
      : from.kind === to.kind && is.catalog.sizeOf(from) === is.catalog.sizeOf(to);
  }
}
