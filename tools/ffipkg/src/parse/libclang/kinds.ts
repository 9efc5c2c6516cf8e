// The values of libclang's enumerations that we use. All of these are the same from version 14 on.

export const CursorKind = {
  Unexposed: 1,
  Struct: 2,
  Union: 3,
  Class: 4,
  Enum: 5,
  Field: 6,
  Enumerator: 7,
  Function: 8,
  Variable: 9,
  Parameter: 10,
  Typedef: 20,
  Method: 21,
  Namespace: 22,
  LinkageSpecification: 23,
  Constructor: 24,
  Destructor: 25,
  Conversion: 26,
  TypeParameter: 27,
  ValueParameter: 28,
  TemplateParameter: 29,
  FunctionTemplate: 30,
  ClassTemplate: 31,
  PartialSpecialization: 32,
  NamespaceAlias: 33,
  Using: 35,
  TypeAlias: 36,
  AccessSpecifier: 39,
  FirstReference: 40,
  TypeReference: 43,
  Base: 44,
  FirstInvalid: 70,
  LastInvalid: 73,
  UnexposedExpression: 100,
  Reference: 101,
  MemberReference: 102,
  Call: 103,
  StringLiteral: 109,
  Parentheses: 111,
  Cast: 117,
  FirstStatement: 200,
  Block: 202,
  UnexposedAttribute: 400,
  Final: 404,
  AsmLabel: 407,
  MacroDefinition: 501,
  MacroExpansion: 502,
  Inclusion: 503,
  AliasTemplate: 601,
  Friend: 603,
} as const;

export const TypeKind = {
  Invalid: 0,
  Unexposed: 1,
  Void: 2,
  NullPointer: 24,
  Bool: 3,
  Complex: 100,
  Pointer: 101,
  LValueReference: 103,
  RValueReference: 104,
  Record: 105,
  Enum: 106,
  Typedef: 107,
  FunctionNoProto: 110,
  FunctionProto: 111,
  ConstantArray: 112,
  Vector: 113,
  IncompleteArray: 114,
  VariableArray: 115,
  MemberPointer: 117,
  Elaborated: 119,
  ExtVector: 176,
  Atomic: 177,
} as const;

export const ParseOption = {
  RecordMacros: 0x1,
  KeepGoing: 0x200,
  KeepAttributedTypes: 0x1000,
  VisitImplicitAttributes: 0x2000,
} as const;

export const Visit = { Continue: 1, Recurse: 2 } as const;
export const StorageClass = { Extern: 2 } as const;
export const Linkage = { None: 1, Internal: 2 } as const;
export const Availability = { NotAvailable: 2 } as const;
/** The exception specifications `throw()`, `noexcept`, `noexcept(…)` and `nothrow`. */
export const NEVER_THROWS: ReadonlySet<number> = new Set([1, 4, 5, 9]);
export const Evaluation = { Integer: 1, Float: 2 } as const;
export const Nullability = { NonNull: 0 } as const;
export const Severity = { Error: 3 } as const;
export const ErrorCode = { Crashed: 2 } as const;
export const PrintingProperty = { TerseOutput: 17 } as const;
