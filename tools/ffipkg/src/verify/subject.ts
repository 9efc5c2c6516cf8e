// The package under test, as it stands in dist/. It brings its own copy of the runtime, whose insides are
// reached through the registered symbols that the copies use among themselves.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Entry, INVENTORY_FILE, type Inventory, type RecordEntry } from '../emit/inventory.js';
import { splitName } from '../model/cpp/names.js';
import { HOST } from '../recipe/targets.js';
import { FfipkgError } from '../support/error.js';
import { parseJsonObject, readText } from '../support/json.js';

const TYPE = Symbol.for('ffipkg.type');
const TARGET = Symbol.for('ffipkg.target');
const BINDING = Symbol.for('ffipkg.binding');

interface Signature {
  readonly result: { readonly type: RuntimeType };
  readonly parameters: readonly { readonly type: RuntimeType }[];
  readonly options: { readonly bridge?: unknown };
}

/** The runtime's description of a C type. Which of the optional parts it has depends on its kind. */
export interface RuntimeType {
  readonly kind: 'void' | 'scalar' | 'pointer' | 'array' | 'record' | 'function' | 'vaList' | 'custom';
  readonly name: string;
  readonly id: string;
  readonly size: number;
  readonly alignment: number;
  readonly complete: boolean;
  readonly transparent?: boolean;
  readonly lane?: string;
  readonly pointee?: RuntimeType;
  /** Of an array. A flexible one has no `dimensions`. */
  readonly element?: RuntimeType;
  readonly dimensions?: readonly number[];
  readonly fields?: ReadonlyMap<string, { readonly offset: number; readonly type: RuntimeType }>;
  readonly signature?: Signature;
  peek(view: DataView): unknown;
}

export interface Binding {
  /** Throws where the symbol is not found. */
  readonly address: unknown;
  readonly signature: Signature;
  native(extras: readonly never[]): unknown;
}

interface Core {
  addressOf(pointer: unknown): bigint;
  arrayAt(first: unknown, count: number): unknown;
  pointerAt(address: bigint, type: RuntimeType): unknown;
}

interface Reported {
  readonly name: string;
  readonly kind?: string;
  readonly target?: string;
}

interface Report {
  readonly absent: readonly Reported[];
  readonly skipped: readonly Reported[];
  readonly unconfirmed: readonly Reported[];
}

const under = <T>(key: symbol, value: unknown): T | undefined => (value as Record<symbol, T> | null)?.[key];

export const typeOf = (value: unknown): RuntimeType | undefined => under(TYPE, value);
export const bindingOf = (value: unknown): Binding | undefined => under(BINDING, value);
export const isPointer = (value: unknown): boolean => value === null || under(TARGET, value) !== undefined;
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export class Subject {
  readonly inventory: Inventory;
  readonly report: Report;
  readonly core: Core;
  readonly #exports: Readonly<Record<string, unknown>>;
  readonly #recordTypes = new Map<RecordEntry, RuntimeType>();
  readonly #entries = new Map<unknown, RecordEntry>();

  private constructor(inventory: Inventory, report: Report, exports: Record<string, unknown>, core: Core) {
    this.inventory = inventory;
    this.report = report;
    this.core = core;
    this.#exports = exports;
    this.#findRecords();
  }

  /** `folder` is dist/. `subfolder` holds the running platform's module, where there are several. */
  static async load(folder: string, subfolder: string): Promise<Subject> {
    const unusable = (problem: string): Error =>
      new FfipkgError('package-unusable', problem, 'Build the package again with ffipkg build.');
    const json = <T>(name: string): T => {
      const path = join(folder, name);
      const text = readText(path);
      if (text === undefined) throw unusable(`There is no ${path}.`);
      return parseJsonObject(text, (problem) => unusable(`${path} ${problem}.`)) as T;
    };
    const inventory = json<Inventory>(join(subfolder, INVENTORY_FILE));
    const { absent, skipped, unconfirmed = [] } = json<Report>('report.json');
    const isForHere = ({ target = HOST.platform }: Reported): boolean => target === HOST.platform;
    const report = {
      absent: absent.filter(isForHere),
      skipped: skipped.filter(isForHere),
      unconfirmed: unconfirmed.filter(isForHere),
    };
    const load = (name: string) => import(pathToFileURL(join(folder, name)).href);
    try {
      return new Subject(inventory, report, await load('index.js'), await load('core.js'));
    } catch (error) {
      throw unusable(`The package in ${folder} cannot be imported: ${messageOf(error)}`);
    }
  }

  exported({ name, as = name }: Entry): unknown {
    if (as === null) return undefined;
    return splitName(as).reduce<unknown>(
      (scope, step) => (scope as Record<string, unknown> | undefined)?.[step],
      this.#exports,
    );
  }

  recordType(entry: RecordEntry): RuntimeType | undefined {
    return this.#recordTypes.get(entry);
  }

  entryOf(record: RuntimeType): RecordEntry | undefined {
    // An aligned typedef is another object with the same fields.
    return this.#entries.get(record.fields);
  }

  /** A record that is not exported is found through the types that lead to it. */
  #findRecords(): void {
    const unexported = new Map<string, RecordEntry>();
    const pair = (entry: RecordEntry, type: RuntimeType | undefined): void => {
      if (type?.kind !== 'record' || this.#entries.has(type.fields)) return;
      this.#recordTypes.set(entry, type);
      this.#entries.set(type.fields, entry);
    };
    for (const entry of this.inventory.records) {
      if (entry.as === null) unexported.set(`record ${entry.name}`, entry);
      else pair(entry, typeOf(this.exported(entry)));
    }
    if (unexported.size === 0) return;
    const inSignature = (signature?: Signature): RuntimeType[] =>
      signature ? [signature.result, ...signature.parameters].map(({ type }) => type) : [];
    const reached = new Set<RuntimeType | undefined>(
      Object.values(this.#exports).flatMap((value) => [
        typeOf(value) ?? under<RuntimeType>(TARGET, value),
        ...inSignature(bindingOf(value)?.signature),
      ]),
    );
    for (const type of reached) {
      if (!type) continue;
      const entry = type.kind === 'record' && unexported.get(type.id);
      if (entry) pair(entry, type);
      const fields = [...(type.fields?.values() ?? [])].map((field) => field.type);
      for (const next of [type.pointee, type.element, ...fields, ...inSignature(type.signature)])
        reached.add(next);
    }
  }
}
