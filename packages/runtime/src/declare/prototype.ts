// Reads the short form of a function's declaration.
import type { SignatureSpec } from '../abi/descriptors.js';
import { DECLARATION, type Keyword, PROTOTYPE, STRING_RESULT } from '../abi/prototype.js';
import type { Declaration } from '../calls/binding.js';
import { FunctionType } from '../calls/function-type.js';
import type { Library } from '../loading/library.js';
import type { Address } from '../memory/address.js';
import { pointerTo } from '../types/derived.js';
import * as primitives from '../types/primitives.js';
import { locateFunction } from './sources.js';
import { nonnull, string } from './types.js';

const KEYWORDS: ReadonlyMap<string, unknown> = new Map<Keyword, unknown>([
  ['void', primitives.void_],
  ['_Bool', primitives.bool],
  ['char', primitives.char],
  ['signed char', primitives.schar],
  ['unsigned char', primitives.uchar],
  ['short', primitives.short],
  ['unsigned short', primitives.ushort],
  ['int', primitives.int],
  ['unsigned int', primitives.uint],
  ['long', primitives.long],
  ['unsigned long', primitives.ulong],
  ['long long', primitives.longlong],
  ['unsigned long long', primitives.ulonglong],
  ['float', primitives.float],
  ['double', primitives.double],
]);

/** This alone runs at import. */
export function nameIn(text: string): string {
  const end = text.indexOf('(');
  return text.slice(Math.max(text.lastIndexOf(' ', end), text.lastIndexOf('*', end)) + 1, end);
}

function signatureOf(text: string, types: readonly unknown[]): SignatureSpec {
  const named = new Map<string, unknown>();
  const typeNamed = (name: string): unknown => {
    if (!KEYWORDS.has(name) && !named.has(name)) named.set(name, types[named.size]);
    return KEYWORDS.get(name) ?? named.get(name);
  };
  const read = (declaration: string): [name: string, type: unknown] => {
    const [, firstConst = '', base = '', stars, isNonnull, name = ''] = DECLARATION.exec(declaration) ?? [];
    // What stands before a star says whether that pointer's target is const.
    const qualifiers = `${firstConst}${stars}`.split('*').slice(0, -1);
    const type = qualifiers.reduce((target, qualifier) => pointerTo(target, !qualifier), typeNamed(base));
    return [name, isNonnull ? nonnull(type) : type];
  };
  const [, head = '', list] = PROTOTYPE.exec(text) ?? [];
  const parameters = list ? list.split(', ') : [];
  const variadic = parameters.at(-1) === '...';
  return [
    STRING_RESULT.test(head) ? string : read(head)[1],
    Object.fromEntries(parameters.slice(0, variadic ? -1 : undefined).map(read)),
    { variadic },
  ];
}

export class Prototype implements Declaration {
  readonly #library: Library;
  readonly #text: string;
  readonly #types: readonly unknown[];
  #type: FunctionType | undefined;

  constructor(library: Library, text: string, types: readonly unknown[]) {
    this.#library = library;
    this.#text = text;
    this.#types = types;
  }

  type(): FunctionType {
    this.#type ??= new FunctionType(nameIn(this.#text), () => signatureOf(this.#text, this.#types));
    return this.#type;
  }

  locate(): Address {
    const [, , , symbol, uses] = PROTOTYPE.exec(this.#text) ?? [];
    return locateFunction(this.#library, nameIn(this.#text), { symbol, uses: uses?.split(', ') });
  }
}
