// The one description of recipes and of rule files. It validates them, and their JSON Schemas are made from it.
import * as v from 'valibot';
import { annotationKeys, key, text } from './annotations.js';
import { PACKAGE_NAME, PACKAGE_VERSION } from './names.js';

/** That of a new recipe. A stored one keeps its own. */
export const FORMAT_VERSION = 2;

const texts = v.array(text);
const macroNames = v.array(
  v.pipe(v.string(), v.regex(/^[A-Za-z_$][\w$]*([(=].*)?$/, 'a macro name, as in NAME or NAME=value')),
);

const callback = v.strictObject({
  onThrow: v.pipe(
    v.union(
      [v.number(), v.boolean(), v.null(), v.picklist(['unwind'])],
      'a number, true, false, null or "unwind"',
    ),
    v.description('What C gets when the callback throws. With "unwind", C is never resumed.'),
  ),
});

const conversion = v.strictObject({
  as: v.pipe(v.picklist(['string', 'bytes', 'number', 'boolean']), v.description('What JavaScript sees.')),
  toJs: v.pipe(
    text,
    v.description('A C++ expression that makes a std::string, a double or a bool of `value`.'),
  ),
  fromJs: v.pipe(
    text,
    v.description('A C++ expression that makes the object of `value`, which is one of those.'),
  ),
});

const kindOfPointer = <Name extends string>(name: Name, description: string) =>
  v.pipe(v.picklist([name]), v.description(description));
const addressIn = key(
  text,
  "A C++ expression for the object's address in the pointer `value`. Default: value.get().",
);

const classEntry = v.variant('as', [
  conversion,
  v.strictObject({ as: kindOfPointer('unique_ptr', 'A smart pointer with get(), release() and one owner.') }),
  v.strictObject({
    as: kindOfPointer('shared_ptr', 'A smart pointer that counts its copies.'),
    toJs: addressIn,
  }),
  v.strictObject({
    as: kindOfPointer('intrusive_ptr', 'A smart pointer whose object counts its references.'),
    toJs: addressIn,
    fromJs: key(
      text,
      'A C++ expression for a `Pointer` that adds a reference to the address `value`. Default: Pointer(value).',
    ),
  }),
]);

const commonKeys = v.strictObject({
  $schema: key(v.string(), 'Where editors find this schema.'),
  formatVersion: v.pipe(
    v.union([v.literal(1), v.literal(FORMAT_VERSION)], '1 or 2'),
    v.description(
      "The version of the recipe's format. In 1, a glob gives C++ functions only some annotations.",
    ),
  ),
  name: v.pipe(
    v.string(),
    v.regex(PACKAGE_NAME, 'an npm package name in lower case'),
    v.description("The package's npm name."),
  ),
  packageVersion: key(
    v.pipe(v.string(), v.regex(PACKAGE_VERSION, 'a version such as 5.3 or 1.2.3-beta.1')),
    "The version that a new package.json starts with. Default: pkg-config's, else 0.0.0.",
  ),
  headers: key(
    v.pipe(texts, v.minLength(1, 'at least one header')),
    'The headers to bind: paths, or names to find on the include path. Only a project may do without.',
  ),
  sources: key(texts, 'C and C++ sources to compile into the package.'),
  project: key(text, 'The folder of a CMake, Meson or autotools project to build, or the build file in it.'),
  projectOptions: key(texts, "Arguments for the project's configuration."),
  language: key(
    v.picklist(['c', 'c++']),
    "The headers' language (-x). Default: by extension, and C++ if they parse only as that.",
  ),
  includeDirs: key(texts, 'Folders to search for headers (-I).'),
  libraryDirs: key(
    texts,
    'Folders to search for libraries (-L). Libraries in private ones ship in the package.',
  ),
  libraries: key(texts, 'Libraries, by name or by path (-l). Default: inferred from the headers.'),
  frameworks: key(
    texts,
    'Frameworks to link with on macOS (-framework). That of a named header is found without it.',
  ),
  frameworkDirs: key(texts, 'Folders to search for frameworks on macOS (-F).'),
  objects: key(texts, 'Objects and archives to link in (-a).'),
  defines: key(macroNames, 'Macros to define, as NAME or NAME=value (-D).'),
  undefines: key(macroNames, 'Macros to undefine (-U).'),
  flags: key(texts, 'Further arguments for the parser and the compiler (-c).'),
  pkgConfig: key(texts, 'pkg-config modules that give flags, libraries and the version.'),
  targets: key(
    texts,
    'The platforms to build for, as triples or as Node names them, or "all". Default: this machine.',
  ),
  static: key(v.boolean(), 'Prefer static libraries, linked into the gateway. Default: false.'),
  bundle: key(
    v.boolean(),
    'Ship every shared library that a bare system lacks, with its licence. Default: false.',
  ),
  bundleExcept: key(texts, "Globs of the libraries' files that are never shipped, such as libGL.so.*."),
  global: key(
    v.boolean(),
    "Make the library's symbols visible to the plugins that it loads. Default: false.",
  ),
  library: key(
    v.boolean(),
    "If false, no library need define the headers' functions, as with a plugin's. Default: true.",
  ),
  gateway: key(v.boolean(), 'If false, ship no compiled code, and skip what needs it. Default: true.'),
  only: key(
    texts,
    'Bind only the declarations whose names match these globs, and the types that they reach.',
  ),
  exclude: key(texts, 'Leave out the declarations whose names match these globs.'),
  all: key(
    v.boolean(),
    "Bind every declaration that the headers reach, not only the library's own. Default: false.",
  ),
  stripPrefix: key(texts, 'Prefixes to remove from exported names.'),
  init: key(text, "The library's start-up function, which initialize() calls."),
  shutdown: key(text, "The library's shut-down function, which shutdown() calls."),
  license: key(text, 'The library\'s licence: an SPDX expression, or "proprietary".'),
  macros: key(
    v.record(v.string(), text),
    'From a macro\'s name or a glob to its C type: "int (mode_t mode)", or a record for an initialiser.',
  ),
  api: key(
    texts,
    'The rule files of /api, as paths or as files of an npm package. A later one overrides an earlier one.',
  ),
  ...annotationKeys,
  callbacks: key(
    v.record(v.string(), callback),
    'From a typedef, a record.field or a function.parameter, or a glob of them, to how such a callback fails.',
  ),
  instantiate: key(
    texts,
    'Instantiations of C++ class and function templates to bind, as in "ns::Box<int>".',
  ),
  use: key(
    texts,
    'C++ files that use the library. What they instantiate is bound, and nothing in them is run.',
  ),
  classes: key(
    v.record(v.string(), classEntry),
    'From a C++ type to its conversion to a JavaScript value, or from a class template to the kind of smart pointer that it is.',
  ),
  code: key(v.array(v.string()), 'Lines of C++ that follow the headers. What they declare is bound too.'),
});

/** These are the whole package's. */
const platformKeys = v.partial(
  v.omit(commonKeys, [
    '$schema',
    'formatVersion',
    'name',
    'packageVersion',
    'targets',
    'project',
    'license',
    'api',
  ]),
);

export const recipeSchema = v.strictObject({
  ...commonKeys.entries,
  platforms: key(
    v.record(v.string(), platformKeys),
    'From a platform or a glob, such as "win32-*", to the keys that differ there. Later entries win.',
  ),
});

/** A recipe as its file holds it: without defaults, and with relative paths. */
export type StoredRecipe = v.InferOutput<typeof recipeSchema>;

export const RULES_VERSION = 1;

export const rulesSchema = v.strictObject({
  $schema: commonKeys.entries.$schema,
  formatVersion: key(v.literal(RULES_VERSION), "The version of the rule file's format. Default: 1."),
  prefixes: key(
    texts,
    "What the library's names start with, which /api drops. A later file's list replaces it.",
  ),
  ...annotationKeys,
  undecided: key(
    texts,
    'Functions whose results may be owned, and have no rule yet. It is only for readers.',
  ),
});

export type StoredRules = v.InferOutput<typeof rulesSchema>;
