// The common arguments for a pointer parameter.

import { POINTER_SIZE } from '../../base/platform.js';
import { isOwnedView, placeOfBuffer } from '../../memory/buffers.js';
import { expose, FEW_SLOTS, isHolder, isShallow } from '../../memory/keep-alive/contents.js';
import { copyTextWithoutNul } from '../../memory/text.js';
import { typedArrayNameOf, type Wanted } from '../../types/locate.js';
import type { Parameter } from '../parameter.js';
import type { FastPath } from './source.js';

type Branch = readonly [test: string, then: string];

export class PointerArgument {
  readonly #source: FastPath;
  readonly #index: number;
  readonly #wanted: Wanted;
  readonly #takesNull: boolean;
  /** The names of the argument, its address, its region and the type that it points to. */
  readonly #names: readonly [a: string, x: string, r: string, t: string];

  constructor(source: FastPath, { rules }: Parameter, wanted: Wanted, index: number) {
    this.#source = source;
    this.#index = index;
    this.#wanted = wanted;
    this.#takesNull = !rules.nonnull;
    this.#names = [`a${index}`, `x${index}`, `r${index}`, source.constant(wanted.target)];
  }

  add(): void {
    const [a, x, r] = this.#names;
    const source = this.#source;
    const branches = [
      this.#text(),
      this.#takesNull && ([`${a} === null`, `${x} = 0;`] as const),
      this.#pointer(),
      this.#typedArray(),
      this.#arrayOfOne(),
    ].flatMap((branch) => (branch ? `if (${branch[0]}) { ${branch[1]} } else ` : []));
    source.guards.push(`let ${x}, ${r} = null;`, `${branches.join('')}${source.giveUp}`);
    source.regions.push(r);
    // A string has at least as many bytes as characters, and an array here has one element.
    source.room[this.#index] =
      `${r} !== null ? (${r}.kind === 'open' ? Infinity : ${r}.end - (${x} - ${r}.view.origin))
      : ${a} === null ? Infinity : (${a}.byteLength ?? ${a}.length * ${this.#wanted.target.size || 1})`;
  }

  #pointer(): Branch {
    const [a, x, r, t] = this.#names;
    const { target } = this.#wanted;
    const doubts = [`${x} !== ${x}`, `${r}.destroyer === identity`];
    if (target.kind !== 'void') doubts.push(`${a}[TARGET] !== ${t} && !${t}.matches(${a}[TARGET])`);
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
    const [a, x, r] = this.#names;
    const { target } = this.#wanted;
    const name = target.kind === 'void' ? 'Uint8Array' : typedArrayNameOf(target);
    if (!name) return undefined;
    const length = (target.size || 1) / globalThis[name as 'Int8Array'].BYTES_PER_ELEMENT;
    const locate = this.#source.constant(placeOfBuffer);
    const located = `let place; try { place = ${locate}(${a}); } catch { ${this.#source.giveUp} }
      ${r} = place[REGION]; ${x} = ${r}.view.origin + place[OFFSET];
      if (${r}.destroyer === identity) ${this.#source.giveUp}
      isLinked ||= ${this.#source.constant(isHolder)}(${r}.whole ?? ${r});`;
    const marshal = this.#marshal();
    const isOwned = `${this.#source.constant(isOwnedView)}(${a})`;
    return [
      `${a} instanceof ${name} && ${a}.length >= ${length}`,
      marshal ? `if (${isOwned}) ${this.#source.giveUp} ${marshal}` : located,
    ];
  }

  /** The usual out-parameter: `[0]`, or `[null]`. */
  #arrayOfOne(): Branch | undefined {
    const source = this.#source;
    const [a, x, r] = this.#names;
    const { target, writable } = this.#wanted;
    const { shortcuts } = target;
    const isPointer = target.kind === 'pointer';
    if (!writable || target.characterSize || (!isPointer && !shortcuts?.write)) return undefined;
    const given = `v${this.#index}`;
    const [region, view, position] = source.handsBackPointers
      ? [r, `${r}.view`, `${r}.start`]
      : ['scratch', 'view', source.reserve(8)];
    source.guards.push(`let ${given};`);
    source.after.push(
      () => `if (${given} !== undefined) ${a}[0] = ${source.load(target, position, region)};`,
    );
    const accepts = shortcuts?.accepts(given) ?? `${given} === null`;
    const steps = [
      // Writing the element back finds out, for next to nothing, whether the array is frozen.
      `try { ${a}[0] = ${given}; } catch { ${source.giveUp} }`,
      source.handsBackPointers && `${r} = allocate(${target.size}, ${target.alignment});`,
      shortcuts?.write && `${shortcuts.write(view, position, given)};`,
      `${x} = ${view}.origin + ${position};`,
    ];
    return [
      `Array.isArray(${a}) && ${a}.length === 1 && (${given} = ${a}[0], ${accepts})`,
      steps.filter(Boolean).join(' '),
    ];
  }
}
