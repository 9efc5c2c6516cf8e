// Finds the functions that describe a failure, and which of them suits a call.
import { MESSAGE_FIELD } from '../passes/annotations/callees.js';
import type { Guesses } from './guesses.js';
import type { Library, Routine, Value } from './library.js';
import { isErrorName } from './outputs.js';

/** Of a name's words, run together. The best first. */
const DESCRIBERS = [
  /(strerror|errmsg|errormessage|errormsg|lasterror|errorlast)$/,
  /(errstr|errorstr|errorstring|errortext|errtostring|errortostring|geterror|statustostring|statusstring|errordescription)$/,
  /(error|errorname|errname)$/,
];

/** One with a longer name describes the plain `int`s of only a part of the library. */
const MOST_WORDS = 4;

export class Messages {
  readonly #library: Library;
  readonly #guesses: Guesses;
  /** The best first. */
  readonly #describers: readonly Routine[];

  constructor(library: Library, guesses: Guesses) {
    this.#library = library;
    this.#guesses = guesses;
    const candidates = library.routines.filter((routine) => this.#describes(routine));
    this.#describers = DESCRIBERS.flatMap((pattern) =>
      candidates
        .filter(({ words }) => pattern.test(words.join('')))
        .sort((one, other) => one.name.length - other.name.length),
    );
  }

  #describes({ inputs, result, item }: Routine): boolean {
    const { canCompile } = this.#library;
    const [code, buffer, size] = inputs;
    if (
      item.type.variadic ||
      item.field !== undefined ||
      item.deprecated !== undefined ||
      item.name.startsWith('_')
    )
      return false;
    if (inputs.length === 3)
      return (
        canCompile &&
        !!code?.isInteger &&
        !!buffer?.isCharacters &&
        !buffer.pointee?.const &&
        !!size?.isInteger
      );
    return (
      inputs.length <= 1 &&
      (result.isCharacters || (canCompile && this.#messageField(result.pointee) !== undefined))
    );
  }

  #messageField(record: Value['pointee']): string | undefined {
    if (record?.kind !== 'record') return undefined;
    return this.#library.catalog
      .record(record.id)
      .fields.find(({ name, type }) => MESSAGE_FIELD.test(name) && this.#library.value(type).isCharacters)
      ?.name;
  }

  #typeName({ type }: Value): string {
    const resolved = this.#library.catalog.resolve(type);
    return type.kind === 'typedef' ? type.name : resolved.kind === 'enum' ? resolved.id : 'int';
  }

  /** One that takes a status of this type. */
  ofCode(status: Value): string | undefined {
    return this.#describers.find(
      ({ inputs: [code], words }) =>
        code?.isInteger &&
        this.#typeName(code) === this.#typeName(status) &&
        (this.#typeName(status) !== 'int' || words.length <= MOST_WORDS),
    )?.name;
  }

  get ofNothing(): string | undefined {
    return this.#describers.find(({ inputs }) => inputs.length === 0)?.name;
  }

  /** An error that comes out of the call says most, and then the object's own last error. */
  for(routine: Routine): string | undefined {
    const { inputs, result } = routine;
    const error = this.#guesses.outs(routine).find((each) => isErrorName(each) && each.inner);
    const field = error?.pointee && this.#messageField(this.#library.catalog.pointee(error.pointee));
    // The field's name is one of the few that MESSAGE_FIELD has, so this is no text of the header's.
    if (error && field && this.#library.canCompile) return `$${error.position + 1}->${field}`;
    const kinds = inputs
      .map((each) => each.kind ?? each.inner)
      .filter((kind) => kind && kind.form !== 'integer');
    const endsIt =
      inputs[0] !== undefined && this.#guesses.types.get(inputs[0].kind?.name ?? '')?.free === routine.name;
    const isSpent = endsIt || (inputs[0]?.kind !== undefined && this.#guesses.isOwned(routine, inputs[0]));
    const ofObject = isSpent
      ? undefined
      : this.#describers.find(({ inputs: [only] }) => only?.kind && kinds.includes(only.kind));
    return ofObject?.name ?? (result.isInteger ? this.ofCode(result) : undefined) ?? this.ofNothing;
  }
}
