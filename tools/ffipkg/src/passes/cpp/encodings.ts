// A string class may take the encoding of its bytes as a second argument, with a default such as Latin-1.
import type { CppClass } from '../../model/cpp/declarations.js';
import type { Binder } from './binder.js';
import type { Callable } from './plan.js';

const NARROW_TEXT =
  /^const (?:char \*|std::(?:\w+::)?basic_string(?:_view)?<char[,>].*&)$|^std::(?:\w+::)?basic_string(?:_view)?<char[,>].*(?<![&*])$/;
const ONE_BYTE = /latin|8859|ansi|ascii|local|8_?bit/i;
const UTF_8 = /utf_?8$/i;

/**
 * For such a constructor, a twin that says UTF-8, which is what a JavaScript string arrives as. It must convert, and its
 * class must be copyable, or the text might be a file's name and the encoding that of the file.
 */
export function utf8Twin(binder: Binder, { isCopyable }: CppClass, original: Callable): Callable[] {
  const { source, parameters, converts, required, declared } = original;
  const [text, encoding] = source?.parameters ?? [];
  const [first] = parameters;
  if (!source || !first || !converts || !isCopyable || required !== 1) return [];
  if (!NARROW_TEXT.test(text?.type.spelling ?? '') || encoding?.type.kind !== 'c') return [];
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
