// Calls through the helper: the arguments go into its frame, and it is entered with none.
import { compile } from '@ffipkg/storable/internal';
import { afterCall, settle } from '../../base/after-call.js';
import { textTooLongError } from '../../base/errors.js';
import { koffiFunction } from '../koffi-functions.js';
import { MOST_VALUES } from '../limits.js';
import type { AsyncCall, NativeFunction, NativeSignature } from '../signature.js';
import type { Helper } from './addon.js';
import { CALLS_DIRECTLY, directFunction } from './bun.js';
import { DEBUG } from './debug.js';
import {
  Field,
  isKnown,
  load,
  loadSource,
  type Placement,
  type Position,
  place,
  store,
  storeSource,
  TARGET_POSITION,
  TEXT_RESULT,
  takesValue,
  VALUE_IS_ARRAY,
  VALUE_IS_TEXT,
} from './frame.js';
import { interruption } from './jumps.js';
import { helper } from './load.js';

const FEW_VALUES = 3;
const MOST_JOB_NUMBER = 2 ** 30;

function throwInterruption(found: Helper): never {
  const error = interruption(found);
  for (const work of found.afterAbandoning) work();
  // What a callback threw comes first.
  if (afterCall.due) settle();
  throw error;
}

/** The helper gives null for a text that is too long for a string, and leaves its address in the frame. */
function textError({ views }: Helper): RangeError | undefined {
  return load(views, TEXT_RESULT) === 0 ? undefined : textTooLongError();
}

function noText(found: Helper): null {
  const error = textError(found);
  if (error) throw error;
  return null;
}

function fill({ views }: Helper, address: unknown, placement: Placement, raw: readonly unknown[]): void {
  const { positions, result, stackWords } = placement;
  store(views, TARGET_POSITION, address);
  views.int32[Field.stackWords] = stackWords;
  views.int32[Field.returnsText] = result.type === 'str' ? 1 : 0;
  views.int32[Field.valueCount] = 0;
  for (let index = 0; index < positions.length; index++)
    store(views, positions[index] as Position, raw[index]);
}

/** What takes the strings and typed arrays of a call, or gives its text. */
function entranceWith(
  { addon, usesOwnStack }: Helper,
  values: readonly Position[],
  { type }: Position,
): NativeFunction {
  if (usesOwnStack) return values.length > 0 ? addon.callWith : addon.callForText;
  const isFew = values.length <= FEW_VALUES;
  const padding = Array<number>(isFew ? 0 : MOST_VALUES - values.length).fill(0);
  const enter = koffiFunction(isFew ? addon.enterWithFew : addon.enterWithAll, {
    result: type === 'str' ? 'str' : 'void',
    parameters: ['int64', ...values.map((value) => value.type), ...padding.map(() => 'int64')],
  });
  return isFew ? enter.bind(null, addon.context) : (...raw) => enter(addon.context, ...raw, ...padding);
}

/** A function small enough for V8 to inline it. Nothing where code cannot be generated. */
function compileCall(found: Helper, address: number, placement: Placement): NativeFunction | undefined {
  const { positions, result, stackWords } = placement;
  const values = positions.filter(({ type }) => takesValue(type));
  const nameOf = (position: Position): string => `x${positions.indexOf(position)}`;
  const stores = positions.map((position) => {
    const [x, word] = [nameOf(position), position.offset / 8];
    if (!values.includes(position)) return storeSource(position, x);
    const entry = `int32[${Field.values + values.indexOf(position)}]`;
    return `if (typeof ${x} === 'number') { ${entry} = 0; ${storeSource(position, x)} }
      else ${entry} = typeof ${x} === 'string' ? ${VALUE_IS_TEXT + word} : ${VALUE_IS_ARRAY + word};`;
  });
  const returnsText = result.type === 'str';
  const isPlain = values.length === 0 && !returnsText;
  const call = isPlain
    ? `enter(${found.token === undefined ? '' : 'token'});`
    : `int32[${Field.valueCount}] = ${values.length}; int32[${Field.returnsText}] = ${Number(returnsText)};
      const text = enter(${values.map(nameOf)});`;
  const enter = isPlain ? found.enter : entranceWith(found, values, result);
  return compile(
    {
      ...found.views,
      enter,
      token: found.token,
      interrupted: () => throwInterruption(found),
      noText: () => noText(found),
    },
    `return (${positions.map(nameOf)}) => {
      int32[0] = ${address | 0}; int32[1] = ${Math.floor(address / 2 ** 32)}; int32[${Field.stackWords}] = ${stackWords};
      ${stores.join('\n')}
      ${call}
      if (int32[${Field.status}] !== 0) interrupted();
      let high;
      return ${returnsText ? 'text ?? noText()' : loadSource(result)};
    };`,
  );
}

function preferringDirect(
  { views: { int32 } }: Helper,
  address: number,
  signature: NativeSignature,
  call: NativeFunction,
): NativeFunction | undefined {
  const direct = int32[Field.needsCatchPoint] ? undefined : directFunction(address, signature);
  const list = signature.parameters.map((_, index) => `x${index}`);
  const source = `return (${list}) => int32[${Field.needsCatchPoint}] === 0 ? direct(${list}) : call(${list});`;
  return direct && compile({ int32, direct, call }, source);
}

/** The same without generated code. Only the fast path, which is generated, passes strings and typed arrays. */
function interpretCall(found: Helper, address: number, placement: Placement): NativeFunction {
  const { views, token } = found;
  const returnsText = placement.result.type === 'str';
  const enter = returnsText ? entranceWith(found, [], placement.result) : () => found.enter(token);
  return (...raw) => {
    fill(found, address, placement, raw);
    const text = enter();
    if (views.int32[Field.status] !== 0) throwInterruption(found);
    return returnsText ? (text ?? noText(found)) : load(views, placement.result);
  };
}

function submit(
  found: Helper,
  address: number,
  placement: Placement,
  raw: readonly unknown[],
  call: AsyncCall,
): void {
  const { addon, views, jobs } = found;
  const { result } = placement;
  let id = found.lastJob;
  do id = (id % MOST_JOB_NUMBER) + 1;
  while (jobs.has(id));
  found.lastJob = id;
  fill(found, address, placement, raw);
  views.int32[Field.id] = id;
  views.int32[Field.errno] = call.errno;
  addon.submit(call.thread, call.failureQuery);
  jobs.set(id, {
    call,
    complete(text, failure) {
      jobs.delete(id);
      const isNoText = result.type === 'str' && text === null;
      const error =
        views.int32[Field.status] !== 0 ? interruption(found) : isNoText ? textError(found) : undefined;
      call.done(
        error,
        result.type === 'str' ? text : load(views, result),
        views.int32[Field.errno] as number,
        failure,
      );
    },
  });
}

/** Nothing if there is no helper, or if the signature has a type that only koffi knows. */
export function helperFunction(
  address: number | bigint,
  signature: NativeSignature,
  isAsync: boolean,
): NativeFunction | undefined {
  const found = isKnown(signature) ? helper() : undefined;
  if (!found) return undefined;
  const [target, placement] = [Number(address), place(signature, false)];
  if (!isAsync && signature.isOneOff) return interpretCall(found, target, placement);
  if (!isAsync) {
    const call = compileCall(found, target, placement) ?? interpretCall(found, target, placement);
    // The helper explains a crash only in a call that it made itself.
    const mayBypass = CALLS_DIRECTLY && found.usesOwnStack && !DEBUG;
    return (mayBypass && preferringDirect(found, target, signature, call)) || call;
  }
  return Object.assign(interpretCall(found, target, placement), {
    submit: (raw: readonly unknown[], call: AsyncCall) => submit(found, target, placement, raw, call),
  });
}
