// What a function's comment says of its contract, where the types cannot.
import type { Contract, Rules } from '../model/contract.js';
import type { Signature } from '../model/types.js';
import { parameterNames } from '../passes/identifiers.js';

export function contractNotes(signature: Signature<unknown>, contract: Contract | undefined): string {
  if (!contract) return '';
  const { parameters, result, throws } = contract;
  const names = parameterNames(signature.parameters, true);
  const owned = (subject: string, { free }: Rules): string =>
    typeof free === 'object' ? `${subject} is owned, and freed by \`${free.name}\`.` : '';
  const notes = parameters.flatMap((rules, index) => [
    rules.length === undefined ? '' : `\`${names[index]}\` must hold \`${names[rules.length]}\` elements.`,
    owned(`What \`${names[index]}\` receives`, rules),
  ]);
  if (!result.string) notes.push(owned('The result', result));
  if (throws) {
    const { when } = throws;
    notes.push(
      `@throws if the result is ${typeof when === 'string' ? when : `none of ${when.unless.join(', ')}`}`,
    );
  }
  return notes.filter(Boolean).join('\n');
}
