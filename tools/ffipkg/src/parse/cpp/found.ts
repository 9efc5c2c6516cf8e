import type {
  CppClass,
  CppFunction,
  CppModel,
  CppSynonym,
  CppTemplate,
  CppTrial,
  CppTyped,
  RecordRange,
} from '../../model/cpp/declarations.js';
import type { ExternalSymbol } from '../../model/declared.js';
import { withImplicitEquality } from './equality.js';
import { withInherited } from './members.js';

/** What has been read so far. Functions go by their canonical cursor, and all else by its qualified name. */
export class Found {
  readonly classes: Map<string, CppClass> = new Map();
  readonly functions: Map<number, CppFunction> = new Map();
  readonly variables: Map<string, CppTyped> = new Map();
  readonly aliases: Map<string, CppTyped> = new Map();
  readonly synonyms: Map<string, CppSynonym> = new Map();
  readonly templates: Map<string, CppTemplate> = new Map();
  /** The names of the function templates that the recipe instantiates. */
  readonly instantiated: Set<string> = new Set();
  readonly trials: CppTrial[] = [];
  readonly recordRanges: RecordRange[] = [];
  /** Those of variables. */
  readonly symbols: ExternalSymbol[] = [];

  /** For a function that is no declaration of its own, and so has no key. */
  addOverload(overload: CppFunction): void {
    this.functions.set(-this.functions.size - 1, overload);
  }

  toModel(recipeTypes: CppModel['recipeTypes']): CppModel {
    const functions = withImplicitEquality([...this.functions.values()]);
    const members = [...this.classes.values()].flatMap(({ constructors, methods }) => [
      ...constructors,
      ...methods,
    ]);
    const symbols = [...functions, ...members].flatMap(({ symbol, place, access }) =>
      symbol && access === 'public' ? { symbol, place } : [],
    );
    return {
      classes: withInherited(this.classes),
      functions,
      variables: [...this.variables.values()],
      aliases: [...this.aliases.values()],
      synonyms: [...this.synonyms.values()],
      templates: [...this.templates.values()].filter(({ name }) => !this.instantiated.has(name)),
      trials: this.trials,
      symbols: [...symbols, ...this.symbols],
      recordRanges: this.recordRanges,
      recipeTypes,
      warnings: [],
    };
  }
}
