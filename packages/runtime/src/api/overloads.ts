// What the type checker can learn of an overloaded function.

/** Up to eight overloads of a function, each as its arguments and its result. */
export type Overloads<F> = F extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
  (...args: infer A5): infer R5;
  (...args: infer A6): infer R6;
  (...args: infer A7): infer R7;
  (...args: infer A8): infer R8;
}
  ? [[A1, R1], [A2, R2], [A3, R3], [A4, R4], [A5, R5], [A6, R6], [A7, R7], [A8, R8]]
  : never;

/** Where a function has fewer than eight, the rest may be inferred as taking and giving anything. */
export type IsFiller<Args, Result> = unknown[] extends Args ? (unknown extends Result ? true : false) : false;

type ArgumentsIn<Overload> = Overload extends [infer Args extends unknown[], infer Result]
  ? IsFiller<Args, Result> extends true
    ? never
    : Args
  : never;

/** What any overload of a function takes. */
export type ArgumentsOf<F> = ArgumentsIn<Overloads<F>[number]>;

type FirstResult<List, Args> = List extends [infer Overload extends [unknown, unknown], ...infer Rest]
  ? [Args] extends [ArgumentsIn<Overload>]
    ? Awaited<Overload[1]>
    : FirstResult<Rest, Args>
  : never;

/** The result of the first overload that takes these arguments. */
export type ResultFor<F, Args> = FirstResult<Overloads<F>, Args>;
