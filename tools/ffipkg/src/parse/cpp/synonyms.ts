import type { Declared } from '../../model/declarations.js';
import type { Cursor } from '../libclang/abi.js';
import { CursorKind } from '../libclang/kinds.js';
import { isClass, isStandardName } from './cursors.js';
import type { Found } from './found.js';
import type { ClassReaders } from './members.js';

/** Reads the second names that `using` and namespace aliases give. */
export class SynonymReader {
  readonly #readers: ClassReaders;
  readonly #found: Found;
  readonly #isOfALibrary: (cursor: Cursor) => boolean;

  constructor(readers: ClassReaders, found: Found, isOfALibrary: (cursor: Cursor) => boolean) {
    this.#readers = readers;
    this.#found = found;
    this.#isOfALibrary = isOfALibrary;
  }

  /** `using detail::Thing` gives something of the library's a name in another namespace. */
  addUsing(using: Cursor): void {
    const { cursors, types, describe } = this.#readers;
    const declared = describe(using, cursors.qualifiedName(using));
    for (const target of cursors.usedBy(using).filter((each) => this.#isElsewhere(declared, each))) {
      const type = isClass(target) ? types.read(cursors.clang.type(target)) : undefined;
      const known = this.#found.functions.get(cursors.clang.canonical(target).a);
      // A class is bound for having this name, and a function joins the overloads of it.
      if (type?.kind === 'class') this.#found.aliases.set(declared.name, { ...declared, type });
      else if (known) this.#found.addOverload({ ...known, ...declared, callee: known.callee ?? known.name });
      else this.add(declared, target);
    }
  }

  /** Whether `target` is a library's, under a name other than this one. */
  #isElsewhere({ name }: Declared, target: Cursor): boolean {
    const original = this.#readers.cursors.qualifiedName(target);
    return original !== name && !isStandardName(original) && this.#isOfALibrary(target);
  }

  add(declared: Declared, target: Cursor): void {
    const { cursors } = this.#readers;
    const { clang } = cursors;
    if (!this.#isElsewhere(declared, target)) return;
    // An enumerator is a constant of the scope around its enum.
    const sibling = target.kind === CursorKind.Enumerator ? clang.semanticParent(target) : target;
    const name = cursors.qualifiedName(sibling, clang.name(target));
    this.#found.synonyms.set(declared.name, { ...declared, target: name });
  }
}
