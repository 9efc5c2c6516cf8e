// Remembers which overload was chosen for arguments of each kind, since ranking costs many times what a call does.
import { INTEGER, REGION } from '../../abi/keys.js';
import { type CppObject, classOf } from '../objects/class-type.js';
import { isBeyondAscii } from './unicode.js';

const widthOf = (value: number): number =>
  value < 2 ** 7 ? 7 : value < 2 ** 8 ? 8 : value < 2 ** 15 ? 15 : value < 2 ** 16 ? 16 : 31;

/** What values have in common that every codec ranks alike. Nothing for a value that must be looked into. */
function kindOf(value: unknown): unknown {
  switch (typeof value) {
    case 'number':
      // The sign and the width say which integer types hold it.
      if (value === (value | 0)) return value < 0 ? -widthOf(~value) : widthOf(value);
      return Number.isInteger(value) ? undefined : 'fraction';
    case 'string':
      return value.includes('\0') ? undefined : isBeyondAscii(value) ? 'unicode' : 'string';
    case 'boolean':
      return 'boolean';
    case 'undefined':
      return 'undefined';
    case 'object': {
      if (value === null) return 'null';
      const type = classOf(value);
      // An enumerator of `/api`.
      if (!type && INTEGER in value && !(REGION in value)) return value;
      const view = type && (value as CppObject)[REGION].view;
      if (!view || Number.isNaN(view.origin)) return undefined;
      return view.readOnly ? type.asConst : type;
    }
    default:
      return undefined;
  }
}

/** The kinds of several numbers have too many combinations to keep them all. */
const MOST_NODES = 256;

/** A tree with a level for each argument. */
export class Choices<Choice> {
  chosen: Choice | undefined;
  #size = 0;
  readonly #next = new Map<unknown, Choices<Choice>>();

  /** Where the choice for these arguments is kept; nowhere, if it cannot be. */
  for(args: readonly unknown[]): Choices<Choice> | undefined {
    let node: Choices<Choice> = this;
    for (let index = 0; index < args.length; index++) {
      const kind = kindOf(args[index]);
      if (kind === undefined) return undefined;
      let next = node.#next.get(kind);
      if (!next) {
        if (this.#size === MOST_NODES) return undefined;
        this.#size++;
        next = new Choices();
        node.#next.set(kind, next);
      }
      node = next;
    }
    return node;
  }
}
