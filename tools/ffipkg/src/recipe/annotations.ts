// What a header cannot say, in the form that the recipe and rule files share.
import * as v from 'valibot';

export function key<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.optional(v.pipe(schema, v.description(description)));
}

export const text = v.pipe(v.string(), v.regex(/^[^\0\r\n]+$/, 'text on one line, not empty'));
/** `false` withdraws what an earlier rule said. */
const reference = (what: string) => v.union([text, v.literal(false)], `${what} in double quotes, or false`);

const because = key(v.string(), 'What this rule rests on. It is only for readers.');
const name = key(
  v.pipe(v.string(), v.regex(/^[A-Za-z_][\w$]*$/, 'a name of letters, digits and underscores')),
  'What it is called in /api.',
);
const nonnull = key(v.boolean(), 'This pointer is never null.');
const enumeration = key(text, 'This integer is a member of that enum.');
const boolean = key(v.boolean(), 'In /api, this integer is true or false.');
const parent = key(reference('a parameter'), 'The parameter whose object must outlive this one.');

const parameter = v.strictObject({
  nonnull,
  length: key(
    reference('a parameter'),
    "The parameter that holds this pointer's length in elements (bytes for void *).",
  ),
  kept: key(v.boolean(), 'C holds on to this callback or buffer after the call, so it must come from keep.'),
  releasedBy: key(
    text,
    'The parameter whose function C calls when it no longer holds on to this callback or void *.',
  ),
  enum: enumeration,
  free: key(
    text,
    'What C stores through this out-parameter is owned, and freed by that function or C expression of $.',
  ),
  parent,
  owned: key(
    v.boolean(),
    "The object that comes out here is the caller's to destroy, and one that goes in is the callee's.",
  ),
  out: key(v.boolean(), 'In /api, this parameter is a result.'),
  value: key(
    v.union(
      [v.pipe(v.number(), v.safeInteger('a whole number')), text, v.null(), v.literal(false)],
      "a whole number, a constant's name, null, or false",
    ),
    'In /api, this argument is always that number, that constant or null.',
  ),
  userData: key(reference('a parameter'), 'In /api, this is the void * of that callback.'),
  string: key(v.boolean(), 'In /api, the characters that go in or come out here are a string.'),
  boolean,
  name,
  because,
});

const result = v.strictObject({
  nonnull,
  enum: enumeration,
  free: key(text, 'The result is owned, and freed by that function or C expression of $.'),
  parent,
  string: key(
    v.boolean(),
    'The result is text: it is returned as a string, and freed at once if it is owned.',
  ),
  owned: key(v.boolean(), "The caller must destroy the result, with its type's free or with delete."),
  length: key(reference('a parameter'), "In /api, the parameter that holds the result's length."),
  boolean,
  name,
  because,
});

const failure = v.strictObject({
  when: v.pipe(
    v.union(
      [
        v.picklist(['null', 'negative', 'zero', 'nonzero']),
        v.strictObject({ unless: v.array(v.union([v.number(), text])) }),
      ],
      '"null", "negative", "zero", "nonzero" or { "unless": [numbers or names of constants] }',
    ),
    v.description('Which results mean failure. "unless" lists the results that mean success.'),
  ),
  errno: key(v.boolean(), 'errno holds the cause.'),
  message: key(text, 'The function that gives the message, or a C expression in which $ is the result.'),
  because,
});

const throws = key(
  v.union([failure, v.literal(false)], 'an object with "when", or false'),
  'Which results mean failure, and so throw. false exempts a function from an earlier rule.',
);

const functionAnnotation = v.strictObject({
  parameters: key(v.record(v.string(), parameter), 'By name, or by position from 1.'),
  result: key(result, 'What the header cannot say about the result.'),
  throws,
  pure: key(v.boolean(), 'Has no side effect, so a bundler may drop a call whose result is unused.'),
  name,
  because,
});

const typeAnnotation = v.strictObject({
  free: key(
    reference('a function or a C expression of $'),
    'What destroys one: a function, or a C expression of $.',
  ),
  throws,
  boolean,
  string: key(v.boolean(), 'In /api, a pointer to these characters is a string.'),
  name,
  because,
});

export const annotationKeys = {
  types: key(
    v.record(v.string(), typeAnnotation),
    "From a type's name or a glob to what holds for all its values. Later entries add to earlier ones.",
  ),
  functions: key(
    v.record(v.string(), functionAnnotation),
    "From a function's name or a glob to what the header cannot say. Later entries add to earlier ones.",
  ),
};

export type ParameterAnnotation = v.InferOutput<typeof parameter>;
export type ResultAnnotation = v.InferOutput<typeof result>;
export type FailureAnnotation = v.InferOutput<typeof failure>;
export type FunctionAnnotation = v.InferOutput<typeof functionAnnotation>;
export type TypeAnnotation = v.InferOutput<typeof typeAnnotation>;

/** Each is by name or glob, and later entries add to earlier ones. */
export interface Annotations {
  readonly types: Readonly<Record<string, TypeAnnotation>>;
  readonly functions: Readonly<Record<string, FunctionAnnotation>>;
}

export interface RuleFile extends Annotations {
  readonly path: string;
  readonly prefixes?: readonly string[] | undefined;
  /** Is told the key of each entry that does not suit, which is then no error. */
  readonly onRefused?: (key: string) => void;
}
