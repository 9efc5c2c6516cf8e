// The peers of the call suites: the same C, bound by hand as koffi's manual advises, and as an addon.
import koffi, { type TypeObject } from 'koffi';
import { type Addon, compileAddon, compileLibrary } from './compile.js';

const library = koffi.load(compileLibrary());

export const addon: Addon = compileAddon();

export const particle: TypeObject = koffi.struct('particle', {
  id: 'int',
  x: 'float',
  y: 'float',
  mass: 'double',
  kind: 'short',
  alive: 'unsigned char',
});
koffi.struct('vec2', { x: 'double', y: 'double' });
koffi.opaque('counter');
koffi.proto('int compare(const void *a, const void *b)');

type Declared = ReturnType<typeof library.func>;

export const add: Declared = library.func('int add(int a, int b)');
export const text_length: Declared = library.func('int text_length(const char *text)');
export const greeting: Declared = library.func('const char *greeting(void)');
export const particle_at: Declared = library.func('particle *particle_at(int index)');
export const particle_step: Declared = library.func('void particle_step(_Inout_ particle *p)');
export const next_id: Declared = library.func('void next_id(_Out_ int *id)');
export const vec2_add: Declared = library.func('vec2 vec2_add(vec2 a, vec2 b)');
export const sort_ints: Declared = library.func(
  'void sort_ints(int *values, size_t count, compare *compare)',
);
export const counter_named: Declared = library.func('counter *counter_named(const char *name)');
export const counter_find: Declared = library.func(
  'int counter_find(const char *name, _Out_ counter **found)',
);
export const counter_set: Declared = library.func('int counter_set(counter *c, int option, ...)');
export const last_byte: Declared = library.func('int last_byte(const unsigned char *bytes, size_t count)');
export const primes: Declared = library.func('const int *primes(void)');
