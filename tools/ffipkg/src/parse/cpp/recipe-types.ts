// Finds the types and the templates that the recipe's `classes` names.
import type { CppRequest } from '../c/compile.js';
import type { Cursor } from '../libclang/abi.js';
import { TypeKind } from '../libclang/kinds.js';
import type { Cursors } from './cursors.js';
import type { Probes } from './probes.js';

export class RecipeTypes {
  readonly #cursors: Cursors;
  readonly #probes: Probes;
  readonly #request: CppRequest;
  readonly #smartPointers = new Map<string, string>();
  #converted: ReadonlyMap<string, string> | undefined;

  constructor(cursors: Cursors, probes: Probes, request: CppRequest) {
    this.#cursors = cursors;
    this.#probes = probes;
    this.#request = request;
  }

  /** From each name that stands for something to the spelling of that. */
  get found(): Map<string, string> {
    return new Map([...this.#conversions, ...this.#smartPointers]);
  }

  isConverted(spelling: string): boolean {
    for (const each of this.#conversions.values()) if (each === spelling) return true;
    return false;
  }

  /** The name of the template, if this class is an instantiation of a smart pointer. */
  smartPointerOf(declaration: Cursor): string | undefined {
    const { smartPointers = [] } = this.#request;
    if (smartPointers.length === 0 || !this.#cursors.patternOf(declaration)) return undefined;
    const name = this.#cursors.qualifiedName(declaration);
    if (!smartPointers.includes(name)) return undefined;
    this.#smartPointers.set(name, name);
    return name;
  }

  /** The compiler says what each stands for, since a name may be a typedef or leave out defaults. */
  get #conversions(): ReadonlyMap<string, string> {
    const cursors = this.#cursors;
    this.#converted ??= new Map(
      this.#request.converted?.flatMap((name) => {
        const type = this.#probes.type(name);
        const kind = type && cursors.clang.canonicalType(type).kind;
        return type && (kind === TypeKind.Record || kind === TypeKind.Enum)
          ? [[name, cursors.spell(type)] as const]
          : [];
      }),
    );
    return this.#converted;
  }
}
