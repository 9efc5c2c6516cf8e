// Lists the public declarations of C++ headers. It asks libclang itself, and shares no code with the generator.
import { createRequire } from 'node:module';

const koffi = createRequire(new URL('../../../tools/ffipkg/package.json', import.meta.url))('koffi');

const KINDS = {
  2: 'class',
  3: 'class',
  4: 'class',
  5: 'enum',
  6: 'field',
  7: 'enumerator',
  8: 'function',
  9: 'variable',
  20: 'typedef',
  21: 'method',
  24: 'constructor',
  26: 'conversion',
  30: 'template',
  31: 'class template',
  32: 'specialisation',
  33: 'alias',
  35: 'alias',
  36: 'typedef',
  601: 'template',
};
const [UNEXPOSED, NAMESPACE, LINKAGE, USING, FRIEND] = [1, 22, 23, 35, 603];
const [PUBLIC, DELETED, ERROR] = [1, 2, 3];

function load(path) {
  const library = koffi.load(path, { deep: true });
  const word = 'uintptr_t';
  const cursor = koffi.struct({ kind: 'int', extra: 'int', a: word, b: word, c: word });
  const type = koffi.struct({ kind: 'int', a: word, b: word });
  const location = koffi.struct({ a: word, b: word, position: 'uint' });
  const text = koffi.struct({ data: word, flags: 'uint' });
  const visitor = koffi.pointer(koffi.proto('int', [cursor, cursor, word]));
  const fn = (name, result, ...parameters) => library.func(`clang_${name}`, result, parameters);
  const getCString = fn('getCString', 'str', text);
  const string = (name, parameter) => {
    const call = fn(name, text, parameter);
    return (argument) => getCString(call(argument)) ?? '';
  };
  const out = (of) => koffi.out(koffi.pointer(of));
  const visit = fn('visitChildren', 'uint', cursor, visitor, word);
  const locationOf = fn('getCursorLocation', location, cursor);
  const expansion = fn('getExpansionLocation', 'void', location, out(word), out('uint'), word, word);
  const fileName = string('getFileName', word);
  return {
    index: fn('createIndex', word, 'int', 'int'),
    parse: fn('parseTranslationUnit', word, word, 'str', 'const char **', 'int', word, 'uint', 'uint'),
    diagnostics: fn('getNumDiagnostics', 'uint', word),
    diagnostic: fn('getDiagnostic', word, word, 'uint'),
    severity: fn('getDiagnosticSeverity', 'int', word),
    message: string('getDiagnosticSpelling', word),
    root: fn('getTranslationUnitCursor', cursor, word),
    name: string('getCursorSpelling', cursor),
    displayName: string('getCursorDisplayName', cursor),
    id: string('getCursorUSR', cursor),
    parent: fn('getCursorSemanticParent', cursor, cursor),
    template: fn('getSpecializedCursorTemplate', cursor, cursor),
    access: fn('getCXXAccessSpecifier', 'int', cursor),
    availability: fn('getCursorAvailability', 'int', cursor),
    type: fn('getCursorType', type, cursor),
    result: fn('getCursorResultType', type, cursor),
    canonical: fn('getCanonicalType', type, type),
    spelling: string('getTypeSpelling', type),
    referenced: fn('getCursorReferenced', cursor, cursor),
    overload: fn('getOverloadedDecl', cursor, cursor, 'uint'),
    templateArgument: fn('Type_getTemplateArgumentAsType', type, type, 'uint'),
    templateArguments: fn('Type_getNumTemplateArguments', 'int', type),
    count: fn('Cursor_getNumArguments', 'int', cursor),
    ...Object.fromEntries(
      Object.entries({
        isDefinition: 'isCursorDefinition',
        isInline: 'Cursor_isInlineNamespace',
        isVariadic: 'Cursor_isVariadic',
        isStatic: 'CXXMethod_isStatic',
        isConst: 'CXXMethod_isConst',
        isAbstract: 'CXXRecord_isAbstract',
      }).map(([key, name]) => [key, fn(name, 'uint', cursor)]),
    ),
    children(parent) {
      const all = [];
      visit(parent, (child) => Math.sign(all.push(child)), 0);
      return all;
    },
    place(of) {
      const [file, line] = [[0], [0]];
      expansion(locationOf(of), file, line, 0, 0);
      return { file: file[0] ? fileName(file[0]) : '', line: line[0] };
    },
  };
}

/** Each has a `kind`, a `path` of names, and the `places` where it is declared. A class, a class template and an enum have `members`. */
export function publicDeclarations(libclang, source, flags, isOwn) {
  const clang = load(libclang);
  const unit = clang.parse(clang.index(0, 0), source, flags, flags.length, 0, 0, 0);
  if (!unit) throw new Error(`libclang cannot read ${source}`);
  for (let index = 0; index < clang.diagnostics(unit); index++) {
    const diagnostic = clang.diagnostic(unit, index);
    if (clang.severity(diagnostic) >= ERROR) throw new Error(clang.message(diagnostic));
  }

  const isClass = ({ kind }) => /class|specialisation/.test(KINDS[kind] ?? '');
  // Newer versions describe what has no name.
  const nameOf = (cursor) => clang.name(cursor).replace(/.*\((?:unnamed|anonymous).*/, '');
  const isPublic = (cursor) =>
    !isClass(clang.parent(cursor)) || (clang.access(cursor) <= PUBLIC && isPublic(clang.parent(cursor)));
  /** Its arguments are spelt as the compiler knows them, unless one is a value. */
  function specialisedName(cursor) {
    const type = clang.type(cursor);
    const all = Array.from({ length: clang.templateArguments(type) }, (_, index) =>
      clang.spelling(clang.canonical(clang.templateArgument(type, index))),
    );
    return all.length > 0 && all.every(Boolean)
      ? `${clang.name(cursor)}<${all.join(', ')}>`
      : clang.displayName(cursor);
  }
  function pathOf(cursor) {
    if (cursor.kind >= 70 && cursor.kind !== 601) return [];
    const isSpecialised = KINDS[cursor.kind] === 'class' && clang.template(cursor).kind < 70;
    const name = isSpecialised ? specialisedName(cursor) : nameOf(cursor);
    const isTransparent = name === '' || (cursor.kind === NAMESPACE && clang.isInline(cursor));
    return [...pathOf(clang.parent(cursor)), ...(isTransparent ? [] : [name])];
  }

  const seen = new Map();
  const outer = [];
  function describe(cursor, kind) {
    const declaration = { kind, path: pathOf(cursor), places: [clang.place(cursor)] };
    if (/class|enum$/.test(kind)) {
      const members = clang
        .children(cursor)
        .flatMap((member) => read(member, true, kind === 'class template'));
      return { ...declaration, members, isUnnamed: !nameOf(cursor), isAbstract: !!clang.isAbstract(cursor) };
    }
    if (!/function|method|constructor|conversion/.test(kind)) return declaration;
    const result = clang.result(cursor);
    return {
      ...declaration,
      signature: clang.displayName(cursor),
      count: clang.count(cursor) + clang.isVariadic(cursor),
      isConst: !!clang.isConst(cursor),
      isStatic: !!clang.isStatic(cursor),
      results: [result, clang.canonical(result)].map(clang.spelling),
    };
  }

  function read(cursor, isMember = false, isInTemplate = false) {
    if (cursor.kind === FRIEND) {
      const friends = isInTemplate ? [] : clang.children(cursor).filter(({ kind }) => kind === 8);
      outer.push(...friends.flatMap((friend) => read(friend)));
      return [];
    }
    const isBlock = cursor.kind === LINKAGE || (cursor.kind === UNEXPOSED && clang.name(cursor) === '');
    if (cursor.kind > 69 && cursor.kind !== 601) return [];
    if (!isOwn(clang.place(cursor).file) && !(isBlock && !isMember)) return [];
    if (isBlock || (cursor.kind === NAMESPACE && clang.name(cursor) !== 'std'))
      return clang.children(cursor).flatMap((child) => read(child));
    const kind = cursor.kind === UNEXPOSED ? 'template' : KINDS[cursor.kind];
    if (!kind || !isPublic(cursor) || clang.availability(cursor) === DELETED) return [];
    const isType = /class|enum$|specialisation/.test(kind);
    // A member that is defined outside its class was declared within it.
    if (isType ? !clang.isDefinition(cursor) : !isMember && isClass(clang.parent(cursor))) return [];
    if ((!isType && nameOf(cursor) === '') || (kind === 'function' && clang.template(cursor).kind < 70))
      return [];
    // Such as `using std::size_t`, which declares nothing of the library's.
    if (
      cursor.kind === USING &&
      !isMember &&
      !isOwn(clang.place(clang.overload(clang.referenced(cursor), 0)).file)
    )
      return [];
    const id = nameOf(cursor) && clang.id(cursor);
    const earlier = id && seen.get(id);
    earlier?.places?.push(clang.place(cursor));
    return earlier ? [] : seen.set(id, describe(cursor, kind)).get(id);
  }
  const all = clang.children(clang.root(unit)).flatMap((cursor) => read(cursor));
  return [...all, ...outer];
}
