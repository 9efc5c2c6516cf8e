// Resolves the recipe's start-up and shut-down calls.
import { FfipkgError, noMatch } from '../support/error.js';
import { byName } from './items.js';
import type { ConstantItem, LifecycleCall, OrdinaryItem } from './plan.js';

/** `text` is a function's name, or a call whose arguments are constants, integers and NULL. */
export function lifecycleCall(
  text: string | undefined,
  key: 'init' | 'shutdown',
  items: readonly OrdinaryItem[],
): LifecycleCall | undefined {
  if (text === undefined) return undefined;
  const [, name = text, list = ''] = /^\s*([^\s(]+)\s*(?:\((.*)\))?\s*$/.exec(text) ?? [];
  const functions = byName(items, 'function');
  const constants = byName(items, 'constant');
  const target = functions.get(name);
  if (!target) throw noMatch(`"${key}"`, name, 'bound function', functions.keys());
  const words = list.trim() === '' ? [] : list.split(',').map((word) => word.trim());
  const args = words.map((word): ConstantItem | bigint | null => {
    if (/^(-?\d+|0x[\da-f]+)$/i.test(word)) return BigInt(word);
    const constant = word === 'NULL' ? null : constants.get(word);
    if (constant === undefined) throw noMatch(`"${key}"`, word, 'constant', constants.keys());
    return constant;
  });
  const { parameters } = target.type;
  if (args.length !== parameters.length) {
    const example = `${name}(${parameters.map((parameter) => parameter.name || '…').join(', ')})`;
    throw new FfipkgError(
      'recipe',
      `${name} has ${parameters.length} parameter(s), and --${key} gives it ${args.length}.`,
      `Write the whole call, with a constant, an integer or NULL for each: --${key} '${example}'.`,
    );
  }
  return { target, args };
}
