// The model comes from libclang, and the library from another compiler, to which the headers may say something
// else. This stage asks that compiler about all that is about to be bound.
import { isDeepStrictEqual } from 'node:util';
import { exactSpelling, spellTags } from '../emit/inventory.js';
import type { Declared, EnumDeclaration, Value } from '../model/declarations.js';
import type { ScalarName, Type } from '../model/types.js';
import type { BoundClass } from '../passes/cpp/plan.js';
import type { Draft, FieldItem, OrdinaryItem, RecordItem } from '../passes/plan.js';
import type { Inputs } from '../toolchain/index.js';
import type { Compiler } from '../toolchain/tools/compiler.js';
import { type Answer, ask, type Question } from './ask.js';
import { claimsOfFormula } from './formulas.js';
import {
  anyOf,
  type Claim,
  claimsOfByteOrder,
  claimsOfSign,
  claimsOfType,
  questionOfValue,
  wordAt,
  words,
} from './questions.js';
import { macroKey, memberKey, Verdict } from './verdict.js';

export { Revision, Verdict } from './verdict.js';

/** A bitfield is found by setting it in a whole record, which the object file then holds. */
const LARGEST_WITH_BITFIELDS = 1 << 16;
const INTEGERS: readonly ScalarName[] = [
  'uchar',
  'ushort',
  'uint',
  'ulonglong',
  'schar',
  'short',
  'int',
  'longlong',
];

/** Whether these bits are set, and no others. */
function hasOnly(bytes: Buffer, first: number, count: number): boolean {
  const number = BigInt(`0x0${Buffer.from(bytes).reverse().toString('hex')}`);
  return number === ((1n << BigInt(count)) - 1n) << BigInt(first);
}

class Examination {
  readonly verdict = new Verdict();
  readonly questions: Question[] = [];
  readonly judges: ((answer: Answer) => void)[] = [];
  /** A tag that a header first mentions among parameters would otherwise be a type of that function's alone. */
  opening = '';
  readonly #draft: Draft;
  readonly #inputs: Inputs;
  readonly #isCpp: boolean;
  readonly #unanswered = new Set<Declared>();

  constructor(draft: Draft, inputs: Inputs, isCpp: boolean) {
    this.#draft = draft;
    this.#inputs = inputs;
    this.#isCpp = isCpp;
    const { catalog, tags, items, cpp } = draft;
    const spellings = spellTags(draft);
    const constants = new Set(items.flatMap(({ kind, name }) => (kind === 'constant' ? name : [])));
    for (const [id, tag] of catalog.tags) {
      const item = tags.get(id);
      if (item?.kind === 'record') this.#record(item, spellings.get(id));
      else if (tag.kind === 'enum' && (item || tag.members.some(({ name }) => constants.has(name))))
        this.#enum(tag, spellings.get(id));
    }
    for (const item of items) this.#item(item);
    for (const bound of cpp?.classes.values() ?? []) this.#class(bound);
    const named = [...items, ...(cpp?.variables ?? [])].map(({ name }) => name);
    for (const name of [named, cpp?.classes.keys(), cpp?.functions.keys()].flatMap((it) => [...(it ?? [])]))
      this.verdict.wanted.add(name);
  }

  /** Each compiler's own headers declare the same things under names of their own. */
  #isBuiltin({ place }: Declared): boolean {
    return place.file === '' || this.#inputs.originOf(place.file) === 'compiler';
  }

  #leaveUnconfirmed(declared: Declared, message: string): void {
    if (this.#unanswered.has(declared) || this.#isBuiltin(declared)) return;
    this.#unanswered.add(declared);
    this.verdict.unconfirmed.push({ declared, reason: 'no-answer', message });
  }

  /** What the headers do not show to the compiler at all is no difference: the library may have it even so. */
  #ask(
    declared: Declared,
    question: Question,
    judge: (answer: Buffer) => void,
    onRejected?: () => void,
  ): void {
    this.questions.push(question);
    this.judges.push((answer) => {
      if (typeof answer !== 'string') judge(answer);
      else if (onRejected && !this.#unanswered.has(declared)) onRejected();
      else this.#leaveUnconfirmed(declared, `the compiler cannot be asked about it: ${answer}`);
    });
  }

  /** With `field`, the compiler has that field's record, so that it differs even by rejecting the question. */
  #claim(
    declared: Declared,
    claims: readonly Claim[],
    dispute: (what: string) => void,
    { macro, field }: { macro?: string | undefined; field?: string | undefined } = {},
  ): void {
    if (claims.length === 0) return;
    const judge = (answer: Buffer): void => {
      const wrong = claims.find(([, expected], index) => wordAt(answer, index) !== expected);
      if (wrong) dispute(wrong[2]);
    };
    const question = { ...words(claims.map(([expression]) => expression)), macro };
    this.#ask(
      declared,
      question,
      judge,
      field === undefined ? undefined : () => dispute(`the field ${field}`),
    );
  }

  #typeClaims(expression: string, type: Type, what: string): Claim[] {
    const { catalog } = this.#draft;
    // In C++ every call goes through the gateway, where the compiler converts each argument.
    const spell = (signature: Type) => (this.#isCpp ? undefined : exactSpelling(catalog, signature));
    return claimsOfType(catalog, spell, expression, type, what);
  }

  #fieldClaims(
    record: string,
    { name, bitOffset }: Omit<FieldItem, 'type'>,
    type: Type | undefined,
  ): Claim[] {
    return [
      [
        `__builtin_offsetof(__typeof__(${record}), ${name})`,
        bitOffset / 8,
        `the offset of the field ${name}`,
      ],
      ...(type ? this.#typeClaims(`${anyOf(record)}.${name}`, type, `the field ${name}`) : []),
    ];
  }

  #record({ declaration, fields, tag }: RecordItem, spelling: string | undefined): void {
    const { layout, id, name } = declaration;
    if (name !== '' && !this.#isCpp) this.opening += `${spelling};\n`;
    if (!layout) return;
    const declared = { ...declaration, name: tag };
    if (spelling === undefined) {
      this.#leaveUnconfirmed(declared, 'it has no name by which to ask the compiler');
      return;
    }
    const { records } = this.verdict;
    const dispute = (what: string): unknown => records.has(id) || records.set(id, what);
    // A record with no tag is spelled by its typedef, which may have an alignment of its own.
    const [typedef] = name === '' ? this.#draft.catalog.typedefsOf(id) : [];
    const whole: Claim[] = [
      [`sizeof(${spelling})`, layout.size, 'its size'],
      [`__alignof__(${spelling})`, typedef?.alignment ?? layout.alignment, 'its alignment'],
    ];
    this.#claim(declared, whole, dispute);
    if (this.#isBuiltin(declared)) return;
    for (const field of fields) {
      const { name, bitOffset, bitWidth, isAlias } = field;
      if (isAlias) continue;
      const inC = (claims: typeof claimsOfSign, what: string): Claim[] =>
        this.#isCpp
          ? []
          : claims(
              this.#draft.catalog,
              `${anyOf(spelling)}.${name}`,
              field.type,
              `${what} of the field ${name}`,
            );
      if (bitWidth === undefined) {
        const claims = [
          ...this.#fieldClaims(spelling, field, field.type),
          ...inC(claimsOfByteOrder, 'the byte order'),
        ];
        this.#claim(declared, claims, dispute, { field: name });
      } else if (layout.size > LARGEST_WITH_BITFIELDS)
        this.#leaveUnconfirmed(declared, 'it is too large to have its bitfields confirmed');
      else {
        const ones = this.#isCpp ? `(decltype(${anyOf(spelling)}.${name}))-1` : '-1';
        const judge = (answer: Buffer): unknown =>
          hasOnly(answer, bitOffset, bitWidth) || dispute(`the bits of the field ${name}`);
        const question = { type: spelling, size: layout.size, value: `{ .${name} = ${ones} }` };
        // g++ takes only some designators.
        this.#ask(declared, question, judge, this.#isCpp ? undefined : () => dispute(`the field ${name}`));
        this.#claim(declared, inC(claimsOfSign, 'the sign'), dispute);
      }
    }
  }

  #class({ declaration, fields }: BoundClass): void {
    const { name, layout } = declaration;
    const { layouts, declarations } = this.verdict;
    // A class's bitfield cannot be set in a constant, so it is trusted only where all else about the class agrees.
    const distrustBitfields = (): void => {
      for (const field of fields.filter(({ bitWidth }) => bitWidth !== undefined))
        declarations.set(memberKey(name, field.name), 'the layout of its class');
    };
    this.#ask(declaration, words([`sizeof(${name})`, `alignof(${name})`]), (answer) => {
      const theirs = { size: wordAt(answer, 0), alignment: wordAt(answer, 1) };
      if (theirs.size === layout.size && theirs.alignment === layout.alignment) return;
      layouts.set(name, theirs);
      distrustBitfields();
    });
    if (this.#isBuiltin(declaration)) return;
    // The gateway reaches the other fields by their names.
    for (const field of fields) {
      const { inPlace, bitWidth } = field;
      if (!inPlace || bitWidth !== undefined) continue;
      const claims = this.#fieldClaims(name, field, 'type' in inPlace ? inPlace.type : undefined);
      const dispute = (what: string): void => {
        declarations.set(memberKey(name, field.name), what);
        distrustBitfields();
      };
      this.#claim(declaration, claims, dispute, { field: field.name });
    }
  }

  #enum(declaration: EnumDeclaration, spelling: string | undefined): void {
    const { id, members, integer, isScoped } = declaration;
    const { sizes } = this.#draft.catalog.platform;
    if (members.length === 0) return;
    if (spelling !== undefined) {
      this.#ask(
        declaration,
        words([`sizeof(${spelling})`, `(double)(${spelling})-1 < 0`].slice(0, this.#isCpp ? 1 : 2)),
        (answer) => {
          const isSigned = this.#isCpp ? !/^(u|bool)/.test(integer) : wordAt(answer, 1) === 1;
          const fits = (name: ScalarName): boolean =>
            sizes[name] === wordAt(answer, 0) && /^(u|bool)/.test(name) !== isSigned;
          const theirs = fits(integer) ? undefined : INTEGERS.find(fits);
          if (theirs) this.verdict.integers.set(id, theirs);
        },
      );
    }
    if (isScoped && spelling === undefined) return;
    const scope = isScoped ? `${spelling?.replace(/^enum /, '')}::` : '';
    for (const member of members)
      this.#value(member, scope + member.name, memberKey(id, member.name), {
        kind: 'integer',
        value: member.value,
      });
  }

  #value(declared: Declared, expression: string, key: string, ours: Value, macro?: string): void {
    const [question, read] = questionOfValue(expression, ours) ?? [];
    if (!question || !read) return;
    this.#ask(declared, { ...question, macro }, (answer) => {
      const theirs = read(answer);
      if (theirs === undefined)
        this.#leaveUnconfirmed(declared, 'the compiler knows its value only at run time');
      else if (theirs === 'other') this.verdict.declarations.set(key, 'its value');
      else if (!isDeepStrictEqual(theirs, ours)) this.verdict.values.set(key, theirs);
    });
  }

  #item(item: OrdinaryItem): void {
    const { name, isMacro } = item;
    const [key, macro] = isMacro ? [macroKey(name), name] : [name, undefined];
    const symbol = isMacro ? undefined : this.#draft.catalog.symbols.get(name);
    const dispute = (what: string): unknown => this.verdict.declarations.set(key, what);
    if (item.kind === 'constant') {
      // An enumerator is asked about with its enum.
      if (isMacro || symbol) this.#value(item, name, key, item.value, macro);
    } else if (this.#isBuiltin(item)) return;
    else if (item.kind === 'formula') this.#claim(item, claimsOfFormula(item), dispute, { macro });
    else if (item.kind === 'typedef') {
      const claims = this.#typeClaims(anyOf(name), item.type, name);
      if (item.alignment !== undefined)
        claims.push([`__alignof__(${name})`, item.alignment, `the alignment of ${name}`]);
      // Another name for a record or an enum shares its fate, so that pointers to it stay usable.
      const id = this.#draft.catalog.tagBehind(item) ?? '';
      const { records, integers } = this.verdict;
      this.#claim(item, claims, (what) => records.has(id) || integers.has(id) || dispute(what), { macro });
    } else if (symbol) this.#claim(item, this.#typeClaims(name, symbol.type, name), dispute);
  }
}

/** The compiler has been started by the time that this returns, so other work can go on beside it. */
export async function confirm(
  draft: Draft,
  inputs: Inputs,
  compiler: Compiler | undefined,
): Promise<Verdict> {
  const without = (reason: 'no-compiler' | 'headers-rejected', why: string): Verdict => {
    const verdict = new Verdict();
    verdict.unconfirmed.push({
      reason,
      message: `${why}, so layouts, types and constants are libclang's alone`,
    });
    return verdict;
  };
  if (!compiler) return without('no-compiler', 'no compiler for this target was found');
  const { questions, judges, opening, verdict } = new Examination(draft, inputs, compiler.language === 'c++');
  const answers = questions.length > 0 ? await ask(questions, opening, compiler, inputs) : [];
  if (typeof answers === 'string')
    return without('headers-rejected', `the compiler rejects the headers (${answers})`);
  for (const [index, answer] of answers.entries()) judges[index]?.(answer);
  return verdict;
}
