// The common arguments for a pointer parameter.

import { BINDING } from '../../abi/keys.js';
import { POINTER_SIZE } from '../../base/platform.js';
import { keptFunctions } from '../../lifetimes/kept.js';
import { needsRegion } from '../../memory/buffers.js';
import { expose, FEW_SLOTS, isHolder, isShallow, needsGroup } from '../../memory/keep-alive/contents.js';
import { copyTextWithoutNul } from '../../memory/text.js';
import { beginsWith, typedArrayNameOf, type Wanted } from '../../types/locate.js';
import type { PointerType } from '../../types/pointer.js';
import type { RecordType } from '../../types/record.js';
import type { Parameter } from '../parameter.js';
import type { FastPath } from './source.js';

type Branch = readonly [test: string, then: string];

export class PointerArgument {
  readonly #source: FastPath;
  readonly #index: number;
  readonly #wanted: Wanted;
  readonly #parameter: Parameter;
  /** The names of the argument, its address, its region and the type that it points to. */
  readonly #names: readonly [a: string, x: string, r: string, t: string];

  constructor(source: FastPath, parameter: Parameter, wanted: Wanted, index: number) {
    this.#source = source;
    this.#index = index;
    this.#wanted = wanted;
    this.#parameter = parameter;
    this.#names = [`a${index}`, `x${index}`, `r${index}`, source.constant(wanted.target)];
  }

  add(): void {
    const [a, x, r, t] = this.#names;
    const source = this.#source;
    const { nonnull, kept, free } = this.#parameter.rules;
    const { target } = this.#wanted;
    const isPlain = !kept && !free && target.kind !== 'function';
    const branches = [
      isPlain && this.#text(),
      [`${a} === null`, nonnull ? source.giveUp : `${x} = 0;`],
      !free && (target.kind === 'function' ? this.#function() : this.#pointer()),
      isPlain && this.#typedArray(),
      isPlain && this.#plainObject(),
      !kept && this.#arrayOfOne(),
    ].flatMap((branch) => (branch ? `if (${branch[0]}) { ${branch[1]} } else ` : []));
    source.guards.push(
      `let ${x}, ${r} = null;`,
      `${branches.join('')}{ ${free ? source.giveUp : this.#other()} }`,
    );
    if (kept) source.require(`${r} === null || !${r}.mortal || ${r}.kept`);
    if (target.kind === 'function') source.callbacks.push(`${r}?.canBeDisposed`);
    source.regions.push(r);
    // A string has at least as many bytes as characters, and an array here has one element.
    source.room[this.#index] =
      `${r} !== null ? (${r}.kind === 'open' ? Infinity : ${r}.end - (${x} - ${r}.view.origin))
      : ${a} === null ? Infinity : ${a} instanceof Uint8Array ? ${a}.length : (${a}.byteLength ?? ${a}.length * ${target.size || 1})`;
    source.counts[this.#index] = `${a} === null ? 0 : ${a}[TARGET] === ${t} ? ${a}.value : ${a}[0]`;
  }

  /** Whatever else passes with nothing to do after the call. */
  #other(): string {
    const source = this.#source;
    const [a, x, r] = this.#names;
    source.mayLink = true;
    const isPlainFunction = `typeof ${a} === 'function' && ${a}[${source.constant(BINDING)}] === undefined`;
    return `const place = ${isPlainFunction} ? undefined : ${source.constant(this.#parameter)}.tryPlace(${a});
      if (place === undefined) ${source.giveUp}
      ${r} = place[REGION]; ${x} = ${r}.view.origin + place[OFFSET];
      if (${x} !== ${x} || ${r}.destroyer === identity${this.#wanted.target.kind === 'pointer' ? ` || ${r}.heldAt(place[OFFSET])?.destroyer === identity` : ''}) ${source.giveUp}
      isLinked ||= ${source.constant(needsGroup)}(${r}, ${this.#wanted.writable});`;
  }

  /** A JavaScript function that is kept, or a function pointer of a type that has passed here before. */
  #function(): Branch {
    const source = this.#source;
    const [a, x, r, t] = this.#names;
    const last = source.constant({ type: this.#wanted.target });
    const given = `${a}[TARGET]`;
    const matches = `${given} === ${last}.type || (${t}.matches(${given}) && (${last}.type = ${given}))`;
    const kept = `${a}[${source.constant(BINDING)}] === undefined && ${source.constant(keptFunctions)}.get(${a})?.get(${source.constant((this.#wanted.target as { registrationKey?: string }).registrationKey)})`;
    return [
      `typeof ${a} === 'function' && (${r} = (${given} === undefined ? ${kept} : (${matches}) && ${a}[REGION]) || null) !== null`,
      `${x} = ${r}.view.origin; if (${x} !== ${x}) ${source.giveUp}`,
    ];
  }

  #plainObject(): Branch | undefined {
    const source = this.#source;
    const [a, x, r, t] = this.#names;
    const { target, writable } = this.#wanted;
    if (writable || target.kind !== 'record' || !target.complete || target.pointerSlots.length > 0)
      return undefined;
    (target as RecordType).prepare();
    return [
      `typeof ${a} === 'object' && ${a}.constructor === Object`,
      `${r} = allocate(${target.size}, ${target.alignment});
      let filled = false;
      try { filled = ${t}.fill(${r}, ${r}.start, ${a}); } catch {}
      if (!filled) ${source.giveUp}
      ${x} = ${r}.view.origin + ${r}.start;`,
    ];
  }

  #pointer(): Branch {
    const [a, x, r, t] = this.#names;
    const { target } = this.#wanted;
    const doubts = [`${x} !== ${x}`, `${r}.destroyer === identity`];
    const isOuter = target.kind === 'record' && `${this.#source.constant(beginsWith)}(${a}[TARGET], ${t})`;
    if (target.kind !== 'void')
      doubts.push(`${a}[TARGET] !== ${t} && !${t}.matches(${a}[TARGET]) && !${isOuter}`);
    if (target.kind === 'pointer') doubts.push(`${r}.heldAt(${a}[OFFSET])?.destroyer === identity`);
    if (target.kind === 'record' && target.alignment > 1)
      doubts.push(`(${x} & ${target.alignment - 1}) !== 0`);
    return [
      `typeof ${a} === 'object' && ${a} !== null && ${a}[TARGET] !== undefined`,
      `${r} = ${a}[REGION]; ${x} = ${r}.view.origin + ${a}[OFFSET]; if (${doubts.join(' || ')}) ${this.#source.giveUp}
      if (${r}.kind === 'collected') { const root = ${r}.whole ?? ${r}; ${this.#links()} }`,
    ];
  }

  /** The statement for collected memory that may have pointers, which C may rewire. */
  #links(): string {
    const source = this.#source;
    const [a, , r, t] = this.#names;
    const { pointerSlots, size, kind } = this.#wanted.target;
    source.mayLink = true;
    const exposed =
      kind === 'void' || pointerSlots.length > 0
        ? `${source.constant(expose)}(${r}, ${a}[OFFSET], ${a}[TARGET]);`
        : '';
    const general = `${exposed} isLinked ||= ${source.constant(isHolder)}(root);`;
    if (pointerSlots.length === 0 || pointerSlots.length > FEW_SLOTS) return general;
    // A lone record that points to no other pointers needs a group only if C changes one of its own.
    const flat = `flat${this.#index}`;
    const read = (slot: number): string =>
      `${flat}.view.get${POINTER_SIZE === 8 ? 'Float64' : 'Int32'}(${flat}.start + ${slot}, true)`;
    const before = pointerSlots.map((slot) => `${flat}At${slot}`);
    source.guards.push(`let ${flat}, ${before.map((name) => `${name} = 0`)};`);
    const changes = pointerSlots.map((slot, index) => `${before[index]} !== ${read(slot)}`);
    source.rewired.push(
      `(${flat} !== undefined && (${flat}.group !== undefined || ${changes.join(' || ')}))`,
    );
    return `if (root.contents === ${t} && root.end - root.start === ${size} && root.group === undefined && ${source.constant(isShallow)}(root)) {
        ${flat} = root; ${pointerSlots.map((slot, index) => `${before[index]} = ${read(slot)};`).join(' ')}
      } else { ${general} }`;
  }

  /** The statement that leaves the argument to koffi, which is the fastest way, where that can be done. */
  #marshal(): string | undefined {
    const source = this.#source;
    if (!source.koffiTypes || source.handsBackPointers) return undefined;
    const [a, x] = this.#names;
    const { target, writable } = this.#wanted;
    source.koffiTypes[this.#index] = !writable && target.name === 'char' ? 'str' : 'void *';
    return `${x} = ${a}; koffiMarshals = true;`;
  }

  #text(): Branch | undefined {
    const [a, x, r] = this.#names;
    const { target, writable } = this.#wanted;
    if (writable || (target.kind !== 'void' && target.characterSize !== 1)) return undefined;
    const marshal = this.#marshal();
    if (marshal) return [`typeof ${a} === 'string' && !${a}.includes('\\0')`, marshal];
    const copy = this.#source.constant(copyTextWithoutNul);
    return [
      `typeof ${a} === 'string'`,
      `${r} = ${copy}(${a}); if (${r} === undefined) ${this.#source.giveUp} ${x} = ${r}.view.origin + ${r}.start;`,
    ];
  }

  #typedArray(): Branch | undefined {
    const [a] = this.#names;
    const { target } = this.#wanted;
    const name = target.kind === 'void' ? 'Uint8Array' : typedArrayNameOf(target);
    const marshal = name && this.#marshal();
    if (!marshal) return undefined;
    const length = (target.size || 1) / globalThis[name as 'Int8Array'].BYTES_PER_ELEMENT;
    const isWatched = `${this.#source.constant(needsRegion)}(${a})`;
    return [
      `${a} instanceof ${name} && ${a}.length >= ${length} && !${isWatched}`,
      `${marshal} hasLooseBuffer = true;`,
    ];
  }

  /** The usual out-parameter: `[0]`, `[null]`, or the same with what the last call left in it. */
  #arrayOfOne(): Branch | undefined {
    const source = this.#source;
    const [a, x, r] = this.#names;
    const { target, writable } = this.#wanted;
    const { shortcuts } = target;
    const isPointer = target.kind === 'pointer';
    if (!writable || target.characterSize || (!isPointer && !shortcuts?.write)) return undefined;
    const [given, address, home] = ['v', 'w', 'q'].map((letter) => `${letter}${this.#index}`) as [
      string,
      string,
      string,
    ];
    const [region, view, position] = source.handsBackPointers
      ? [r, `${r}.view`, `${r}.start`]
      : ['scratch', 'view', source.reserve(8)];
    source.guards.push(`let ${given}, ${address} = 0, ${home} = null;`);
    // A pointer that C left alone stays the same object.
    const isNew = isPointer
      ? ` && (${address} === 0 || ${address} !== readAddress(${view}, ${position}))`
      : '';
    source.after.push(
      () => `if (${given} !== undefined${isNew}) ${a}[0] = ${source.load(target, position, region)};`,
    );
    if (isPointer) source.sources.push(home);
    const steps = [
      // Writing the element back finds out, for next to nothing, whether the array is frozen.
      `try { ${a}[0] = ${given}; } catch { ${source.giveUp} }`,
      source.handsBackPointers && `${r} = allocate(${target.size}, ${target.alignment});`,
      isPointer
        ? `if (${given} !== null && !${given}[REGION].disposed) {
            ${home} = ${given}[REGION]; ${address} = ${home}.view.origin + ${given}[OFFSET];
            if (${address} !== ${address} || ${home}.destroyer === identity || (${home}.kind === 'collected' && (${home}.whole !== undefined || ${source.constant(isHolder)}(${home})))) ${source.giveUp}
            writeAddress(${view}, ${position}, ${address});
          }`
        : `${shortcuts?.write?.(view, position, given)};`,
      `${x} = ${view}.origin + ${position};`,
    ];
    const first = `${a}[0]`;
    const accepts =
      shortcuts?.accepts(first) ??
      `${first} === null || (typeof ${first} === 'object' && ${first}[TARGET] === ${source.constant((target as PointerType).pointee)})`;
    return [
      `Array.isArray(${a}) && ${a}.length === 1 && (${accepts})`,
      `${given} = ${a}[0]; ${steps.filter(Boolean).join(' ')}`,
    ];
  }
}
