// An enumerator is a plain number in JavaScript, so it may choose another overload than it would in C++.
// A trial of a template is the last choice, so there it is the other way round: a number chooses the enum.
import type { Marshaller } from '../../marshal/marshaller.js';
import type { Catalog } from '../../model/catalog.js';
import type { CppType } from '../../model/cpp/declarations.js';
import { unique } from '../../support/lists.js';
import { type Callable, type CppDraft, isAlias } from './plan.js';

export interface Shadow {
  /** The overload that takes an enum, and the one that gets its enumerators. */
  readonly shadowed: Callable;
  readonly rival: Callable;
  /** The enum, as C++ spells it. */
  readonly type: string;
}

/** The integers that the runtime prefers to an enum. */
const PREFERRED = /^u?(?:short|int|long|longlong)$/;
const MOST_NAMED = 3;

function kindOf(catalog: Catalog, { operand }: Marshaller): 'enum' | 'preferred' | 'number' | undefined {
  const type = operand?.kind === 'c' ? catalog.resolve(operand.type) : undefined;
  if (type?.kind === 'enum') return 'enum';
  if (type?.kind !== 'scalar' || type.name === 'bool') return undefined;
  return PREFERRED.test(type.name) ? 'preferred' : 'number';
}

function spellingAt({ source }: Callable, index: number): string | undefined {
  const type: CppType | undefined = source?.parameters[index]?.type;
  return type && (type.kind === 'reference' || type.kind === 'rvalue' ? type.target : type).spelling;
}

/** The enum of one overload for which the other gets a call. Of two enums, the earlier overload's wins. */
function lostTo(
  catalog: Catalog,
  own: Callable,
  rival: Callable,
  isRivalEarlier: boolean,
): string | undefined {
  const [lost, most] = [[] as number[], Math.min(own.parameters.length, rival.parameters.length)];
  let agreeing = 0;
  for (; agreeing < most; agreeing++) {
    if (spellingAt(own, agreeing) === spellingAt(rival, agreeing)) continue;
    const [one, other] = [own, rival].map(({ parameters }) =>
      kindOf(catalog, parameters[agreeing]?.type as Marshaller),
    );
    if (!one || !other) break;
    if (one === 'enum' && (other === 'preferred' || (other === 'enum' && isRivalEarlier)))
      lost.push(agreeing);
  }
  const isCallable = agreeing >= Math.max(own.required, rival.required);
  return isCallable && lost[0] !== undefined ? spellingAt(own, lost[0]) : undefined;
}

/** A whole number prefers `int` to all the others. */
const takesInt = ({ rival }: Shadow): boolean =>
  rival.parameters.some((_, index) => spellingAt(rival, index) === 'int');

const known = new WeakMap<readonly Callable[], readonly Shadow[]>();

/** Among the overloads of one name. */
export function shadowedEnums(catalog: Catalog, overloads: readonly Callable[]): readonly Shadow[] {
  if (overloads.length < 2) return [];
  const found =
    known.get(overloads) ??
    overloads.flatMap((shadowed, position) => {
      if (!shadowed.parameters.some(({ type }) => kindOf(catalog, type) === 'enum')) return [];
      const all = overloads.flatMap((rival, at) => {
        const type = lostTo(catalog, shadowed, rival, at < position);
        return type === undefined ? [] : { shadowed, rival, type };
      });
      const usual = all.filter(({ rival }) => !rival.isFallback);
      return usual.find(takesInt) ?? usual[0] ?? all[0] ?? [];
    });
  known.set(overloads, found);
  return found;
}

const cureFor = (type: string): string => `arg(${type.replaceAll('::', '.')}, value)`;

const isReversed = ({ shadowed, rival }: Shadow): boolean => !!rival.isFallback && !shadowed.isFallback;

export const shadowNote = (shadow: Shadow): string =>
  (isReversed(shadow) ? numberNote : enumeratorNote)(shadow);

const numberNote = ({ shadowed }: Shadow): string =>
  `A whole number is taken for an enumerator, so it chooses \`${shadowed.source?.prototype}\`. To choose the template, as C++ does, generate the package with such a call in a file for \`--use\`.`;

const enumeratorNote = ({ rival, type }: Shadow): string =>
  `An enumerator of \`${type}\` is a number in JavaScript, so it chooses \`${rival.source?.prototype}\`. To choose as C++ does, pass \`${cureFor(type)}\`.`;

function namesOf(shadows: readonly Shadow[]): string {
  const names = unique(shadows.map(({ shadowed }) => shadowed.declared.name));
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return `${names.slice(0, MOST_NAMED).join(', ')}${more}`;
}

/** One warning of each kind for all that is selected, or none. */
export function shadowWarnings(catalog: Catalog, { functions, classes }: CppDraft): string[] {
  const sets = [...classes.values()]
    .filter(({ isSelected }) => isSelected)
    .flatMap(({ constructors, methods, statics }) => [
      constructors,
      ...methods.values(),
      ...statics.values(),
    ]);
  const all = [...functions.values(), ...sets]
    .flatMap((overloads) => shadowedEnums(catalog, overloads))
    .filter(({ shadowed, rival }) => !(isAlias(shadowed) && isAlias(rival)));
  const [enumerators, numbers] = [all.filter((each) => !isReversed(each)), all.filter(isReversed)];
  return [
    enumerators[0] &&
      `An enumerator is a number in JavaScript, so it chooses another overload than in C++ for ${namesOf(enumerators)}. State its type there, as in ${cureFor(enumerators[0].type)}. The comment of each such function says so.`,
    numbers[0] &&
      `A whole number is taken for an enumerator, where C++ would choose a template, by ${namesOf(numbers)}. To pass numbers there, make such a call in a file for --use.`,
  ].filter((warning) => warning !== undefined);
}
