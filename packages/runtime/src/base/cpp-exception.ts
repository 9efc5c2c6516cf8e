import { CPP_EXCEPTION } from '../abi/keys.js';

/** What a C++ exception becomes. Its message is that of `what()`, and its `cause` the object, if its class is bound. */
export class CppException extends Error {
  override readonly name: string = 'CppException';
  /** The type that was thrown, such as `std::out_of_range` or `int`. */
  readonly typeName: string;

  constructor(message: string, typeName: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.typeName = typeName;
    Object.defineProperty(this, CPP_EXCEPTION, { value: true });
  }

  /** True also for one from a package that has its own copy of the runtime. */
  static override [Symbol.hasInstance](value: unknown): value is CppException {
    return typeof value === 'object' && value !== null && CPP_EXCEPTION in value;
  }
}
