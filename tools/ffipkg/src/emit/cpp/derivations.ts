// The expressions for the functions that `/api` makes of others.
import type { Callable, CppPlan } from '../../passes/cpp/plan.js';
import { objectLiteral, PURE, quote } from '../text.js';

/** For the overloads of one name. Nothing if none is derived. */
export function derivationOf({ locals }: CppPlan, overloads: readonly Callable[]): string | undefined {
  const first = overloads.find(({ derivation }) => derivation)?.derivation;
  if (!first) return undefined;
  if (first.kind === 'printer')
    return `${PURE} $cpp.printer(() => ${locals.get(`function ${first.operator}`)})`;
  if (first.kind !== 'results') return `${PURE} $cpp.${first.kind}(${quote(first.operator)})`;
  const omissions = overloads.flatMap(({ derivation, required }) => {
    if (derivation?.kind !== 'results') return [];
    const outs = objectLiteral(derivation.outs.map(({ name, empty }) => [name, String(empty)]));
    return [`${required}: [${derivation.hasResult}, ${outs}]`];
  });
  return `${PURE} $cpp.withResults({ ${[...new Set(omissions)].join(', ')} })`;
}
