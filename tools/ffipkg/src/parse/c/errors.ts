import { FfipkgError, LooksLikeCpp } from '../../support/error.js';
import { CursorKind } from '../libclang/kinds.js';
import type { CompilerError, Unit } from '../libclang/unit.js';
import type { SourceFiles } from '../source/files.js';

const ERRORS_SHOWN = 5;
const CPP_SYNTAX =
  /^\s*(?:class|namespace|template|using)\b|extern\s*"C|\w::\w|\b(?:public|private):|\w\s*&\s*\w+\s*[,)]/;
const CPP_CURE =
  'The header looks like C++, and was read as C. Name the C header of the library, or pass -x c++.';
const HEADER_CURE =
  'Fix the header, or give it what it expects: a macro with -D, or another header named before it.';
const FLAG_CURE =
  'Correct the flag, or leave it out. clang reads the headers, so it must know each flag of -c.';

/** Types that old headers use without including what declares them. */
const STANDARD_TYPES: readonly (readonly [names: RegExp, header: string])[] = [
  [/^(?:FILE|size_t)$/, 'stdio.h'],
  [/^u?int(?:\d+|ptr|max)_t$/, 'stdint.h'],
  [/^(?:ssize_t|off_t|time_t|pid_t|mode_t|u_(?:char|short|int|long))$/, 'sys/types.h'],
  [/^va_list$/, 'stdarg.h'],
];

function cureFor({ file, message }: CompilerError): string {
  if (!file) return FLAG_CURE;
  const unknown = /^unknown type name '(\w+)'/.exec(message)?.[1] ?? '';
  const header = STANDARD_TYPES.find(([names]) => names.test(unknown))?.[1];
  return header ? `The header expects ${header} before it: add -c -include -c ${header}.` : HEADER_CURE;
}

function missingHeader(name: string, includedFrom: string | undefined): FfipkgError {
  const problem = `Cannot find the header ${name}${includedFrom ? `, included from ${includedFrom}` : ''}.`;
  if (includedFrom && !name.includes('.')) return new LooksLikeCpp('header-not-found', problem, CPP_CURE);
  let cure =
    "Install the library's development package (-dev or -devel), or say where its headers are with -I <folder> or --pkg-config <name>.";
  if (/^(?:stddef|stdarg|stdbool|float)\.h$/.test(name)) {
    cure = "It is one of clang's own headers: install them (libclang-common-<version>-dev on Debian).";
  }
  return new FfipkgError('header-not-found', problem, cure);
}

/** The compiler notices a declaration that is never finished only after the last header. */
function endOfHeaders(unit: Unit, files: SourceFiles): string {
  const directives = unit.topLevel().filter(({ kind }) => kind === CursorKind.Inclusion);
  const last = directives.findLast((it) => {
    const includer = files.get(unit.position(unit.clang.location(it)).file);
    return !includer && files.get(unit.clang.includedFile(it));
  });
  const file = last && files.get(unit.clang.includedFile(last));
  const place = file ? `${file.path}:${file.bytes.trimEnd().split('\n').length}: ` : '';
  return `${place}at the end of the headers`;
}

/** Throws if the compiler found fault with the headers. */
export function rejectErrors(unit: Unit, files: SourceFiles): void {
  const errors = unit.errors(20);
  const [first] = errors;
  if (!first) return;

  const lineStart = (error: CompilerError, bytes: string) =>
    bytes.slice(0, error.offset).lastIndexOf('\n') + 1;
  const locationOf = (error: CompilerError) => {
    const file = files.get(error.file);
    return file && `${file.path}:${error.line}:${error.offset - lineStart(error, file.bytes) + 1}`;
  };
  const describe = (error: CompilerError) =>
    `${locationOf(error) ?? (error.file ? endOfHeaders(unit, files) : 'in the flags')}: ${error.message}`;

  for (const error of errors) {
    const missing = /^'(.*)' file not found/.exec(error.message)?.[1];
    if (missing) throw missingHeader(missing, locationOf(error));
    if (/nested too deeply|nesting level exceeded/.test(error.message)) {
      const cure =
        'Look for a header that includes itself without a guard, or for brackets that never close.';
      throw new FfipkgError('limit', describe(error), cure);
    }
  }
  const bytes = files.get(first.file)?.bytes ?? '';
  const line = bytes.slice(lineStart(first, bytes)).split('\n', 1)[0] ?? '';
  const shown = errors.slice(0, ERRORS_SHOWN).map(describe);
  if (errors.length > ERRORS_SHOWN) shown.push('and more');
  const problem = `The headers do not compile:\n  ${shown.join('\n  ')}`;
  if (CPP_SYNTAX.test(line)) throw new LooksLikeCpp('syntax', problem, CPP_CURE);
  throw new FfipkgError('syntax', problem, cureFor(first));
}
