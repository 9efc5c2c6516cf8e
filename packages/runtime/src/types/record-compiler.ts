// V8 specialises code by where it stands in the source. Accessors made by one closure would share
// their type feedback among all records and be ten times slower, so each record gets source of its own.
import { compile } from '@ffipkg/storable/internal';
import { OFFSET, REGION } from '../abi/keys.js';
import type { Region } from '../memory/region.js';
import type { Field } from './fields.js';
import type { TypedPlace } from './ptr.js';

export interface CompiledRecord {
  readonly accessors: readonly (readonly [string, PropertyDescriptor])[];
  readonly at: (region: Region, offset: number) => TypedPlace;
  readonly fill: (region: Region, offset: number, value: unknown) => boolean;
}

interface Compilable {
  readonly complete: boolean;
  readonly fields: ReadonlyMap<string, Field>;
  storeField(field: Field, region: Region, offset: number, value: unknown): void;
}

/** Beyond this, finding a key among the cases costs more than the general way. */
const MOST_FILLED_FIELDS = 48;

function storeSource({ type, offset }: Field, index: number, region: string, start: string): string {
  const general = `record.storeField(fields[${index}], ${region}, ${start}, value);`;
  const { shortcuts } = type;
  if (!shortcuts?.write) return general;
  const write = shortcuts.write(`${region}.view`, `${start} + ${offset}`, 'value');
  return `if (${shortcuts.accepts('value')}) ${write}; else ${general}`;
}

function accessorSource(field: Field, index: number): string {
  const position = `this[OFFSET] + ${field.offset}`;
  const read =
    field.type.shortcuts?.read?.('this[REGION].view', position) ??
    `type${index}.load(this[REGION], ${position})`;
  return `[fields[${index}].name, {
    get() { return ${read}; },
    set(value) { ${storeSource(field, index, 'this[REGION]', 'this[OFFSET]')} },
  }]`;
}

function fillSource(record: Compilable, fields: readonly Field[]): string {
  if (!record.complete || fields.length > MOST_FILLED_FIELDS) return 'return false;';
  const cases = fields.map(
    (field, index) =>
      `case ${JSON.stringify(field.name)}: if (value !== undefined) { ${storeSource(field, index, 'region', 'offset')} } break;`,
  );
  // The loop misses a field that is not enumerable, which the count then shows.
  const present = fields.map(({ name }) => `(${JSON.stringify(name)} in object)`);
  return `
    if (typeof object !== 'object' || object === null || object.constructor !== Object || object[REGION] !== undefined) return false;
    let count = 0;
    for (const key in object) {
      count++;
      const value = object[key];
      switch (key) {
        ${cases.join('\n')}
        default: return false;
      }
    }
    return count === ${fields.length} || count === ${['0', ...present].join(' + ')};`;
}

/** The two instances that it throws away widen the fields, as in ptr.ts. */
export function compileRecord(record: Compilable, prototype: object): CompiledRecord | undefined {
  const fields = [...record.fields.values()];
  const types = Object.fromEntries(fields.map((field, index) => [`type${index}`, field.type]));
  return compile<CompiledRecord>(
    { REGION, OFFSET, record, prototype, fields, ...types },
    `function Instance(region, offset) { this[REGION] = region; this[OFFSET] = offset; }
    Instance.prototype = prototype;
    new Instance(0, 0), new Instance(null, null);
    return {
      accessors: [${fields.map(accessorSource).join(',\n')}],
      at: (region, offset) => new Instance(region, offset),
      fill(region, offset, object) { ${fillSource(record, fields)} },
    };`,
  );
}
