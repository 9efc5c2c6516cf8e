// What happens to a call's result once C has returned: ownership, text, and failure.

import { REGION } from '../abi/keys.js';
import { mismatch } from '../base/errors.js';
import { savedErrno } from '../errno/errno.js';
import { errnoError } from '../errno/system-error.js';
import { isMarker, ownPointer } from '../lifetimes/kept.js';
import { readCString } from '../memory/text.js';
import { asPointer } from '../types/locate.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import type { Parameter } from './parameter.js';
import type { FailureRule, Signature } from './signature.js';

function takeOwnership(
  signature: Signature,
  { rules }: Parameter,
  value: unknown,
  args: readonly unknown[],
): void {
  if (!rules.free || value === null || isMarker(value as TypedPlace<Type>)) return;
  const parent = rules.parent === undefined ? undefined : asPointer(args[signature.indexOf(rules.parent)]);
  ownPointer(value as TypedPlace<Type>, rules.free, parent?.[REGION]);
}

/** What each out-parameter that yields an owned object held before the call. */
export function ownedBefore(signature: Signature, args: readonly unknown[]): unknown[] {
  return signature.parameters.map(({ rules }, index) => rules.free && (args[index] as unknown[] | null)?.[0]);
}

/** Runs even where a callback has thrown, so that nothing that C made is leaked. */
export function adopt(
  signature: Signature,
  value: unknown,
  args: readonly unknown[],
  before: readonly unknown[],
): unknown {
  for (const [index, parameter] of signature.parameters.entries()) {
    const received = parameter.rules.free && (args[index] as unknown[] | null)?.[0];
    if (received && received !== before[index]) takeOwnership(signature, parameter, received, args);
  }
  const { rules, wanted } = signature.result;
  if (!rules.string || signature.koffiDecodesResult || value === null) {
    takeOwnership(signature, signature.result, value, args);
    return value;
  }
  const text = readCString(value as TypedPlace, wanted?.target.characterSize ?? 1);
  const errno = savedErrno[0] as number;
  rules.free?.(value as never);
  savedErrno[0] = errno;
  return text;
}

function isFailure({ when }: FailureRule, value: unknown): boolean {
  if (when === 'null') return value === null;
  if (when === 'negative') return (value as number) < 0;
  if (when === 'zero') return value === 0 || value === false;
  if (when === 'nonzero') return value !== 0 && value !== false;
  return !when.unless.includes(value as number);
}

function failureError(name: string, signature: Signature, value: unknown, args: readonly unknown[]): Error {
  const { errno, message } = signature.options.throws as FailureRule;
  const error = errno
    ? errnoError(savedErrno[0] as number, name)
    : new Error(`${name}() failed with ${value}`);
  if (message) {
    const [describe, parameter] = message;
    const argument = parameter === undefined ? value : args[signature.indexOf(parameter)];
    const subject = Array.isArray(argument) ? argument[0] : argument;
    const text = subject === null ? null : describe(subject as never);
    if (text !== null) error.message += `: ${text}`;
  }
  return Object.assign(error, { result: value });
}

/** Throws where the result means failure, or breaks a promise that the types rely on. */
export function checkResult(
  name: string,
  signature: Signature,
  value: unknown,
  args: readonly unknown[],
): unknown {
  const { throws } = signature.options;
  if (throws && isFailure(throws, value)) throw failureError(name, signature, value, args);
  const { nonnull, members } = signature.result.rules;
  if (nonnull && value === null) throw new Error(`${name}() returned null, which it is declared never to do`);
  if (members && !members.includes(value as number)) {
    throw mismatch(`${name}() to return one of ${members.join(', ')}`, value, "correct the recipe's enum");
  }
  return value;
}

export function resultHasChecks({ result: { rules }, options }: Signature): boolean {
  return Boolean(options.throws || rules.nonnull || rules.members);
}
