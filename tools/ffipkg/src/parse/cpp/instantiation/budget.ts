// Decides which instantiations of class templates are bound. Templates can make new ones without end.
import { isDeepStrictEqual } from 'node:util';
import { readableName } from '../../../model/cpp/names.js';

export const MOST_INSTANCES = 2000;
/** How far the members of instantiations are followed to others. */
export const MOST_STEPS = 3;
/** Each costs the compiler about ten seconds. */
const MOST_LARGE_ALIASES = 12;

/** Why an instantiation is wanted, the strongest reason first. */
const PURPOSES = ['recipe', 'signature', 'alias', 'member'] as const;
export type Purpose = (typeof PURPOSES)[number];

export interface Demand {
  readonly purpose: Purpose;
  /** How many members of instantiations lead to it. */
  readonly steps: number;
}

export interface Request extends Demand {
  readonly name: string;
  /** The qualified name of its template. */
  readonly template: string;
  readonly isLarge: boolean;
}

export interface Grant extends Demand {
  /** What its members return is not followed. */
  readonly isLarge: boolean;
  /** It has only the members that the `use` files call. */
  readonly isPartial: boolean;
}

const cureFor = (name: string, why: string): string =>
  `${why}, so add ${JSON.stringify(readableName(name))} to the recipe's "instantiate", or use it in a file for --use`;

/** JavaScript's numbers are doubles, so those instantiations are the ones most wanted. */
const isOfDoubles = ({ name }: Request): boolean => /<double\b/.test(name);

/** A grant lasts from one reading of the headers to the next, and so does a refusal. */
export class Budget {
  /** Counts the changes to grants. A reading that makes one may have missed what it allows. */
  changes = 0;
  readonly #grants = new Map<string, Grant>();
  readonly #refusals = new Map<string, string>();
  readonly #byTemplate = new Map<string, Set<string>>();
  /** The first reading only collects requests, since the strongest may come last in the headers. */
  #waiting: Request[] | undefined = [];
  #spent = 0;
  #largeAliases = 0;
  readonly #overLimit = new Set<string>();

  get warnings(): string[] {
    const [first] = this.#overLimit;
    if (first === undefined) return [];
    return [
      `The limit of ${MOST_INSTANCES} instantiations of templates was met, and ${this.#overLimit.size} more are left out, such as ${readableName(first)}. Name those that you need in the recipe's "instantiate", or use them in a file for --use.`,
    ];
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

  /** Binds it whatever the limits say. Of two grants, the better part of each holds. */
  grant(name: string, template: string, grant: Grant): void {
    const known = this.#grants.get(name) ?? grant;
    const better = {
      purpose: PURPOSES.find((each) => each === known.purpose || each === grant.purpose) as Purpose,
      steps: Math.min(known.steps, grant.steps),
      isLarge: known.isLarge || grant.isLarge,
      isPartial: known.isPartial && grant.isPartial,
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
      const isPartial = known.isPartial && (steps > 0 || purpose === 'alias');
      if (steps < known.steps || isPartial !== known.isPartial)
        this.grant(name, template, { ...known, purpose, steps, isPartial });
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
    if (purpose === 'alias' && isLarge) this.#largeAliases++;
    this.grant(name, template, { purpose, steps, isLarge, isPartial: false });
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
      .sort(([one], [other]) => one - other)
      .flatMap(([, request]) => (this.request(request) ? request.name : []));
  }

  #objection({ name, purpose, steps, isLarge }: Request): string | undefined {
    if (purpose === 'recipe' && steps === 0) return undefined;
    if (steps > MOST_STEPS)
      return `the members of instantiations are followed to others for a limit of ${MOST_STEPS} steps`;
    if (isLarge && steps > 0)
      return 'a class with hundreds of methods is not instantiated for a member alone';
    if (isLarge && purpose === 'alias' && this.#largeAliases === MOST_LARGE_ALIASES)
      return `aliases bind a limit of ${MOST_LARGE_ALIASES} classes with hundreds of methods`;
    if (purpose === 'recipe' || this.#spent < MOST_INSTANCES) return undefined;
    this.#overLimit.add(name);
    return `the limit of ${MOST_INSTANCES} instantiations is met`;
  }
}
