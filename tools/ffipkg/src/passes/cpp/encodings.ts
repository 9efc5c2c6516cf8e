// A class may read `char` as something else than UTF-8. This finds the ways in which it gets text whole.
import type { CppClass, CppType } from '../../model/cpp/declarations.js';
import type { Binder } from './binder.js';
import type { Callable, CppDraft } from './plan.js';

const ONE_BYTE = /latin|8859|ansi|ascii|local|8_?bit/i;
const UTF_8 = /utf_?8$/i;

function isNarrowText(type: CppType): boolean {
  if (type.kind === 'reference') return type.target.const === true && isNarrowText(type.target);
  if (type.kind !== 'standard') return type.spelling === 'const char *';
  const [character] = type.args;
  return type.template.startsWith('basic_string') && character?.kind === 'c' && character.spelling === 'char';
}

/**
 * For a constructor whose second parameter is an encoding that defaults to Latin-1 or the like: a twin that says UTF-8.
 * It must convert, and its class must be copyable, or the text might be a file's name and the encoding the file's.
 */
export function utf8Twin(binder: Binder, { isCopyable }: CppClass, original: Callable): Callable[] {
  const { source, parameters, converts, required, declared } = original;
  const [text, encoding] = source?.parameters ?? [];
  const [first] = parameters;
  if (!source || !first || !converts || !isCopyable || required !== 1) return [];
  if (!text || !isNarrowText(text.type) || encoding?.type.kind !== 'c') return [];
  const { catalog } = binder.marshalling;
  const resolved = catalog.resolve(encoding.type.type);
  const members = resolved.kind === 'enum' ? catalog.enum(resolved.id).members : [];
  const isOneByte = members.some(({ name, value }) => value === encoding.defaultValue && ONE_BYTE.test(name));
  const utf8 = members.find(({ name }) => UTF_8.test(name));
  if (!isOneByte || !utf8) return [];
  const get = (slot: string): string =>
    `${first.type.codec}::get(${slot}), (${encoding.type.spelling})${utf8.value}`;
  return [
    {
      ...original,
      unit: binder.nextUnit(),
      declared: { ...declared, isImplicit: true },
      source: { ...source, isImplicit: true, parameters: source.parameters.slice(0, 1) },
      parameters: [{ ...first, type: { ...first.type, get } }],
      saysUtf8: true,
    },
  ];
}

/** Of a class's function: its parameters of Unicode characters, and of the class itself if that has such a twin. */
export function unicodePositions(
  { classes }: CppDraft,
  { action, owner = '', parameters }: Callable,
): number[] {
  if (action.kind === 'function' || action.kind === 'set') return [];
  const isMethod = action.kind === 'method' || action.kind === 'operator';
  const hasTwin = isMethod && classes.get(owner)?.constructors.some(({ saysUtf8 }) => saysUtf8);
  return parameters.flatMap(({ type: { isUnicode, operand } }, position) =>
    isUnicode || (hasTwin && operand?.kind === 'object' && operand.class === owner) ? position : [],
  );
}
