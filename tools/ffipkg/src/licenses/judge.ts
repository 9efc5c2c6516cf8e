// Whether a work under one licence expression may use a library under another.
import { type License, type LicenseExpression, PRIVATE, PROPRIETARY } from '../recipe/license.js';
import type { LicenseVerdict } from '../support/api.js';
import { JOINING_EXCEPTIONS, LINKING_EXCEPTIONS, OFFER_SOURCE, TERMS, type Terms } from './terms.js';

export type Judgement = Pick<LicenseVerdict, 'verdict' | 'reason'>;
type Linking = LicenseVerdict['linking'];

/** One version of one licence. */
interface Party {
  readonly id: string;
  readonly name: string;
  readonly exception: string | undefined;
  readonly terms: Terms | undefined;
}
type Library = Party & { readonly terms: Terms };

const yes = (reason: string): Judgement => ({ verdict: 'yes', reason });
const only = (condition: string): Judgement => ({ verdict: 'conditional', reason: condition });
const no = (reason: string): Judgement => ({ verdict: 'no', reason });
const unknown = (reason: string): Judgement => ({ verdict: 'unknown', reason });

const BEST_FIRST: readonly Judgement['verdict'][] = ['yes', 'conditional', 'unknown', 'no'];
const rank = ({ verdict }: Judgement): number => BEST_FIRST.indexOf(verdict);
export const isAllowed = ({ verdict }: Judgement): boolean => verdict === 'yes' || verdict === 'conditional';
const best = (judgements: readonly Judgement[]): Judgement =>
  judgements.reduce((one, other) => (rank(other) < rank(one) ? other : one));

export const worse = (one: Judgement, other: Judgement): Judgement => (rank(other) > rank(one) ? other : one);

/** The worse of two, with the reasons of both where they are as bad. */
function both(one: Judgement, other: Judgement): Judgement {
  if (rank(one) !== rank(other)) return worse(one, other);
  return one.reason === other.reason ? one : { ...one, reason: `${one.reason} ${other.reason}` };
}

/** A licence that allows later versions is a choice among them. */
function versionsOf({ license, plus, exception }: License): Party[] {
  const id = license.replace(/-(only|or-later)$/, '');
  const family = (other: string): string | undefined => /^(.*)-[\d.]+$/.exec(other)?.[1];
  const isOpen = (plus || license.endsWith('-or-later')) && family(id) !== undefined;
  const later = [...TERMS.keys()].filter((other) => isOpen && family(other) === family(id) && other > id);
  return [id, ...later].map((each) => ({
    id: each,
    name: each === PROPRIETARY ? 'a proprietary licence' : each,
    exception,
    terms: TERMS.get(each),
  }));
}

function forPrivateUse({ name, terms }: Library): Judgement {
  if (terms.reach === 'contract') return unknown("The vendor's own terms decide.");
  return terms.network
    ? only(`Under ${name}, serving others over a network can oblige you to give them the source.`)
    : yes(`The duties of ${name} begin only when you distribute the work.`);
}

/** The work's own licence wants the whole under itself, so it is the library's that must give way. */
function withinCopyleft(work: Party, { name, exception, terms }: Library): Judgement {
  if (![...terms.joins, ...(JOINING_EXCEPTIONS.get(exception) ?? [])].includes(work.id))
    return no(
      `${work.name} wants the whole work under its terms, and ${name} does not allow that: ${terms.clash}.`,
    );
  if (terms.joinsIf) return only(`${name} combines with ${work.name} only if ${terms.joinsIf}.`);
  if (terms.network && !work.terms?.network)
    return only(
      `${name} combines with ${work.name}, but those who use the whole over a network must be offered its source.`,
    );
  return yes(`${name} lets the whole be distributed under ${work.name}.`);
}

/** The library's licence covers its own files only. */
function byFiles(work: Party, { id, name, terms }: Library, linking: Linking): Judgement {
  const linked =
    terms.linksIf && id !== work.id
      ? only(`${name} leaves a work that links the library alone only if ${terms.linksIf}.`)
      : yes(`${name} covers the library's own files, and not a work that links it.`);
  if (linking === 'dynamic') return linked;
  return both(
    linked,
    only(`The library is inside the package, so ${name} requires that ${terms.ifStatic ?? OFFER_SOURCE}.`),
  );
}

function byReach(work: Party, library: Library, linking: Linking): Judgement {
  const { id, name, exception, terms } = library;
  const ifStatic = LINKING_EXCEPTIONS.get(exception);
  if (ifStatic && ['whole', 'lesser'].includes(terms.reach))
    return byFiles(
      work,
      { ...library, name: `${name} with ${exception}`, terms: { ...terms, ifStatic } },
      linking,
    );
  const isClosed = work.terms?.reach === 'contract';
  switch (terms.reach) {
    case 'permissive':
      return yes(`${name} asks at most that ${terms.asks ?? 'its notices are kept'}.`);
    case 'files':
      return byFiles(work, library, linking);
    case 'lesser':
      return linking === 'dynamic'
        ? yes(`${name} lets any work link a library that its users can replace.`)
        : only(
            `The library is inside the package, so ${name} requires that you offer its source, and let users replace it or relink with a changed one.`,
          );
    case 'whole': {
      const way = work.terms?.joins.includes(id) ? ` ${work.name} lets you distribute it so instead.` : '';
      return no(`${name} wants the whole work under its terms, however the library is linked.${way}`);
    }
    case 'source':
      return isClosed
        ? no(`${name} wants the source of all software that uses the library to be freely available.`)
        : yes(`${name} wants the work's source to be freely available, as under ${work.name} it can be.`);
    case 'disputed':
      return id === work.id
        ? yes('The licences are the same.')
        : unknown(`${name} covers derived works, and it is disputed whether linking makes one.`);
    case 'contract':
      return unknown("The vendor's own terms decide.");
  }
}

function judgePair(work: Party, party: Party, linking: Linking): Judgement {
  if (!party.terms) return unknown(`This guide does not know ${party.name}.`);
  const library = { ...party, terms: party.terms };
  if (work.id === PRIVATE) return forPrivateUse(library);
  const plain = byReach(work, library, linking);
  if (!work.terms) {
    const suitsAll = library.terms.reach === 'permissive' && library.terms.clash === undefined;
    return suitsAll ? plain : unknown(`This guide does not know ${work.name}.`);
  }
  const ways = work.terms.reach === 'whole' ? [withinCopyleft(work, library)] : [plain];
  if (LINKING_EXCEPTIONS.has(work.exception)) ways.push(plain);
  const judgement = best(ways);
  // An exception only ever permits more, so it matters only where the answer would be no.
  const strange = [work.exception, library.exception].find(
    (it) => it !== undefined && !LINKING_EXCEPTIONS.has(it) && !JOINING_EXCEPTIONS.has(it),
  );
  return strange && judgement.verdict === 'no'
    ? unknown(`${judgement.reason} This guide does not know whether ${strange} changes that.`)
    : judgement;
}

/** Of a library's licences, the user chooses among those joined by OR, and must obey all joined by AND. */
function judgeLibrary(work: Party, library: LicenseExpression, linking: Linking): Judgement {
  if ('license' in library)
    return best(versionsOf(library).map((version) => judgePair(work, version, linking)));
  const [left, right] = [
    judgeLibrary(work, library.left, linking),
    judgeLibrary(work, library.right, linking),
  ];
  return library.conjunction === 'or' ? best([left, right]) : both(left, right);
}

/** The ways to distribute a work: in each, all the licences that then apply. */
function choicesOf(work: LicenseExpression): Party[][] {
  if ('license' in work) return versionsOf(work).map((version) => [version]);
  const [left, right] = [choicesOf(work.left), choicesOf(work.right)];
  return work.conjunction === 'or'
    ? [...left, ...right]
    : left.flatMap((one) => right.map((other) => [...one, ...other]));
}

export function judge(work: LicenseExpression, library: LicenseExpression, linking: Linking): Judgement {
  const choices = choicesOf(work).map((parties) => ({
    name: parties.map(({ name }) => name).join(' and '),
    ...parties.map((party) => judgeLibrary(party, library, linking)).reduce(both),
  }));
  const allowed = choices.filter(isAllowed);
  const isMixed = allowed.length > 0 && allowed.length < choices.length;
  const { verdict, reason } = allowed.reduce<Judgement>(worse, best(choices));
  if (!isMixed) return { verdict, reason };
  return only(
    `The work must be distributed under ${allowed.map(({ name }) => name).join(' or ')}. ${reason}`,
  );
}
