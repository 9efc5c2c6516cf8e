// The members of an instantiated class. Most come by name, through a class that derives from it.
import type { Cursor } from '../../libclang/abi.js';
import { CursorKind, TypeKind } from '../../libclang/kinds.js';
import { type Cursors, isValid } from '../cursors.js';
import { isMethod } from '../functions.js';
import type { Probes } from '../probes.js';
import { callText } from './calls.js';
import { isFinal, namespaceAround, scopeText } from './scope.js';
import { type Substitution, substitution } from './substitution.js';

interface Instance {
  readonly cursors: Cursors;
  readonly probes: Probes;
  readonly name: string;
  readonly definition: Cursor;
}

/** Whether its name in the template, such as `operator bool`, is its name in each instantiation. */
const hasFixedName = ({ clang }: Cursors, conversion: Cursor): boolean =>
  clang.canonicalType(clang.resultType(clang.type(conversion))).kind < TypeKind.Complex &&
  /^operator [a-z ]+$/.test(clang.name(conversion));

/** `operator T` has another name in each instantiation. */
function conversionOf({ cursors, probes, name, definition }: Instance, written: Cursor): Cursor[] {
  const { clang } = cursors;
  const type = clang.resultType(clang.type(written));
  const plain: Substitution = () => ['', [clang.typeSpelling(type)]];
  const substitute = substitution(cursors, definition, [type]) ?? plain;
  return probes.brought(`conversion ${name} ${clang.typeSpelling(type)}`, (id) => {
    const [before, [own]] = substitute(id);
    const members = [`using ffipkg_type = ${own};`, 'using ffipkg_base::operator ffipkg_type;'];
    return before + scopeText(namespaceAround(cursors, definition), id, name, members);
  });
}

/** Nothing derives from a final class, so each of its functions is found by a call. */
function functionOfFinal({ cursors, probes, name, definition }: Instance, written: Cursor): Cursor[] {
  const { clang } = cursors;
  const parameters = clang.children(written).filter(({ kind }) => kind === CursorKind.Parameter);
  const isConstructor = written.kind === CursorKind.Constructor;
  const isConversion = written.kind === CursorKind.Conversion;
  const types = isConversion
    ? [clang.resultType(clang.type(written))]
    : parameters.map((it) => clang.type(it));
  const substitute = substitution(cursors, definition, types);
  if (!substitute || (isConstructor && parameters.length === 0)) return [];
  const qualifier = clang.referenceQualifier(clang.type(written)) === 2 ? '&&' : '&';
  const object = isConstructor
    ? undefined
    : `${clang.isConstMethod(written) ? 'const ' : ''}${name} ${qualifier}`;
  const key = `final ${name} ${clang.name(written)} ${clang.typeSpelling(clang.type(written))}`;
  const call = probes.writtenCall(key, (id) => {
    const [before, own] = substitute(id);
    const callee = isConstructor ? `::${name}` : isConversion ? `operator ${own[0]}` : clang.name(written);
    return before + callText(id, { callee, object, types: isConversion ? [] : own });
  });
  return call && isValid(call.callee) ? [call.callee] : [];
}

/** `written` are those of its template. */
export function instantiatedMembers(instance: Instance, written: readonly Cursor[]): Cursor[] {
  const { cursors, probes, name, definition } = instance;
  const all = isFinal(cursors, definition)
    ? written
        .filter((member) => isMethod(member) || member.kind === CursorKind.Constructor)
        .flatMap((member) => functionOfFinal(instance, member))
    : [
        ...probes.members(name, written),
        ...written
          .filter((member) => member.kind === CursorKind.Conversion && !hasFixedName(cursors, member))
          .flatMap((member) => conversionOf(instance, member)),
      ];
  return [...new Map(all.map((member) => [member.a, member])).values()];
}
