// What the rules do to a call's result once C has returned: ownership, text, and failure.
import type { FailureRule } from '../abi/descriptors.js';
import { REGION, TARGET } from '../abi/keys.js';
import { afterCall, setFailure } from '../base/after-call.js';
import { mismatch, withCallers } from '../base/errors.js';
import { preservingErrno, savedErrno } from '../errno/errno.js';
import { errnoError } from '../errno/system-error.js';
import { ownInteger } from '../lifetimes/integer-handle.js';
import { disposeValue, isSentinel, ownPointer } from '../lifetimes/kept.js';
import { readCString } from '../memory/text.js';
import { asPointer } from '../types/locate.js';
import type { TypedPlace } from '../types/ptr.js';
import type { Type } from '../types/type.js';
import { argumentNamed, type Callee, type Operand } from './callee.js';
import type { Turn } from './turns.js';

type Arguments = readonly unknown[];

const NOTHING: Arguments = [];

const receivesOwned = ({ rules }: Operand): boolean => rules.free !== undefined;

const isInteger = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

/** An integer from such a call is no handle. */
function hasFailed({ signature: { options } }: Callee, value: unknown): boolean {
  return options.throws !== undefined && isFailure(options.throws, value);
}

/** Gives what the program gets: the pointer itself, or an object for an integer. */
function takeOwnership(
  callee: Callee,
  { rules }: Operand,
  value: unknown,
  self: unknown,
  args: Arguments,
): unknown {
  const pointer = value as TypedPlace<Type> | null;
  if (!rules.free || pointer === null || (!isInteger(value) && isSentinel(pointer))) return value;
  const named =
    typeof rules.parent === 'string' ? argumentNamed(callee, rules.parent, self, args) : undefined;
  const region = asPointer(named)?.[REGION];
  const parent = region?.owner ?? region;
  if (isInteger(value)) return ownInteger(value, rules.free, parent);
  const { behaviour } = pointer[TARGET];
  if (behaviour) behaviour.own(pointer, rules.free, parent);
  else ownPointer(pointer, rules.free, parent);
  return pointer;
}

/** What each out-parameter that yields an owned object held before the call. */
export function ownedBefore({ signature: { parameters } }: Callee, args: Arguments): Arguments {
  if (!parameters.some(receivesOwned)) return NOTHING;
  return parameters.map(
    (parameter, index) => receivesOwned(parameter) && (args[index] as Arguments | null)?.[0],
  );
}

/** The program did not make this call, so it takes neither the errno nor the callback's error of the one that it made. */
function freeText(free: (pointer: never) => unknown, pointer: unknown): void {
  const { failure } = afterCall;
  afterCall.failure = undefined;
  try {
    preservingErrno(() => free(pointer as never));
  } finally {
    if (failure) setFailure(failure);
  }
}

/** Runs even where a callback has thrown, so that nothing that C made is leaked. */
export function adopt(
  callee: Callee,
  value: unknown,
  self: unknown,
  args: Arguments,
  before: Arguments,
  isRaw = false,
): unknown {
  const { parameters, result } = callee.signature;
  for (let index = 0; index < before.length; index++) {
    const parameter = parameters[index] as Operand;
    const received = receivesOwned(parameter) && (args[index] as Arguments | null)?.[0];
    if (!received || received === before[index] || (isInteger(received) && hasFailed(callee, value)))
      continue;
    const owned = takeOwnership(callee, parameter, received, self, args);
    if (owned !== received) (args[index] as unknown[])[0] = owned;
  }
  if (isInteger(value))
    return !result.rules.free || hasFailed(callee, value)
      ? value
      : takeOwnership(callee, result, value, self, args);
  if (typeof value !== 'object' || value === null) return value;
  if (!result.rules.string || isRaw) return takeOwnership(callee, result, value, self, args);
  const pointer = value as TypedPlace;
  try {
    return readCString(pointer, pointer[TARGET].characterSize ?? 1);
  } finally {
    if (result.rules.free) freeText(result.rules.free, pointer);
  }
}

function isFailure({ when }: FailureRule, value: unknown): boolean {
  if (when === 'null') return value === null;
  if (when === 'negative') return (value as number) < 0;
  if (when === 'zero') return value === 0 || value === false;
  if (when === 'nonzero') return value !== 0 && value !== false;
  return !when.unless.includes(value as number);
}

/** What says whether a result means success and keeps the promises that the types rely on. Nothing if all do. */
export function resultTest({
  signature: { result, options },
}: Callee): ((value: unknown) => boolean) | undefined {
  const { throws } = options;
  const { nonnull, members } = result.rules;
  if (!throws && !nonnull && !members) return undefined;
  return (value) =>
    !(throws && isFailure(throws, value)) &&
    !(nonnull && value === null) &&
    !(members && !members.includes(value as number));
}

function bareError({ name, signature }: Callee, value: unknown): Error {
  const { throws } = signature.options;
  if (!throws || !isFailure(throws, value)) {
    const { members } = signature.result.rules;
    return members
      ? mismatch(`${name}() to return one of ${members.join(', ')}`, value, "correct the recipe's enum")
      : new Error(`${name}() returned null, which it is declared never to do`);
  }
  const error = throws.errno ? errnoError(savedErrno(), name) : new Error(`${name}() failed with ${value}`);
  return Object.assign(error, { result: value });
}

/** The function that describes a failure, and its argument. Nothing if there is none to ask. */
function messageCall(
  callee: Callee,
  value: unknown,
  self: unknown,
  args: Arguments,
): [describe: (subject: never) => unknown, subject: unknown] | undefined {
  const { throws } = callee.signature.options;
  if (!throws?.message || !isFailure(throws, value)) return undefined;
  const [describe, parameter] = throws.message;
  if (parameter === null) return [describe, undefined];
  const argument = parameter === undefined ? value : argumentNamed(callee, parameter, self, args);
  const subject = Array.isArray(argument) ? argument[0] : argument;
  return subject == null ? undefined : [describe, subject];
}

/** It comes after the message has been read, which may need what is destroyed here. */
function concluded({ signature }: Callee, args: Arguments, error: Error, text: unknown): Error {
  if (text != null) error.message += `: ${text}`;
  if (!signature.options.throws?.discards) return error;
  for (const [index, parameter] of signature.parameters.entries()) {
    const received = receivesOwned(parameter) && (args[index] as Arguments | null)?.[0];
    if (typeof received === 'object' && received !== null) preservingErrno(() => disposeValue(received));
  }
  return error;
}

/** For a result that has failed that test. */
export function resultError(callee: Callee, value: unknown, self: unknown, args: Arguments): Error {
  const call = messageCall(callee, value, self, args);
  return concluded(
    callee,
    args,
    withCallers(() => bareError(callee, value)),
    call?.[0](call[1] as never),
  );
}

/** The same for an asynchronous call. A library may keep a message for each thread, so the one that called is asked. */
export async function resultErrorOffThread(
  callee: Callee,
  value: unknown,
  self: unknown,
  args: Arguments,
  turn: Turn | undefined,
  message: unknown,
): Promise<Error> {
  const call = messageCall(callee, value, self, args);
  const error = bareError(callee, value);
  if (call && turn) return concluded(callee, args, error, await turn.call(...call));
  // A function that takes nothing would describe this thread's last failure, so the helper has asked it already.
  return concluded(callee, args, error, call?.[1] === undefined ? message : call[0](call[1] as never));
}
