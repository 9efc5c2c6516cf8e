// Collects the classes that one reading of the headers meets, and knows on whose account each is asked for.
import type { Cursor } from '../../libclang/abi.js';
import { type Cursors, isValid } from '../cursors.js';
import type { Probes } from '../probes.js';
import { primaryTemplate } from '../templates.js';
import type { Budget, Demand, Grant } from './budget.js';
import type { TemplateSizes } from './size.js';

/**
 * The first release bound this many, in the order of the headers and within this many runs of the compiler. They
 * stay bound whatever the budget says of them.
 */
const FIRST_COME = { instances: 100, runs: 16 };

/** What is being read. */
export interface Asker {
  /** Absent where it asks the budget for nothing. */
  readonly demand: Demand | undefined;
  /** Whether the first release read it, and let it ask for instantiations. */
  readonly isFirstCome: boolean;
  /** Of an instantiation: its own grant, which its bases share. */
  readonly grant?: Grant;
}

export interface Pending {
  readonly definition: Cursor;
  isFirstCome: boolean;
}

interface Occasion {
  /** How often the compiler has run with probes. */
  readonly run: number;
  readonly hasUseFiles: boolean;
}

export class Collector {
  /** Among large classes everything is costly, so nothing is guessed, and only the recipe's classes are followed. */
  readonly isSparing: boolean;
  /** There, `use` files say what is needed in the place of aliases. */
  readonly isLeftToUse: boolean;
  /** Each class that is bound, in the order in which it was met. */
  readonly pending = new Map<string, Pending>();
  asker: Asker = { demand: undefined, isFirstCome: false };
  readonly #cursors: Cursors;
  readonly #probes: Probes;
  readonly #budget: Budget;
  readonly #sizes: TemplateSizes;
  readonly #run: number;
  readonly #incomplete = new Set<string>();
  #firstCome = 0;

  constructor(
    cursors: Cursors,
    probes: Probes,
    budget: Budget,
    sizes: TemplateSizes,
    { run, hasUseFiles }: Occasion,
  ) {
    this.#cursors = cursors;
    this.#probes = probes;
    this.#budget = budget;
    this.#run = run;
    this.isSparing = sizes.hasLarge;
    this.isLeftToUse = sizes.hasLarge && hasUseFiles;
    this.#sizes = sizes;
  }

  as<T>(asker: Asker, work: () => T): T {
    const outer = this.asker;
    this.asker = asker;
    try {
      return work();
    } finally {
      this.asker = outer;
    }
  }

  /** On whose account the members of a class ask. */
  askerIn(name: string, isAtOnce: boolean): Asker {
    const grant = this.#budget.grantOf(name);
    const isFirstCome =
      (this.pending.get(name)?.isFirstCome ?? true) && (!isAtOnce || this.asker.isFirstCome);
    if (!grant) {
      const purpose = this.asker.demand?.purpose === 'recipe' ? 'recipe' : 'signature';
      return { isFirstCome, demand: isAtOnce && !this.asker.demand ? undefined : { purpose, steps: 0 } };
    }
    const purpose = grant.purpose === 'recipe' && grant.steps === 0 ? 'recipe' : 'member';
    const isFollowed =
      !grant.isLarge && !this.#budget.isInCrowd(name) && (!this.isSparing || purpose === 'recipe');
    return { grant, isFirstCome, demand: isFollowed ? { purpose, steps: grant.steps + 1 } : undefined };
  }

  cureFor(name: string): string | undefined {
    if (this.#incomplete.has(name))
      return 'the headers cannot instantiate it, so name the one that defines it too';
    return this.#budget.refusalOf(name);
  }

  /** Binds what a `use` file has. */
  grantUsed(name: string, declaration: Cursor, isDeclared: boolean): void {
    const isLarge = this.#isLarge(declaration);
    const members = !isLarge ? 'all' : isDeclared ? 'inline' : 'used';
    const grant = { purpose: 'recipe', steps: 0, isLarge, members } as const;
    this.#budget.grant(name, this.#cursors.qualifiedName(declaration), grant);
  }

  /** Returns whether the class is bound. A class is of little use without its bases, so those always are. */
  want(name: string, declaration: Cursor, isBase = false): boolean {
    const cursors = this.#cursors;
    const known = this.pending.get(name);
    if (!known && !cursors.isReachable(declaration)) return false;
    const isInstance = cursors.patternOf(declaration) !== undefined;
    const isFirstCome = !isInstance || known?.isFirstCome || this.#comesFirst(name, isBase);
    if (isInstance && !this.#isGranted(name, declaration, isBase, isFirstCome)) return false;
    // A signature alone does not make the compiler instantiate a class.
    if (isInstance && !known) this.#probes.instantiate(name);
    const definition = known?.definition ?? cursors.clang.definition(declaration);
    if (
      !known &&
      (!isValid(definition) || Number(cursors.clang.sizeOf(cursors.clang.type(definition))) <= 0)
    ) {
      if (isInstance) this.#incomplete.add(name);
      return false;
    }
    if (isInstance && isFirstCome && !known?.isFirstCome) {
      this.#firstCome++;
      this.#grantFirstCome(name, declaration);
    }
    if (known) known.isFirstCome = isFirstCome;
    else this.pending.set(name, { definition, isFirstCome });
    return true;
  }

  #comesFirst(name: string, isBase: boolean): boolean {
    if (this.isLeftToUse) return false;
    if (isBase) return this.asker.isFirstCome || !this.asker.grant;
    const isInTime = this.#run < FIRST_COME.runs || this.#probes.hasInstantiated(name);
    return this.asker.isFirstCome && this.#firstCome < FIRST_COME.instances && isInTime;
  }

  /** It is followed only as far as it would have been if the budget had granted it. */
  #grantFirstCome(name: string, declaration: Cursor): void {
    const known = this.#budget.grantOf(name);
    const grant = known ?? { purpose: 'member', steps: Infinity, isLarge: this.#isLarge(declaration) };
    this.#budget.grant(name, this.#cursors.qualifiedName(declaration), { ...grant, members: 'all' });
  }

  #isGranted(name: string, declaration: Cursor, isBase: boolean, isFirstCome: boolean): boolean {
    const cursors = this.#cursors;
    const { demand, grant } = this.asker;
    if (isBase) {
      const plain = { purpose: 'signature', steps: 0, isLarge: false, members: 'all' } as const;
      // What is bound only because the first release did gains no hundreds of methods that it lacked then.
      const isBare = grant?.steps === Infinity && !isFirstCome && this.isSparing;
      this.#budget.grant(
        name,
        cursors.qualifiedName(declaration),
        isBare ? { ...grant, members: 'used' } : (grant ?? plain),
      );
      return true;
    }
    if (!demand) {
      const isBound = isFirstCome || this.#budget.grantOf(name) !== undefined;
      const among = this.isSparing ? 'classes with hundreds of methods' : 'the many aliases of one template';
      const why = grant
        ? `among ${among}, what a member leads to is not instantiated unasked`
        : this.isLeftToUse
          ? 'among classes with hundreds of methods, the "use" files take the place of aliases'
          : "only the library's own signatures and its public aliases are instantiated unasked";
      if (!isBound && this.#budget.refusalOf(name) === undefined) this.#budget.refuse(name, why);
      return isBound;
    }
    const template = cursors.qualifiedName(declaration);
    const isLarge = this.#isLarge(declaration);
    const functions = this.#sizes.functionsOf(template);
    return this.#budget.request({ ...demand, name, template, functions, isLarge }) || isFirstCome;
  }

  #isLarge(instance: Cursor): boolean {
    return this.#sizes.isLarge(primaryTemplate(this.#cursors, instance));
  }
}
