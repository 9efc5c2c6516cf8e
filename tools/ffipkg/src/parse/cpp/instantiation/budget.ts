// Decides which instantiations of class templates are bound. Templates can make new ones without end.
import { isDeepStrictEqual } from 'node:util';
import { readableName } from '../../../model/cpp/names.js';
import { groupBy } from '../../../support/lists.js';

export const MOST_INSTANCES = 2000;
/** How far the members of instantiations are followed to others. */
export const MOST_STEPS = 3;
/** Each costs the compiler several seconds. */
const MOST_LARGE_ALIASES = 12;
/** The functions that the aliases of one template may bind. Some have an alias for each size, type and precision. */
const MOST_ALIASED_FUNCTIONS = 2000;
/** Beyond this many of those, their members are not followed, since each would bring its own iterators and helpers. */
const CROWD = 500;

/** Why an instantiation is wanted, the strongest reason first. */
const PURPOSES = ['recipe', 'signature', 'alias', 'member'] as const;
export type Purpose = (typeof PURPOSES)[number];

/**
 * The members that a class gets, the most first. A large class may have only those that the `use` files call, or with
 * them the methods that are defined within the class. Those defined outside are its algorithms, which compile slowly.
 */
const MEMBERS = ['all', 'inline', 'used'] as const;
export type Members = (typeof MEMBERS)[number];

export interface Demand {
  readonly purpose: Purpose;
  /** How many members of instantiations lead to it. */
  readonly steps: number;
  /** The name that asks, where that is an alias. */
  readonly alias?: string;
}

export interface Request extends Demand {
  readonly name: string;
  /** The qualified name of its template. */
  readonly template: string;
  /** How many constructors and methods that has. */
  readonly functions: number;
  readonly isLarge: boolean;
}

export interface Grant extends Demand {
  /** What its members return is not followed. */
  readonly isLarge: boolean;
  readonly members: Members;
}

const cureFor = (name: string, why: string): string =>
  `${why}, so add ${JSON.stringify(readableName(name))} to the recipe's "instantiate", or use it in a file for --use`;

/** JavaScript's numbers are doubles, so those instantiations are the ones most wanted. */
const isOfDoubles = ({ name }: Request): boolean => /<double\b/.test(name);

/** A library gives its shortest names to what is used most. */
const aliasLength = ({ alias }: Request): number => alias?.length ?? 0;

/** A grant lasts from one reading of the headers to the next, and so does a refusal. */
export class Budget {
  /** Counts the changes to grants. A reading that makes one may have missed what it allows. */
  changes = 0;
  readonly #grants = new Map<string, Grant>();
  readonly #refusals = new Map<string, string>();
  readonly #byTemplate = new Map<string, Set<string>>();
  /** The first reading only collects requests, since the strongest may come last in the headers. */
  #waiting: Request[] | undefined = [];
  /** For each template, the functions that its aliases have bound. */
  readonly #aliased = new Map<string, number>();
  #spent = 0;
  #largeAliases = 0;
  /** What the limits that deserve a warning have left out, each with its limit. */
  readonly #overLimit = new Map<string, string>();

  get warnings(): string[] {
    return [...groupBy([...this.#overLimit], ([, limit]) => limit)].map(
      ([limit, all]) =>
        `The limit of ${limit} was met, and ${all.length} more instantiations are left out, such as ${readableName(all[0]?.[0] ?? '')}. Name those that you need in the recipe's "instantiate", or use them in a file for --use.`,
    );
  }

  grantOf(name: string): Grant | undefined {
    return this.#grants.get(name);
  }

  /** Why an instantiation is not bound, and the cure. */
  refusalOf(name: string): string | undefined {
    return this.#refusals.get(name);
  }

  instancesOf(template: string): ReadonlySet<string> {
    return this.#byTemplate.get(template) ?? new Set();
  }

  /** Whether it is bound only for an alias, of a template that has many. */
  isInCrowd(name: string): boolean {
    const isAliased = this.#grants.get(name)?.purpose === 'alias';
    return (
      isAliased &&
      [...this.#aliased].some(([template, count]) => count > CROWD && this.instancesOf(template).has(name))
    );
  }

  /** Binds it whatever the limits say. Of two grants, the better part of each holds. */
  grant(name: string, template: string, grant: Grant): void {
    const known = this.#grants.get(name) ?? grant;
    const better = {
      purpose: PURPOSES.find((each) => each === known.purpose || each === grant.purpose) as Purpose,
      steps: Math.min(known.steps, grant.steps),
      isLarge: known.isLarge || grant.isLarge,
      members: MEMBERS.find((each) => each === known.members || each === grant.members) as Members,
    };
    if (!isDeepStrictEqual(better, this.#grants.get(name))) this.changes++;
    this.#grants.set(name, better);
    this.#byTemplate.set(template, (this.#byTemplate.get(template) ?? new Set<string>()).add(name));
    this.#refusals.delete(name);
    this.#overLimit.delete(name);
  }

  /** Returns whether the instantiation is bound. */
  request(request: Request): boolean {
    const { name, template, purpose, steps, isLarge } = request;
    const known = this.#grants.get(name);
    if (known) {
      const members = steps > 0 || purpose === 'alias' ? known.members : 'all';
      if (steps < known.steps || members !== known.members)
        this.grant(name, template, { ...known, purpose, steps, members });
      return true;
    }
    if (this.#waiting) {
      this.#waiting.push(request);
      return false;
    }
    const why = this.#objection(request);
    if (why !== undefined) {
      this.refuse(name, why);
      return false;
    }
    if (purpose !== 'recipe') this.#spent++;
    if (purpose === 'alias') this.#aliased.set(template, this.#aliasedWith(request));
    if (purpose === 'alias' && isLarge) this.#largeAliases++;
    this.grant(name, template, {
      purpose,
      steps,
      isLarge,
      members: isLarge && purpose === 'alias' ? 'inline' : 'all',
    });
    return true;
  }

  refuse(name: string, why: string): void {
    this.#refusals.set(name, cureFor(name, why));
  }

  /** Answers the requests of the first reading, in their order of strength. Gives the names that it grants. */
  spend(): string[] {
    const rank = (request: Request): number =>
      2 * PURPOSES.indexOf(request.purpose) + Number(request.isLarge && !isOfDoubles(request));
    const requests = (this.#waiting ?? []).map((request) => [rank(request), request] as const);
    this.#waiting = undefined;
    return requests
      .sort(([one, first], [other, second]) => one - other || aliasLength(first) - aliasLength(second))
      .flatMap(([, request]) => (this.request(request) ? request.name : []));
  }

  #aliasedWith({ template, functions }: Request): number {
    return (this.#aliased.get(template) ?? 0) + functions;
  }

  #objection(request: Request): string | undefined {
    const { name, purpose, steps, isLarge } = request;
    if (purpose === 'recipe' && steps === 0) return undefined;
    if (steps > MOST_STEPS)
      return `the members of instantiations are followed to others for a limit of ${MOST_STEPS} steps`;
    if (isLarge && steps > 0)
      return 'a class with hundreds of methods is not instantiated for a member alone';
    if (isLarge && purpose === 'alias' && this.#largeAliases === MOST_LARGE_ALIASES)
      return `aliases bind a limit of ${MOST_LARGE_ALIASES} classes with hundreds of methods`;
    if (purpose === 'alias' && this.#aliasedWith(request) > MOST_ALIASED_FUNCTIONS) {
      this.#overLimit.set(name, `${MOST_ALIASED_FUNCTIONS} functions for the aliases of one template`);
      return `the aliases of one template bind a limit of ${MOST_ALIASED_FUNCTIONS} functions, the shortest aliases first`;
    }
    if (purpose === 'recipe' || this.#spent < MOST_INSTANCES) return undefined;
    this.#overLimit.set(name, `${MOST_INSTANCES} instantiations of templates`);
    return `the limit of ${MOST_INSTANCES} instantiations is met`;
  }
}
