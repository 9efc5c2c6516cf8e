// The package that the tests in this folder share, and the count of its objects.
import { afterEach, expect } from 'vitest';
import { read } from '../../support/harness.js';
import { collect, project } from '../../support/packages.js';

/** The platform tests run these again, on a standard library that stops at C++20. */
export const STANDARD = process.env.MODERN_STANDARD ?? 'c++2b';

export const app = project({ 'modern.hpp': read(import.meta.dirname, 'modern.hpp') });
export const { lib, core, async, report } = await app.generate('modern', ['modern.hpp'], {
  formatVersion: 2,
  flags: [`-std=${STANDARD}`],
  exclude: ['modern::detail::*'],
  classes: {
    'std::thread::id': { as: 'boolean', toJs: 'value != std::thread::id()', fromJs: 'std::thread::id()' },
    'modern::Blob': {
      as: 'bytes',
      toJs: 'std::string(value.begin(), value.end())',
      fromJs: '{value.begin(), value.end()}',
    },
    'modern::Level': {
      as: 'string',
      toJs: '(int)value ? "high" : "low"',
      fromJs: 'modern::Level(value == "high")',
    },
    'modern::Colour': {
      as: 'number',
      toJs: 'value.red * 256 + value.green',
      fromJs: '{(unsigned char)(value / 256), (unsigned char)(int)value}',
    },
    'modern::Box': { as: 'unique_ptr' },
    'modern::Handle': { as: 'shared_ptr', toJs: 'value.raw()' },
    'modern::Ref': { as: 'intrusive_ptr' },
  },
});
export const m = lib.modern;
export const later = async.modern;
export const { arg, c, CppException, disown, dispose, raw } = core;
export const alive = () => m.constructed() - m.destroyed();

/** A chain of owners ends one link at a time. */
export async function collectAll() {
  for (let round = 0; round < 3; round++) await collect();
}

// Whatever a test constructs is destroyed, by the test or by the collector, and nothing twice.
afterEach(async () => {
  for (let round = 0; round < 10 && alive() !== 0; round++) await collect();
  expect(alive()).toBe(0);
});
