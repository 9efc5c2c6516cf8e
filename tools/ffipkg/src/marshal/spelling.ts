import type { CppType } from '../model/cpp/declarations.js';
import { readableName } from '../model/cpp/names.js';

/** As a template argument. The qualifier comes last, which is right for a pointer too. */
export const written = ({ spelling, const: isConst }: CppType): string =>
  isConst ? `ffipkg::same<${spelling}> const` : spelling;

/** As a person would write it. */
export const readable = (type: CppType): string =>
  readableName(`${type.const ? 'const ' : ''}${type.spelling}`);

/** One of the gateway's codec templates, with types or other codecs for its arguments. */
export const codecOf = (template: string, ...args: (string | { readonly codec: string })[]): string =>
  `ffipkg::${template}<${args.map((each) => (typeof each === 'string' ? each : each.codec)).join(', ')}>`;

/** The type of an expression that names a field or a variable of this type. */
export const referenceTo = (type: CppType): CppType => ({
  kind: 'reference',
  spelling: `ffipkg::same<${type.spelling}> ${type.const ? 'const ' : ''}&`,
  target: type,
});
