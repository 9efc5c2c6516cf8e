// The words by which C libraries say what a function does. Each guess starts from these, and from no library's name.
import { type Words, wordsOf } from '../passes/api/words.js';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

/** Gives up one reference of several. */
export const UNREFS = setOf('unref decref release deref');
export const REFS = setOf('ref reference incref retain');
export const FREES = setOf('free destroy delete');
/** Ends an object, unless the library also has a word of the above for it. The likeliest is first. */
export const CLOSES = setOf(
  'close finalize cleanup dispose done finish abort term end fini clear deinit uninit',
);
/** Releases what a record holds, and leaves the record. */
export const EMPTIES = setOf('dispose clear fini deinit uninit cleanup');

export const COPIES = setOf('copy dup duplicate clone');
export const CREATES = setOf('new create alloc allocate open');
export const MAKES = setOf(
  `${[...CREATES].join(' ')} init make build compile prepare parse load loads loadb read connect begin detach from`,
);
/** What comes out existed before the call. */
export const FINDS = setOf(
  'get peek find lookup search next prev previous first last current self default static parent owner nth empty singleton',
);
export const STORES = setOf('add append prepend insert push put set attach replace adopt');
export const STEALS = setOf('take steal new');

/** Makes text that did not exist before. */
export const WRITES_TEXT = setOf(
  'dup strdup strndup print printf mprintf vmprintf dump dumps escape unescape quote unquote encode decode serialize join concat',
);
/** The result points into an argument, or into an object. */
export const POINTS_INTO = setOf(
  'find search next prev skip peek pointer ptr offset chunk intern contents data buf buffer end',
);

export const ASKS = setOf('is has can should contains exists equal equals supports supported');
export const COMPARES = /cmp|compare|collate|strcoll/;
/** Does something, and so may fail. */
export const ACTS = setOf(
  `open close create init initialize prepare bind exec execute step reset finalize set add put insert append remove delete del
  load save write read flush commit begin start stop connect send recv run perform seek parse encode decode compress
  decompress uncompress update register enable disable attach rename copy finish sync lock unlock push`,
);
/** Its result counts what it did. */
export const TRANSFERS = setOf(
  'read write send recv receive seek print printf puts compress decompress encode decode',
);
/** As a function's last word: its result is this value. */
export const VALUES = setOf(
  `count index size len length number num version type id bytes flags level mode code errcode errno error status state
  offset position pos bound max min limit changes width height depth value int`,
);
/** May end in a status that is no failure. */
export const STEPS = setOf('step next iterate');

/** Hands C a callback for later. */
export const REGISTERS = setOf(
  'set register add hook handler install connect subscribe watch on create new init start async open attach listen callback notify trace',
);
export const VISITS = setOf(
  'foreach each walk visit enumerate iterate traverse sort search find dump load print',
);

const JOINED_VERB = /^(.{1,3})(close|open|free|create|alloc|destroy|delete)$|^(close|open|free)(dir|file)$/;

/** In lower case, with no digits at their ends, and with `gzclose` as two. */
export function plainWords(name: string): Words {
  return wordsOf(name.replaceAll('.', '_')).flatMap((word) => {
    const lower = word.toLowerCase();
    const verb = lower.replace(/\d+$/, '');
    if ([MAKES, FREES, CLOSES, ACTS].some((verbs) => verbs.has(verb))) return verb;
    return /^(re|un|de|[cm]|get|set)(alloc|open|free)$/.test(verb) && !verb.endsWith('open')
      ? lower
      : (JOINED_VERB.exec(verb)?.slice(1).filter(Boolean) ?? lower);
  });
}

export const hasAny = (words: Words, ...sets: readonly ReadonlySet<string>[]): boolean =>
  words.some((word) => sets.some((set) => set.has(word)));
