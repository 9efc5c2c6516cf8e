// Most functions are declared by their C prototype, as text, because V8 reads a string at import in a fraction of
// the time that a closure takes:
//
//   "int fputs(const char *_Nonnull s, FILE *stream)", FILE
//   "int isdigit(int c) as ffipkg_macro_isdigit with __ctype_b_loc"
//
// After the text come the types that it names and that are no keywords, in the order of their first use. `as` and
// `with` give the `symbol` and the `uses` of its `Source`. A `const char *` result is a string.

/** None can be added: an older package passes that type after its text. */
export type Keyword =
  | ('void' | '_Bool' | 'char' | 'signed char' | 'unsigned char' | 'float' | 'double')
  | `${'' | 'unsigned '}${'short' | 'int' | 'long' | 'long long'}`;

export const PROTOTYPE = /^(.*)\((.*)\)(?: as (\S+))?(?: with (.*))?$/;
export const DECLARATION = /^(const )?([^*]*?) ((?:\*(?:const )?)*)(_Nonnull )?([^ *]+)$/;
export const STRING_RESULT = /^const char \*[^ *]+$/;
