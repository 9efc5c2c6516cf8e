// Sends values through every field: the package writes one and C reads it, then C writes one and the
// package reads it. Only the bytes around the field travel, so a huge array costs no more than a small one.
import type { RecordEntry } from '../../emit/inventory.js';
import type { Context, Difference } from '../findings.js';
import type { Scalar } from '../probe/probe.js';
import { isPointer, messageOf, type RuntimeType } from '../subject.js';
import { decode, encode, type Random, same, show, type Value, valuesOf } from '../values.js';
import { clearBits, type Member, type ProbedRecord } from './records.js';

/** How many bytes on either side of a field must survive a write to it. */
const MARGIN = 8;
/** On ones and on zeros, a write that is too wide or too narrow is sure to show. Every third is on noise. */
const BACKGROUNDS = [255, 0];
const FLEXIBLE_LENGTH = 3;
const NESTED_TRIES = 4;
const LARGEST_RECORD = 2 ** 29;

/** A field's name, or the indices of an array. */
type Step = string | readonly number[];

/** One scalar inside a record. */
interface Slot {
  readonly path: readonly Step[];
  readonly member: Member;
  readonly scalar: Scalar;
  /** The package's type for it. */
  readonly type: RuntimeType;
  readonly firstBit: number;
}

interface Trial {
  readonly record: ProbedRecord;
  readonly slot: Slot;
  /** What the package writes. */
  readonly value: Value;
  /** What C writes. */
  readonly reply: Value;
  /** The stretch of the record that travels. */
  readonly start: number;
  readonly end: number;
}

type Holder = Record<string, unknown> & Record<'get' | 'set', (...args: unknown[]) => unknown>;

const spellPath = (path: readonly Step[]): string =>
  path
    .map((step) => (typeof step === 'string' ? `.${step}` : `[${step.join('][')}]`))
    .join('')
    .slice(1);

export class RoundTrip {
  readonly #context: Context;
  readonly #random: Random;
  readonly #records: ReadonlyMap<RecordEntry | undefined, ProbedRecord>;
  /** Each field fails once, and not again for every record that holds its own. */
  readonly #failed = new Set<Member>();
  #addresses: Value[] | undefined;

  constructor(context: Context, records: readonly ProbedRecord[], random: Random) {
    this.#context = context;
    this.#random = random;
    this.#records = new Map(records.map((record) => [record.entry, record]));
  }

  run(): void {
    const { probe, findings } = this.#context;
    const records = [...this.#records.values()].filter(({ entry, size, type }) => {
      const fits = Math.max(size, type.size) <= LARGEST_RECORD;
      if (!fits) findings.skip(entry.name, 'it is too large to send values through');
      return fits;
    });
    const trials = records.flatMap((record) =>
      record.members.flatMap((member) => this.#plan(record, member)),
    );
    // Shorter paths first, so that a fault is reported in the record that has it.
    trials.sort((one, other) => one.slot.path.length - other.slot.path.length);
    // Past a field of a flexible array's element there must be room for the rest of that element.
    const largest = records.reduce((most, { type, size }) => Math.max(most, size, type.size), 0);
    const size = trials.reduce((most, { end }) => Math.max(most, end), 0) + largest;
    const memory = Buffer.from(new ArrayBuffer(size));
    const view = new DataView(memory.buffer);
    const sent = trials.flatMap((trial, index) => {
      const line = this.#attempt(trial, 'write', () => this.#send(trial, index, memory, view));
      return line === undefined ? [] : [{ trial, line }];
    });
    const replies = probe.run([size, ...sent.map(({ line }) => line)].join('\n'));
    for (const [index, { trial }] of sent.entries())
      this.#attempt(trial, 'read', () => this.#receive(trial, replies[index] ?? '', memory, view));
    findings.checked.values += 2 * sent.length;
  }

  /** All pointers take the same values, since the runtime opens a costly window on memory at each new address. */
  #valuesOf(scalar: Scalar): Value[] {
    if (scalar.family !== 'pointer') return valuesOf(scalar, this.#random);
    this.#addresses ??= valuesOf(scalar, this.#random);
    return this.#addresses;
  }

  #plan(record: ProbedRecord, member: Member): Trial[] {
    const own = member.scalar && this.#valuesOf(member.scalar);
    return Array.from({ length: own?.length ?? NESTED_TRIES }, (_, round) => {
      const slot = this.#slotIn(member, round, 0, []);
      if (!slot) return [];
      const values = own ?? this.#valuesOf(slot.scalar);
      const [value, reply] = [round, round + 1].map((index) => values[index % values.length]) as [
        Value,
        Value,
      ];
      const start = Math.max(0, Math.floor(slot.firstBit / 8) - MARGIN);
      const end = Math.ceil((slot.firstBit + slot.scalar.bits) / 8) + MARGIN;
      return [{ record, slot, value, reply, start, end }];
    }).flat();
  }

  /** An array gives its last element, its first, and then any; a record gives any of its fields. */
  #slotIn(member: Member, round: number, base: number, before: readonly Step[]): Slot | undefined {
    const path: Step[] = [...before, member.name];
    const levels = [...member.levels];
    let { type } = member;
    let firstBit = base + member.firstBit;
    for (; type.element; type = type.element) {
      const indices = levels.splice(0, type.dimensions?.length ?? 1).map(({ length, stride }) => {
        const count = length || FLEXIBLE_LENGTH;
        const index = [count - 1, 0][round] ?? this.#random.below(count);
        firstBit += index * stride * 8;
        return index;
      });
      path.push(indices);
    }
    if (member.scalar) return { path, member, scalar: member.scalar, type, firstBit };
    const inner = type.kind === 'record' && this.#records.get(this.#context.subject.entryOf(type));
    if (!inner || inner.members.length === 0) return undefined;
    return this.#slotIn(this.#random.pick(inner.members), round, firstBit, path);
  }

  #holder({ record, slot }: Trial, view: DataView): Holder {
    const steps = slot.path.slice(0, -1);
    return steps.reduce((holder, step) => this.#read(holder, step), record.type.peek(view)) as Holder;
  }

  #read(holder: unknown, step: Step): unknown {
    if (typeof step === 'string') return (holder as Holder)[step];
    // A flexible array of records is its first instance.
    const array = isPointer(holder) ? this.#context.subject.core.arrayAt(holder, (step[0] ?? 0) + 1) : holder;
    return (array as Holder).get(...step);
  }

  /** Has the package write, and gives the line that hands the result to C. */
  #send(trial: Trial, index: number, memory: Buffer, view: DataView): string | undefined {
    const { slot, value, reply, start, end } = trial;
    const { member, scalar, type, firstBit } = slot;
    const changed = new Uint8Array(end - start).map(() => BACKGROUNDS[index % 3] ?? this.#random.below(256));
    memory.set(changed, start);

    const given = type.pointee ? this.#context.subject.core.pointerAt(value as bigint, type.pointee) : value;
    const [holder, step] = [this.#holder(trial, view), slot.path.at(-1) as Step];
    if (typeof step === 'string') holder[step] = given;
    else holder.set(...step, given);

    for (let at = start; at < end; at++)
      changed[at - start] = (changed[at - start] as number) ^ (memory[at] as number);
    clearBits(changed, firstBit - start * 8, scalar.bits);
    if (changed.some(Boolean)) {
      const bits = `${firstBit} to ${firstBit + scalar.bits - 1}`;
      return this.#fail(trial, {
        check: 'bits',
        c: bits,
        package: `others as well, when it writes ${show(value, scalar)}`,
      });
    }
    // A bitfield's accessors take the address of its record.
    const [reader, writer] = member.accessors ?? [-1, -1];
    const offset = (firstBit - (member.accessors ? member.firstBit : 0)) / 8;
    const bytes = memory.toString('hex', start, end);
    return `${scalar.kind} ${reader} ${writer} ${offset} ${encode(scalar, reply)} ${start} ${end - start} ${bytes}`;
  }

  #receive(trial: Trial, line: string, memory: Buffer, view: DataView): undefined {
    const { scalar, path } = trial.slot;
    const [first = '', second = '', bytes = ''] = line.split(' ');
    const [seen, held] = [first, second].map((words) => decode(scalar, words.split(':'))) as [Value, Value];
    if (!same(trial.value, seen))
      return this.#fail(trial, { check: 'write', c: show(seen, scalar), package: show(trial.value, scalar) });
    memory.write(bytes, trial.start, 'hex');
    const value = this.#read(this.#holder(trial, view), path.at(-1) as Step);
    const found = scalar.family === 'pointer' ? this.#context.subject.core.addressOf(value) : value;
    if (same(held, found)) return undefined;
    return this.#fail(trial, { check: 'read', c: show(held, scalar), package: show(found, scalar) });
  }

  #attempt<T>(trial: Trial, check: 'read' | 'write', work: () => T): T | undefined {
    if (this.#failed.has(trial.slot.member)) return undefined;
    try {
      return work();
    } catch (error) {
      const c = show(check === 'write' ? trial.value : trial.reply, trial.slot.scalar);
      return this.#fail(trial, { check, c, package: `an error (${messageOf(error)})` });
    }
  }

  #fail({ record, slot }: Trial, difference: Difference): undefined {
    this.#failed.add(slot.member);
    this.#context.findings.fail(record.entry.name, difference, spellPath(slot.path));
  }
}
