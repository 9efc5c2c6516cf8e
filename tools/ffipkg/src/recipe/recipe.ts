import type { Annotations, RuleFile } from './annotations.js';

/** Makes a C++ type travel as a JavaScript value. Each expression is C++, and has `value` to work on. */
export interface ClassConversion {
  readonly as: 'string' | 'bytes' | 'number' | 'boolean';
  /** From the object to a `std::string`, a `double` or a `bool`. */
  readonly toJs: string;
  readonly fromJs: string;
}

/** Says that a class template is a smart pointer to its first argument, and which kind it is like. */
export interface SmartPointer {
  readonly as: 'shared_ptr' | 'unique_ptr' | 'intrusive_ptr';
  /** From the smart pointer to the object's address. */
  readonly toJs?: string | undefined;
  /** From that address to an intrusive pointer that adds a reference. */
  readonly fromJs?: string | undefined;
}

export const isSmartPointer = (entry: ClassConversion | SmartPointer): entry is SmartPointer =>
  entry.as.endsWith('_ptr');

export interface ProjectLicense {
  /** The folder that has the texts. */
  readonly root: string;
  readonly texts: readonly string[];
  /** The licence covers the libraries under this folder. */
  readonly builtIn: string;
}

/** A recipe as the pipeline uses it: defaults filled in, and paths absolute. */
export interface Recipe extends Annotations {
  readonly formatVersion: number;
  readonly name: string;
  /** Absent: pkg-config's version, else 0.0.0. */
  readonly packageVersion?: string;
  /** Each an absolute path, or a name to find on the include path. Empty: those that the project installs. */
  readonly headers: readonly string[];
  readonly sources: readonly string[];
  /** The folder of a CMake, Meson or autotools project, or the build file in it. */
  readonly project?: string;
  readonly projectOptions: readonly string[];
  /** Present once the project has been built. */
  readonly projectLicense?: ProjectLicense;
  /** Absent until `inItsLanguage` has settled it. */
  readonly language?: 'c' | 'c++';
  readonly includeDirs: readonly string[];
  readonly libraryDirs: readonly string[];
  /** Each a name as for `-l`, or an absolute path. Empty: infer them. */
  readonly libraries: readonly string[];
  /** These two count only for macOS. */
  readonly frameworks: readonly string[];
  readonly frameworkDirs: readonly string[];
  readonly objects: readonly string[];
  /** Each `NAME` or `NAME=value`. */
  readonly defines: readonly string[];
  readonly undefines: readonly string[];
  readonly flags: readonly string[];
  readonly pkgConfig: readonly string[];
  /** Each a triple, a platform as Node names it, or `all`. Empty: this machine. */
  readonly targets: readonly string[];
  /** From a glob of platforms to the keys that differ there. `recipeFor` applies them. */
  readonly platforms?: Readonly<Record<string, Partial<Recipe>>>;
  readonly static: boolean;
  readonly bundle: boolean;
  /** Globs of the libraries that are left to the user's system. */
  readonly bundleExcept: readonly string[];
  readonly global: boolean;
  readonly library: boolean;
  readonly gateway: boolean;
  readonly only: readonly string[];
  readonly exclude: readonly string[];
  readonly all: boolean;
  readonly stripPrefix: readonly string[];
  readonly init?: string;
  readonly shutdown?: string;
  /** The library's, as a normalised SPDX expression. */
  readonly license?: string;
  /** From a macro's name or a glob to its C type: `"int (mode_t mode)"`, or a record for an initialiser. */
  readonly macros: Readonly<Record<string, string>>;
  /** The rule files of `/api`, each a path, or the name of a package's file that was not found. Absent: no `/api`. */
  readonly api?: readonly string[];
  /** What those files hold. Absent until `withRules` has read them. */
  readonly rules?: readonly RuleFile[];
  /** From a typedef, a `record.field` or a `function.parameter`, or a glob of them, to what C gets if it throws. */
  readonly callbacks: Readonly<Record<string, { readonly onThrow: number | boolean | null | 'unwind' }>>;
  /** Instantiations of C++ templates, as in `ns::Box<int>`. */
  readonly instantiate: readonly string[];
  /** C++ files that use the library. What they instantiate is bound. */
  readonly use: readonly string[];
  /** By the qualified name of a C++ type or class template. */
  readonly classes: Readonly<Record<string, ClassConversion | SmartPointer>>;
  /** Lines of C++ that follow the headers. */
  readonly code: readonly string[];
}
