// The data with which generated packages describe C and C++ functions, records and variables.

/** What a header's attributes and the recipe add to a parameter or a result. */
export interface Rules {
  readonly nonnull?: boolean;
  /** The `N` of `T p[N]`. */
  readonly minLength?: number;
  /** The name of the parameter that holds this pointer's length. */
  readonly length?: string;
  /** That length, where a C++ call leaves the parameter to its default. */
  readonly defaultLength?: number;
  /** C holds on to it after the call. */
  readonly kept?: boolean;
  /** The name of the parameter whose function C calls when it no longer holds on to this. */
  readonly releasedBy?: string;
  /** The only values that this integer may have. */
  readonly members?: readonly (number | bigint)[];
  /** The result, or what C stores through this parameter, is owned and freed by this. */
  readonly free?: (pointer: never) => unknown;
  /**
   * What must outlive the owned object: the name of a parameter, or `this`. ABI 1 has a number for C++, which is
   * a position among the objects that the call is given, with `this` first.
   */
  readonly parent?: string | number;
  /** The function takes this argument over, so nothing else destroys it. */
  readonly consumed?: boolean;
  /** The result is text. */
  readonly string?: boolean;
}

/** Of a C++ object. */
export interface ObjectRules extends Rules {
  readonly const?: boolean;
  /** With `nonnull`: it is a pointer and no reference, so an array passes for it. */
  readonly elements?: boolean;
}

/** Which results mean failure. */
export interface FailureRule {
  readonly when: 'null' | 'negative' | 'zero' | 'nonzero' | { readonly unless: readonly (number | bigint)[] };
  readonly errno?: boolean;
  /** Gives the message, from the named parameter or `this`, from nothing if that is null, or else from the result. */
  readonly message?: readonly [describe: (subject: never) => unknown, parameter?: string | null];
  /** The program never sees what a failed call leaves in its out-parameters, so what is owned there is destroyed. */
  readonly discards?: boolean;
}

export type Convention = 'stdcall' | 'fastcall' | 'thiscall';

export interface SignatureOptions {
  readonly variadic?: boolean;
  readonly convention?: Convention;
  /** Where koffi cannot make the call: the gateway's library, and the number of its code for this signature. */
  readonly bridge?: readonly [
    library: { readonly name: string; functionAddress(symbol: string): number | undefined },
    number: number,
  ];
  readonly throws?: FailureRule;
  /** Of a callback: what C gets when it throws, or `'unwind'`. */
  readonly onThrow?: unknown;
  readonly neverReturns?: boolean;
}

/** A C function type: result, parameters by name, options. */
export type SignatureSpec = readonly [
  result: unknown,
  parameters?: Readonly<Record<string, unknown>>,
  options?: SignatureOptions,
];

export interface OverloadTraits {
  /** How many parameters have no default, where that is not all of them. */
  readonly required?: number;
  readonly const?: boolean;
  /** Of a virtual method: what it has in common with its overrides. */
  readonly virtual?: string;
  /** Of a class's function: the positions of its parameters that are sure to get text whole. */
  readonly unicode?: readonly number[];
  /** The gateway tells this constructor that its text is UTF-8, so it is only for text where that matters. */
  readonly utf8?: boolean;
  /** A constructor that is not explicit. */
  readonly converts?: boolean;
  /** It is chosen only for arguments that no other overload takes. */
  readonly fallback?: boolean;
  /** Of such a constructor: the gateway can hand back its first parameter's value at a later time. */
  readonly repliesLater?: boolean;
  readonly throws?: FailureRule;
}

/** A field: its offset in bytes, its type, and what sets it apart. */
export type FieldSpec = readonly [
  offset: number,
  type: unknown,
  traits?: { readonly bit?: number; readonly width?: number; readonly alias?: boolean },
];

export interface RecordLayout {
  readonly size: number;
  readonly alignment: number;
  /** Where it differs from the name. */
  readonly tag?: string;
  /** How many of the first fields a brace initialiser reaches, where that is not all of them. */
  readonly positional?: number;
  readonly transparent?: boolean;
}
