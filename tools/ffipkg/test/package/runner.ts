import { buildPackage, generatePackage } from '../../src/driver/operations.js';
import { finishSwap } from '../../src/package/swap.js';

/** Takes the worker's place: the bindings export the recipe's `defines`, and use the core and koffi. */
export function fakeRunner({ bindings = {}, swap = finishSwap, beforeBind = async () => {} } = {}) {
  return {
    async run(task, input) {
      if (task === 'swap') return swap(input);
      await beforeBind();
      const index = `import 'koffi';\nimport '@ffipkg/storable';\nexport const defines = '${input.recipe.defines}';\n`;
      return {
        files: new Map([
          ['index.js', index],
          ['report.json', '{}'],
        ]),
        systemLibraries: ['liba.so.1'],
        platforms: ['linux-x64'],
        requires: { 'linux-x64': { glibc: '2.28' } },
        shipped: [],
        bound: { functions: 0, records: 0, enums: 0, typedefs: 0, constants: 1, variables: 0 },
        skipped: 0,
        sample: { name: 'defines' },
        warnings: [],
        ...bindings,
      };
    },
  };
}

export const generate = (cwd, options = {}, fake = {}) =>
  generatePackage({ cwd, name: 'a', headers: ['a.h'], ...options }, fakeRunner(fake));

export const build = (folder, fake = {}) => buildPackage(folder, {}, fakeRunner(fake));
