// Finds among the headers what the `use` files instantiate, and binds it.
import { basename } from 'node:path';
import { type CppClass, RECIPE_LOCATION } from '../../../model/cpp/declarations.js';
import { isOperator, isSpellable, lastName, readableName, scopeOf } from '../../../model/cpp/names.js';
import type { SourceLocation } from '../../../model/declarations.js';
import { unique } from '../../../support/lists.js';
import type { Cursor } from '../../libclang/abi.js';
import { CursorKind } from '../../libclang/kinds.js';
import type { Found } from '../found.js';
import type { InstanceReader } from '../instances.js';
import type { ClassReaders } from '../members.js';
import type { Call } from '../probes.js';
import type { Members } from './budget.js';
import type { Collector } from './collector.js';
import { withArguments } from './trials.js';
import type { UsedFunction, Uses } from './use-files.js';

const IN_RECIPE: SourceLocation = { file: RECIPE_LOCATION, line: 0 };
const MISSES_SHOWN = 5;

/** The members that a class which is bound only in part has only if a file uses them. */
const OPTIONAL_MEMBERS: ReadonlySet<number> = new Set([
  ...[CursorKind.Method, CursorKind.Using, CursorKind.Variable, CursorKind.Friend],
  ...[CursorKind.Typedef, CursorKind.TypeAlias, CursorKind.Enum, CursorKind.AliasTemplate],
  ...[CursorKind.Class, CursorKind.Struct, CursorKind.ClassTemplate],
]);

export class UsedReader {
  readonly #readers: ClassReaders;
  readonly #found: Found;
  readonly #collector: Collector;
  readonly #instances: InstanceReader;
  readonly #uses: Uses;
  readonly #misses: string[] = [];

  constructor(
    readers: ClassReaders,
    found: Found,
    collector: Collector,
    instances: InstanceReader,
    uses: Uses,
  ) {
    this.#readers = readers;
    this.#found = found;
    this.#collector = collector;
    this.#instances = instances;
    this.#uses = uses;
  }

  get warnings(): string[] {
    const misses = unique(this.#misses);
    if (misses.length === 0) return [];
    const list = `${misses.slice(0, MISSES_SHOWN).join('; ')}${misses.length > MISSES_SHOWN ? '; and more' : ''}`;
    return [`Some of what the "use" files instantiate is not bound, and report.json says why: ${list}.`];
  }

  /** Whether an instantiation has this member of its template. */
  needs(owner: string, member: Cursor, members: Members): boolean {
    const { clang } = this.#readers.cursors;
    if (members === 'all') return true;
    if (member.kind === CursorKind.FunctionTemplate)
      return clang.templateKind(member) === CursorKind.Constructor;
    if (!OPTIONAL_MEMBERS.has(member.kind) || clang.isVirtual(member)) return true;
    const isInline =
      member.kind === CursorKind.Using ||
      (member.kind === CursorKind.Method && clang.definition(member).a === member.a);
    return (members === 'inline' && isInline) || this.#uses.members.has(`${owner}::${clang.name(member)}`);
  }

  notePartial({ name, place }: CppClass, members: Members): void {
    if (members === 'all') return;
    const which = members === 'inline' ? 'the methods that are defined within it, and those' : 'the members';
    const problem = `it would have hundreds of methods, so it has only ${which} that "use" files call`;
    const lack = [
      problem,
      `call more of them in a file for --use, or name the class in the recipe's "instantiate"`,
    ] as const;
    this.#found.templates.set(name, { name, place, example: undefined, lack });
  }

  read(): void {
    const { cursors, probes, types } = this.#readers;
    const { clang } = cursors;
    const classes = [...this.#uses.classes].flatMap(([name, { isDeclared, place }]) => {
      const type = isSpellable(name) ? probes.type(name) : undefined;
      if (!type) return this.#miss(name, place) ?? [];
      const canonical = clang.canonicalType(type);
      this.#collector.grantUsed(cursors.spell(canonical), clang.typeDeclaration(canonical), isDeclared);
      return [[canonical, isDeclared] as const];
    });
    // Each is asked for as a member's result would be, which leaves its grant as it is.
    this.#collector.as({ demand: undefined, isFirstCome: false }, () => {
      for (const [type, isDeclared] of classes) {
        const read = types.read(type);
        if (isDeclared && read.kind === 'class')
          this.#found.aliases.set(read.spelling, { name: read.spelling, place: IN_RECIPE, type: read });
      }
      for (const used of this.#uses.functions.values()) this.#readFunction(used);
    });
  }

  #miss(name: string, { file, line }: SourceLocation): undefined {
    const readable = readableName(name);
    this.#misses.push(readable.length > 80 ? `${readable.slice(0, 80)}…` : readable);
    const problem = `${basename(file)}:${line} instantiates it, but with a lambda or a type of that file's own, or from a header that the recipe does not name`;
    const lack = [
      problem,
      'name that header too, or pass a std::function or a type of the library there',
    ] as const;
    this.#found.templates.set(`${name} in use`, {
      name: readable,
      place: IN_RECIPE,
      example: undefined,
      lack,
    });
  }

  /** `count` says how many of the template's arguments the call states. */
  #call(used: UsedFunction, count: number, types: readonly string[]): (Call & { name: string }) | undefined {
    const { kind, name, object, templateArguments } = used;
    const plain = kind === 'friend' || object ? lastName(name) : `::${name}`;
    const callee =
      kind === 'constructor'
        ? `::${scopeOf(name)}`
        : kind === 'conversion'
          ? `operator ${templateArguments[0]}`
          : count > 0
            ? withArguments(plain, templateArguments.slice(0, count))
            : plain;
    if (![callee, object ?? '', ...types].every(isSpellable)) return undefined;
    const call = this.#readers.probes.callOf({ callee, object, types });
    return (
      call && { ...call, name: count > 0 ? withArguments(name, templateArguments.slice(0, count)) : name }
    );
  }

  #readFunction(used: UsedFunction): void {
    const { cursors } = this.#readers;
    const { kind, name, parameters, values, templateArguments } = used;
    const canState = kind !== 'constructor' && kind !== 'conversion';
    const written = canState ? used.written : 0;
    const exactWith = (count: number) => {
      const call = this.#call(used, count, parameters);
      return call && cursors.spell(cursors.clang.type(call.callee)) === used.type ? call : undefined;
    };
    // A macro may hide the arguments that a call states.
    const [deduced, asWritten, inFull] = [0, written, canState ? templateArguments.length : 0].map(exactWith);
    const exact = asWritten ?? inFull;
    const byValue = values && this.#call(used, written, values);
    const takesLiteral = parameters.some((type) => /^const char ?\(&\)\[/.test(type));
    const calls = [byValue, byValue && takesLiteral ? undefined : exact].filter((call) => call !== undefined);
    if (calls.length === 0) this.#miss(canState ? withArguments(name, templateArguments) : name, used.place);
    for (const call of calls) {
      if (cursors.patternOf(call.callee)?.kind !== CursorKind.FunctionTemplate) continue;
      const isPlain = call.name === name || deduced?.callee.a === exact?.callee.a || isOperator(name);
      const own = kind === 'conversion' ? `${scopeOf(name)}::operator ${templateArguments[0]}` : call.name;
      const names = unique([readableName(own), ...(isPlain && canState ? [name] : [])]);
      const traits = {
        callee: canState ? call.name : undefined,
        place: IN_RECIPE,
        isFriend: kind === 'friend',
      };
      // The call by values may have made classes that the file itself does not.
      const demand = { purpose: 'recipe', steps: 1 } as const;
      this.#collector.as({ demand, isFirstCome: false }, () => {
        this.#instances.addInstance(call.callee, names, traits);
        this.#instances.addConversions(call);
      });
    }
  }
}
