// The parse stage: libclang reads the headers, and plain data comes out.
import type { MacroDeclaration, Model } from '../model/declarations.js';
import { FfipkgError } from '../support/error.js';
import { compile, type ParseInput } from './c/compile.js';
import { readDeclarations } from './c/declarations.js';
import { rejectErrors } from './c/errors.js';
import { retryAfterError, retryAfterMisreading } from './c/float-names.js';
import { readPlatform } from './c/platform.js';
import { PrecompiledHeaders } from './c/precompiled.js';
import { readSymbolVersions } from './c/symbol-versions.js';
import { readCppHeaders } from './cpp/index.js';
import { CursorKind } from './libclang/kinds.js';
import { loadLibclang, returnFreedMemory } from './libclang/library.js';
import type { Unit } from './libclang/unit.js';
import { type MacroRequest, readMacros } from './macros/read.js';
import { MacroTable } from './macros/table.js';
import { SourceFiles } from './source/files.js';

export type { MacroRequest, ParseInput };

interface ParsedHeaders {
  /** Everything but macros. */
  readonly model: Model;
  /** Runs the compiler again, so ask once for all that is wanted. */
  readMacros(request: MacroRequest): MacroDeclaration[];
  /** Frees libclang's memory. The model stays valid. */
  close(): void;
}

const MAX_DECLARATIONS = 1_000_000;

/** C++ lets any expression initialise a variable, so that one does shows nothing about it. */
function withoutFixedValue(macro: MacroDeclaration): MacroDeclaration {
  if (macro.meaning.kind !== 'expression') return macro;
  const { fixed: _fixed, ...meaning } = macro.meaning;
  return { ...macro, meaning };
}

function read(input: ParseInput, unit: Unit, precompiled: PrecompiledHeaders): ParsedHeaders {
  const files = new SourceFiles(unit);
  rejectErrors(unit, files);
  const cursors = unit.topLevel();
  if (cursors.length > MAX_DECLARATIONS) {
    const problem = `The headers hold ${cursors.length} declarations and macros; the limit is ${MAX_DECLARATIONS}.`;
    throw new FfipkgError('limit', problem, 'Make several packages, each from some of the headers.');
  }
  const ofKind = (kind: number) => cursors.filter((cursor) => cursor.kind === kind);
  const table = new MacroTable(unit, files, ofKind(CursorKind.MacroDefinition));
  const platform = readPlatform(unit.triple(), input.flags, (name) => table.get(name)?.body.join(''));
  const headers = files.headers(ofKind(CursorKind.Inclusion));
  const surroundings = input.cpp && {
    request: input.cpp,
    namedHeaders: headers.filter(({ named }) => named).map(({ path }) => path),
    wideCharacter: table.get('__SIZEOF_WCHAR_T__')?.body[0] === '2' ? ('ushort' as const) : ('int' as const),
    hasChar8: table.get('__cpp_char8_t') !== undefined,
  };
  const inCpp = surroundings && readCppHeaders(precompiled, unit, files, cursors, surroundings);
  const declarations = inCpp?.c ?? readDeclarations(unit, files, cursors);
  let open = true;
  return {
    model: {
      platform,
      headers,
      ...(inCpp
        ? { cpp: inCpp.cpp }
        : { symbolVersions: readSymbolVersions(unit, ofKind(CursorKind.Unexposed)) }),
      declarations: declarations.list,
    },
    readMacros(request) {
      if (!open) throw new Error('The headers have been closed.');
      const macros = readMacros({ input: inCpp?.input ?? input, table, declarations, platform }, request);
      return inCpp ? macros.map(withoutFixedValue) : macros;
    },
    close() {
      if (open) unit.dispose();
      precompiled.dispose();
      if (open && inCpp) returnFreedMemory();
      open = false;
    },
  };
}

export function openHeaders(input: ParseInput): ParsedHeaders {
  const unit = compile(input);
  const precompiled = new PrecompiledHeaders(input, unit);
  let retry = retryAfterError(input, unit);
  try {
    if (!retry) {
      const headers = read(input, unit, precompiled);
      retry = retryAfterMisreading(input, headers.model.declarations);
      if (!retry) return headers;
    }
  } catch (cause) {
    unit.dispose();
    precompiled.dispose();
    if (!(cause instanceof RangeError)) throw cause;
    const problem = 'A type in the headers is nested thousands of levels deep.';
    throw new FfipkgError('limit', problem, 'Leave out the header that declares it.', { cause });
  }
  unit.dispose();
  precompiled.dispose();
  return openHeaders(retry);
}

/** Whether libclang takes these flags, whatever the headers hold. */
export function acceptsFlags(libclang: string, flags: readonly string[], isCpp: boolean): boolean {
  const cpp = isCpp ? { instantiate: [], isOfALibrary: () => false } : undefined;
  try {
    const unit = compile({ libclang, umbrella: '', flags, cpp });
    const errors = unit.errors().filter(({ file }) => !file);
    unit.dispose();
    return errors.length === 0;
  } catch (error) {
    if (error instanceof FfipkgError) return false;
    throw error;
  }
}

/** Such as `19.1.7`. */
export function libclangVersion(path: string): string {
  const description = loadLibclang(path).version();
  return /\d+\.\d+(?:\.\d+)?/.exec(description)?.[0] ?? description;
}
