// Binds the functions of libclang that we call.
import { FfipkgError } from '../../support/error.js';
import {
  type ClangString,
  type Cursor,
  type Location,
  method,
  type SharedLibrary,
  STRUCTS,
  stringMethod,
  visitor,
  WORD,
} from './abi.js';
import { CursorKind, Visit } from './kinds.js';
import { koffi } from './koffi.js';

const LIBCLANG_CURE =
  'Install libclang 14 or later (libclang-dev on Debian), or name one with --with-libclang; `ffipkg doctor` shows what was found.';

const UNSAVED_FILE = koffi.struct({ name: 'str', text: 'str', length: 'ulong' });

// koffi has a limited number of callbacks, so the same few serve every visit. They only collect.
let collected: Cursor[] = [];
function collector(cursors: 1 | 2, next: number, keep: (kind: number) => boolean): number {
  return visitor(cursors, (cursor) => {
    if (keep(cursor.kind)) collected.push(cursor);
    return next;
  });
}
const childCollector = collector(2, Visit.Continue, (kind) => kind !== CursorKind.MacroExpansion);
const referenceCollector = collector(2, Visit.Recurse, (kind) => kind === CursorKind.Reference);
const fieldCollector = collector(1, Visit.Continue, () => true);

function collecting<S>(visit: (subject: S, ...extras: number[]) => unknown, callback: number) {
  return (subject: S): Cursor[] => {
    collected = [];
    visit(subject, callback, 0);
    return collected;
  };
}

function bind(library: SharedLibrary) {
  type Result = Parameters<typeof method>[3];
  const ofCursor = <R extends Result>(name: string, result: R, extras = 0) =>
    method(library, `clang_${name}`, 'cursor', result, extras);
  const ofType = <R extends Result>(name: string, result: R, extras = 0) =>
    method(library, `clang_${name}`, 'type', result, extras);
  type Spec = string | ReturnType<typeof koffi.struct>;
  const plain = <R = number>(name: string, result: Spec, ...parameters: Spec[]): ((...all: unknown[]) => R) =>
    library.func(`clang_${name}`, result, parameters);

  const characters = stringMethod<string | null>(library, 'clang_getCString', 'str');
  const disposeString = stringMethod<void>(library, 'clang_disposeString', 'void');
  const take = (text: ClangString): string => {
    const copy = characters(text) ?? '';
    disposeString(text);
    return copy;
  };
  const text =
    <A extends unknown[]>(call: (...all: A) => ClangString) =>
    (...all: A) =>
      take(call(...all));
  const plainText = (name: string, ...parameters: Spec[]) =>
    text(plain<ClangString>(name, STRUCTS.string, ...parameters));
  const visitChildren = ofCursor('visitChildren', 'int', 2);
  const strings = koffi.pointer('str');
  const files = koffi.pointer(koffi.struct({ main: UNSAVED_FILE, included: UNSAVED_FILE }));

  return {
    take,
    version: plainText('getClangVersion'),
    createIndex: plain('createIndex', WORD, 'int', 'int'),
    disposeIndex: plain('disposeIndex', 'void', WORD),
    toggleCrashRecovery: plain('toggleCrashRecovery', 'void', 'uint'),
    parse: plain('parseTranslationUnit2', 'int', WORD, 'str', strings, 'int', files, 'uint', 'uint', WORD),
    save: plain('saveTranslationUnit', 'int', WORD, 'str', 'uint'),
    disposeUnit: plain('disposeTranslationUnit', 'void', WORD),
    unitCursor: plain<Cursor>('getTranslationUnitCursor', STRUCTS.cursor, WORD),
    targetInfo: plain('getTranslationUnitTargetInfo', WORD, WORD),
    targetTriple: plainText('TargetInfo_getTriple', WORD),
    disposeTargetInfo: plain('TargetInfo_dispose', 'void', WORD),

    diagnosticCount: plain('getNumDiagnostics', 'uint', WORD),
    diagnostic: plain('getDiagnostic', WORD, WORD, 'uint'),
    diagnosticSeverity: plain('getDiagnosticSeverity', 'int', WORD),
    diagnosticMessage: plainText('getDiagnosticSpelling', WORD),
    diagnosticLocation: plain<Location>('getDiagnosticLocation', STRUCTS.location, WORD),
    notes: plain('getChildDiagnostics', WORD, WORD),
    noteCount: plain('getNumDiagnosticsInSet', 'uint', WORD),
    note: plain('getDiagnosticInSet', WORD, WORD, 'uint'),
    disposeDiagnostic: plain('disposeDiagnostic', 'void', WORD),

    fileName: plainText('getFileName', WORD),
    includedFile: ofCursor('getIncludedFile', WORD),
    location: ofCursor('getCursorLocation', 'location'),
    extent: ofCursor('getCursorExtent', 'range'),
    expansionLocation: method(library, 'clang_getExpansionLocation', 'location', 'void', 4),
    tokenize: plain('tokenize', 'void', WORD, STRUCTS.range, WORD, WORD),
    tokenSpelling: plainText('getTokenSpelling', WORD, STRUCTS.token),
    disposeTokens: plain('disposeTokens', 'void', WORD, WORD, 'uint'),

    children: collecting(visitChildren, childCollector),
    /** Every expression below the cursor that names a declaration. */
    references: collecting(visitChildren, referenceCollector),
    /** Unlike `children`, this gives the field of an anonymous member. */
    fields: collecting(ofType('Type_visitFields', 'int', 2), fieldCollector),

    name: text(ofCursor('getCursorSpelling', 'string')),
    displayName: text(ofCursor('getCursorDisplayName', 'string')),
    type: ofCursor('getCursorType', 'type'),
    canonical: ofCursor('getCanonicalCursor', 'cursor'),
    definition: ofCursor('getCursorDefinition', 'cursor'),
    referenced: ofCursor('getCursorReferenced', 'cursor'),
    linkage: ofCursor('getCursorLinkage', 'int'),
    storageClass: ofCursor('Cursor_getStorageClass', 'int'),
    isInline: ofCursor('Cursor_isFunctionInlined', 'int'),
    threadLocalKind: ofCursor('getCursorTLSKind', 'int'),
    initializer: ofCursor('Cursor_getVarDeclInitializer', 'cursor'),
    underlyingType: ofCursor('getTypedefDeclUnderlyingType', 'type'),
    enumInteger: ofCursor('getEnumDeclIntegerType', 'type'),
    signedEnumerator: ofCursor('getEnumConstantDeclValue', 'int64_t'),
    unsignedEnumerator: ofCursor('getEnumConstantDeclUnsignedValue', 'uint64_t'),
    bitOffset: ofCursor('Cursor_getOffsetOfField', 'int64_t'),
    bitWidth: ofCursor('getFieldDeclBitWidth', 'int'),
    hasAttributes: ofCursor('Cursor_hasAttrs', 'int'),
    isFunctionLike: ofCursor('Cursor_isMacroFunctionLike', 'int'),
    platformAvailability: ofCursor('getCursorPlatformAvailability', 'int', 6),
    printingPolicy: ofCursor('getCursorPrintingPolicy', WORD),
    setPrintingProperty: plain('PrintingPolicy_setProperty', 'void', WORD, 'int', 'uint'),
    disposePrintingPolicy: plain('PrintingPolicy_dispose', 'void', WORD),
    print: text(ofCursor('getCursorPrettyPrinted', 'string', 1)),

    semanticParent: ofCursor('getCursorSemanticParent', 'cursor'),
    lexicalParent: ofCursor('getCursorLexicalParent', 'cursor'),
    specializedTemplate: ofCursor('getSpecializedCursorTemplate', 'cursor'),
    templateKind: ofCursor('getTemplateCursorKind', 'int'),
    argument: ofCursor('Cursor_getArgument', 'cursor', 1),
    argumentCount: ofCursor('Cursor_getNumArguments', 'int'),
    overloadCount: ofCursor('getNumOverloadedDecls', 'int'),
    overload: ofCursor('getOverloadedDecl', 'cursor', 1),
    mangling: text(ofCursor('Cursor_getMangling', 'string')),
    access: ofCursor('getCXXAccessSpecifier', 'int'),
    availability: ofCursor('getCursorAvailability', 'int'),
    exceptionSpecification: ofCursor('getCursorExceptionSpecificationType', 'int'),
    isInvalid: ofCursor('isInvalidDeclaration', 'int'),
    isInlineNamespace: ofCursor('Cursor_isInlineNamespace', 'int'),
    isScopedEnum: ofCursor('EnumDecl_isScoped', 'int'),
    isAbstract: ofCursor('CXXRecord_isAbstract', 'int'),
    isVirtualBase: ofCursor('isVirtualBase', 'int'),
    isVirtual: ofCursor('CXXMethod_isVirtual', 'int'),
    isPure: ofCursor('CXXMethod_isPureVirtual', 'int'),
    isStatic: ofCursor('CXXMethod_isStatic', 'int'),
    isConstMethod: ofCursor('CXXMethod_isConst', 'int'),
    isDefaulted: ofCursor('CXXMethod_isDefaulted', 'int'),
    isConverting: ofCursor('CXXConstructor_isConvertingConstructor', 'int'),
    isCopyConstructor: ofCursor('CXXConstructor_isCopyConstructor', 'int'),
    isMoveConstructor: ofCursor('CXXConstructor_isMoveConstructor', 'int'),
    referenceQualifier: ofType('Type_getCXXRefQualifier', 'int'),
    templateArgumentCount: ofType('Type_getNumTemplateArguments', 'int'),
    templateArgumentKind: ofCursor('Cursor_getTemplateArgumentKind', 'int', 1),
    templateArgumentValue: ofCursor('Cursor_getTemplateArgumentValue', 'int64_t', 1),
    templateArgument: ofType('Type_getTemplateArgumentAsType', 'type', 1),

    evaluate: ofCursor('Cursor_Evaluate', WORD),
    evaluationKind: plain('EvalResult_getKind', 'int', WORD),
    isUnsigned: plain('EvalResult_isUnsignedInt', 'uint', WORD),
    asUnsigned: plain<number | bigint>('EvalResult_getAsUnsigned', 'uint64_t', WORD),
    asSigned: plain<number | bigint>('EvalResult_getAsLongLong', 'int64_t', WORD),
    asDouble: plain('EvalResult_getAsDouble', 'double', WORD),
    disposeEvaluation: plain('EvalResult_dispose', 'void', WORD),

    typeSpelling: text(ofType('getTypeSpelling', 'string')),
    typedefName: text(ofType('getTypedefName', 'string')),
    typeDeclaration: ofType('getTypeDeclaration', 'cursor'),
    canonicalType: ofType('getCanonicalType', 'type'),
    namedType: ofType('Type_getNamedType', 'type'),
    modifiedType: ofType('Type_getModifiedType', 'type'),
    valueType: ofType('Type_getValueType', 'type'),
    pointee: ofType('getPointeeType', 'type'),
    element: ofType('getElementType', 'type'),
    elementCount: ofType('getNumElements', 'int64_t'),
    resultType: ofType('getResultType', 'type'),
    parameterCount: ofType('getNumArgTypes', 'int'),
    parameterType: ofType('getArgType', 'type', 1),
    isVariadic: ofType('isFunctionTypeVariadic', 'int'),
    convention: ofType('getFunctionTypeCallingConv', 'int'),
    nullability: ofType('Type_getNullability', 'int'),
    isConst: ofType('isConstQualifiedType', 'int'),
    isVolatile: ofType('isVolatileQualifiedType', 'int'),
    sizeOf: ofType('Type_getSizeOf', 'int64_t'),
    alignOf: ofType('Type_getAlignOf', 'int64_t'),
    /** koffi unloads a library whose handle is collected. */
    library,
  };
}

export type Libclang = Readonly<ReturnType<typeof bind>>;

const loaded = new Map<string, Libclang>();

export function loadLibclang(path: string): Libclang {
  let clang = loaded.get(path);
  if (clang) return clang;
  try {
    clang = bind(koffi.load(path, { lazy: true }));
  } catch (cause) {
    const problem = `Cannot use ${path} as libclang: ${(cause as Error).message}`;
    throw new FfipkgError('libclang', problem, LIBCLANG_CURE, { cause });
  }
  loaded.set(path, clang);
  return clang;
}

/** glibc keeps what libclang has freed, which for C++ is 100 MB that the compilers are about to need. */
export function returnFreedMemory(): void {
  try {
    koffi.load('libc.so.6').func('malloc_trim', 'int', ['size_t'])(0);
  } catch {
    // Another C library.
  }
}
