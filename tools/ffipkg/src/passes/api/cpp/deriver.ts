import type { Marshaller, TsWriter } from '../../../marshal/marshaller.js';
import type { Catalog } from '../../../model/catalog.js';
import type { Contract } from '../../../model/contract.js';
import type { CppType } from '../../../model/cpp/declarations.js';
import type { Type } from '../../../model/types.js';
import type { Callable } from '../../cpp/plan.js';
import type { Facts, FunctionItem } from '../../plan.js';

/** Makes the functions of `/api` from those of the root. */
export class Deriver {
  readonly catalog: Catalog;
  readonly contracts: Map<FunctionItem | Callable, Contract>;

  constructor(catalog: Catalog, facts: Facts) {
    this.catalog = catalog;
    this.contracts = new Map(facts.contracts);
  }

  /** A copy that has the same rules. */
  from(callable: Callable, changes: Partial<Callable>): Callable {
    const copy = { ...callable, ...changes };
    const contract = this.contracts.get(callable);
    if (contract) this.contracts.set(copy, contract);
    return copy;
  }

  /** The number behind a reference through which it may be written. */
  numberBehind(type: CppType | undefined): Type | undefined {
    const target =
      type?.kind === 'reference' && type.target.kind === 'c' && !type.target.const
        ? type.target.type
        : undefined;
    return target && this.isNumber(target) ? target : undefined;
  }

  isNumber(type: Type): boolean {
    return ['scalar', 'enum'].includes(this.catalog.resolve(type).kind);
  }
}

/** A marshaller of which only the type is used. */
export const typed = (like: Marshaller, value: (ts: TsWriter) => string): Marshaller => ({
  ...like,
  value,
  input: value,
});
