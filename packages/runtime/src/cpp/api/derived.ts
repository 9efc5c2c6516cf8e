// The functions that `/api` makes of others. Each takes the function that had its name, if there was one.
import { IDENTITY, TARGET, VARIANTS } from '../../abi/keys.js';
import { asPointer } from '../../types/locate.js';
import type { CppFunction } from '../calls/overload-set.js';

export type Derivation = (plain: CppFunction) => CppFunction;

type Methods = Record<string, CppFunction>;
type Variants = (kind: 'raw' | 'async', bound: unknown) => CppFunction;

/** By the number of arguments: whether C++ has a result of its own, and what each out-parameter holds at first. */
type Omissions = Readonly<
  Record<number, readonly [hasResult: boolean, outs: Readonly<Record<string, unknown>>]>
>;

function returningOuts(plain: CppFunction, omissions: Omissions, isAsync: boolean): CppFunction {
  function call(this: unknown, ...args: unknown[]): unknown {
    const [hasResult, outs] = omissions[args.length] ?? [];
    if (!outs) return plain.apply(this, args);
    const boxes = Object.entries(outs).map(([name, empty]) => [name, [empty]] as const);
    const finish = (result: unknown): unknown => {
      const values = boxes.map(([name, [value]]) => [name, value] as const);
      if (hasResult) return Object.fromEntries([['result', result], ...values]);
      return values.length === 1 ? values[0]?.[1] : Object.fromEntries(values);
    };
    const result = plain.call(this, ...args, ...boxes.map(([, box]) => box));
    return isAsync ? (result as Promise<unknown>).then(finish) : finish(result);
  }
  const variants: Variants = (kind, bound) =>
    returningOuts(Reflect.get(plain, VARIANTS)(kind, bound), omissions, isAsync || kind === 'async');
  return Object.defineProperties(call, {
    name: { value: plain.name },
    [VARIANTS]: { value: variants },
    [IDENTITY]: { value: Reflect.get(plain, IDENTITY) },
  });
}

/** Out-parameters that a call leaves off its end come back as its result. */
export const withResults =
  (omissions: Omissions): Derivation =>
  (plain) =>
    returningOuts(plain, omissions, false);

const asNumberCell = (value: unknown): { value: unknown } | undefined =>
  typeof value === 'object' && asPointer(value)?.[TARGET].kind === 'scalar'
    ? (value as { value: unknown })
    : undefined;

/** `get`, where the operator gives a reference to a number. */
export const getter =
  (operator: string): Derivation =>
  () =>
    function (this: unknown, ...keys: unknown[]): unknown {
      const element = (this as Methods)[operator]?.(...keys);
      return (asNumberCell(element) ?? { value: element }).value;
    };

export const setter =
  (operator: string): Derivation =>
  () =>
    function (this: unknown, ...keys: unknown[]): void {
      const value = keys.pop();
      const element = (this as Methods)[operator]?.(...keys);
      const cell = asNumberCell(element);
      const assign = (element as Partial<Methods> | undefined)?.['operator='];
      if (cell) cell.value = value;
      else if (assign) assign.call(element, value);
      else throw new TypeError(`${operator} gives a copy here, which cannot be set; is the object const?`);
    };

/** `toString`, from the `operator<<` that `write` gives. */
export const printer =
  (write: () => CppFunction): Derivation =>
  () =>
    function (this: unknown): string {
      const chunks: Uint8Array[] = [];
      write()((chunk: Uint8Array) => void chunks.push(chunk), this);
      return Buffer.concat(chunks).toString();
    };
