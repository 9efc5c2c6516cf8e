// Two generated packages may each bring a copy of this runtime. Values cross between the copies, so
// they are recognised by these registered symbols and never by `instanceof`. What stands under each
// key is therefore a contract between releases: add to it, and change nothing.

/** On a pointer: the `Region` that it points into. On a DataView: the region that it shows. */
export const REGION: unique symbol = Symbol.for('ffipkg.region');
/** On a pointer: its position in the region's view. */
export const OFFSET: unique symbol = Symbol.for('ffipkg.offset');
/** On a pointer: the `Type` that it points to. */
export const TARGET: unique symbol = Symbol.for('ffipkg.target');
/** On a value that stands for a C type, such as a record class: its `Type`. */
export const TYPE: unique symbol = Symbol.for('ffipkg.type');
/** On a function that calls C: its `Binding`. */
export const BINDING: unique symbol = Symbol.for('ffipkg.binding');
/** On the result of `arg`: the `Parameter` that converts it. */
export const VARIADIC: unique symbol = Symbol.for('ffipkg.variadic');
/** On the object that stands for an integer handle: gives the integer, or throws if it was destroyed. */
export const INTEGER: unique symbol = Symbol.for('ffipkg.integer');
/** On a C++ function: gives its `raw` or `async` variant, bound to an object if one is given. */
export const VARIANTS: unique symbol = Symbol.for('ffipkg.variants');
/** On a C++ function or class: the `Gateway` that it calls. */
export const GATEWAY: unique symbol = Symbol.for('ffipkg.gateway');
/** On a C++ function or a macro, since ABI 2: what stands for it and its overloads. */
export const IDENTITY: unique symbol = Symbol.for('ffipkg.identity');
/** On a C++ object: the names of its fields. */
export const FIELDS: unique symbol = Symbol.for('ffipkg.cppFields');
/** On a `CppException`. */
export const CPP_EXCEPTION: unique symbol = Symbol.for('ffipkg.cppException');

/** Node's hook for `console.log`. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
/** `Symbol.dispose`, with the stand-in that compilers use where a runtime lacks it. */
export const DISPOSE: symbol = Symbol.dispose ?? Symbol.for('Symbol.dispose');
