/** What a header cannot say about one parameter. */
export interface ParameterAnnotation {
  /** C never accepts null here. */
  readonly nonnull?: boolean;
  /** The parameter that holds this pointer's length in elements (bytes for `void *`). */
  readonly length?: string;
  /** C holds on to this callback or buffer after the call, so it must come from `keep`. */
  readonly kept?: boolean;
  /** The parameter whose function C calls when it no longer holds on to this callback or `void *`. */
  readonly releasedBy?: string;
  /** This integer is a member of that enum. */
  readonly enum?: string;
  /** The pointer that C stores through this out-parameter is owned, and freed by that function. */
  readonly free?: string;
  /** The parameter whose object must outlive the owned one. */
  readonly parent?: string;
  /** C++: the object that comes out here is the caller's to delete, and one that goes in is the callee's. */
  readonly owned?: boolean;
}

/** What a header cannot say about a result. */
export interface ResultAnnotation {
  readonly nonnull?: boolean;
  readonly enum?: string;
  /** The result is owned, and freed by that function. */
  readonly free?: string;
  readonly parent?: string;
  /** The result is text: it is returned as a string, and freed at once if `free` is given. */
  readonly string?: boolean;
  /** C++: the object is the caller's to delete. */
  readonly owned?: boolean;
}

/** Which results mean failure, and so throw. */
export interface FailureAnnotation {
  /** `unless` lists the results that mean success, as numbers or names of constants. */
  readonly when: 'null' | 'negative' | 'zero' | 'nonzero' | { readonly unless: readonly (number | string)[] };
  /** errno holds the cause. */
  readonly errno?: boolean;
  /** A function of one parameter that gives the message, from the result or from an argument of its type. */
  readonly message?: string;
}

export interface FunctionAnnotation {
  /** By name, or by position from 1. */
  readonly parameters?: Readonly<Record<string, ParameterAnnotation>>;
  readonly result?: ResultAnnotation;
  readonly throws?: FailureAnnotation;
  /** Has no side effect, so a bundler may drop a call whose result is unused. */
  readonly pure?: boolean;
}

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
export interface Recipe {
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
  /** From a function's name or a glob to what the header cannot say. Later entries add to earlier ones. */
  readonly functions: Readonly<Record<string, FunctionAnnotation>>;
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
