// The templates that nothing instantiates. Some are tried, and the report lists the rest.
import { lastName } from '../../../model/cpp/names.js';
import type { Declared } from '../../../model/declarations.js';
import type { Cursor } from '../../libclang/abi.js';
import { CursorKind } from '../../libclang/kinds.js';
import { isClass } from '../cursors.js';
import type { Found } from '../found.js';
import { readFunction } from '../functions.js';
import type { ClassReaders } from '../members.js';
import { type Budget, MOST_STEPS } from './budget.js';
import type { Asker, Collector } from './collector.js';
import { exampleOf } from './examples.js';
import type { Guesses } from './guesses.js';
import { isInternal } from './scope.js';
import { isOfOneType, trialsOf, withArguments } from './trials.js';

/** A template with more instantiations than this would multiply the trials of its methods by too much. */
const MOST_INSTANCES_TO_TRY = 4;

/** The class that a trial returns is bound, and nothing beyond it. */
const OF_TRIAL: Asker = { demand: { purpose: 'member', steps: MOST_STEPS }, isFirstCome: false };

interface Context {
  readonly budget: Budget;
  readonly guesses: Guesses;
  selects(name: string): boolean;
}

export class UninstantiatedReader {
  readonly #readers: ClassReaders;
  readonly #found: Found;
  readonly #collector: Collector;
  readonly #context: Context;
  readonly #waiting: (readonly [Cursor, Declared, Asker])[] = [];
  /** The templates that have been read, and the instantiations that have been tried. */
  readonly #seen = new Set<number>();

  constructor(readers: ClassReaders, found: Found, collector: Collector, context: Context) {
    this.#readers = readers;
    this.#found = found;
    this.#collector = collector;
    this.#context = context;
  }

  add(cursor: Cursor, declared: Declared): void {
    this.#waiting.push([cursor, declared, this.#collector.asker]);
  }

  /** Returns whether there were any, since they may have led to more classes. */
  read(): boolean {
    const { cursors } = this.#readers;
    const { guesses, selects } = this.#context;
    const waiting = this.#waiting.splice(0);
    for (const [cursor, declared, asker] of waiting) {
      const { name } = declared;
      const isFunction = cursor.kind === CursorKind.FunctionTemplate;
      if (isFunction && !this.#isNew(cursors.clang.canonical(cursor))) continue;
      const isOfInterest =
        !this.#collector.isSparing && asker.demand !== undefined && !isInternal(name) && selects(name);
      const isAsked = isOfInterest && this.#isWorthGuessing(cursor, asker);
      const isTried = isAsked && isOfOneType(cursors, cursor) && this.#try(cursor);
      const known = this.#found.templates.get(name);
      // The trials have shown what an example would.
      const hasExamples =
        isAsked && !isOfOneType(cursors, cursor) && this.#context.budget.instancesOf(name).size === 0;
      this.#found.templates.set(name, {
        ...declared,
        example: known?.example ?? (hasExamples ? exampleOf(cursors, guesses, cursor, name) : undefined),
        isTried: isTried && known?.isTried !== false,
      });
    }
    return waiting.length > 0;
  }

  #isNew({ a }: Cursor): boolean {
    return !this.#seen.has(a) && Boolean(this.#seen.add(a));
  }

  #isWorthGuessing(member: Cursor, { grant }: Asker): boolean {
    const { cursors } = this.#readers;
    if (!grant || (grant.purpose === 'recipe' && grant.steps === 0)) return true;
    const template = cursors.qualifiedName(cursors.clang.semanticParent(member));
    return this.#context.budget.instancesOf(template).size <= MOST_INSTANCES_TO_TRY;
  }

  /** Returns whether it compiles with any of the types. */
  #try(template: Cursor): boolean {
    const { cursors, probes } = this.#readers;
    const trials = trialsOf(cursors, probes, this.#context.budget, template);
    for (const { cursor, type, isDeduced } of trials.filter((trial) => this.#isNew(trial.cursor))) {
      const parent = cursors.clang.semanticParent(cursor);
      const owner = isClass(parent) ? cursors.spell(cursors.clang.type(parent)) : undefined;
      const isConstructor = cursor.kind === CursorKind.Constructor;
      const qualified = cursors.qualifiedName(cursor);
      const name = owner ? lastName(qualified) : qualified;
      const read = this.#collector.as(OF_TRIAL, () => readFunction(this.#readers, cursor, name));
      const callee = withArguments(name, [type]);
      this.#found.trials.push({
        ...read,
        access: 'public',
        callee,
        owner,
        isConstructor,
        argument: type,
        isDeduced,
      });
    }
    return trials.length > 0;
  }
}
