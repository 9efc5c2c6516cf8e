// The law of a united module: on each platform it exports what that platform's own module would.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { uniteModules } from '../../tools/ffipkg/src/emit/platforms/modules.js';

const PLATFORMS = ['linux-x64', 'linux-x64-musl', 'darwin-arm64', 'win32-x64'];
const LOCALS = ['a', 'b', 'c', 'd', 'e$', 'é'];
const ALIASES = ['a', 'b', 'other', '"not, an } identifier"'];

/** A declaration reads earlier ones at once, and any through a function. */
const declaration = fc.record({
  form: fc.constantFrom('line', 'lines', 'function'),
  now: fc.array(fc.nat(5), { maxLength: 2 }),
  later: fc.nat(5),
  isExported: fc.boolean(),
  startsSection: fc.boolean(),
});
const modules = fc
  .tuple(
    fc.shuffledSubarray(LOCALS, { minLength: 1 }),
    fc.array(declaration, { minLength: 6, maxLength: 6 }),
    fc.subarray(ALIASES),
  )
  .map(([locals, declarations, aliases]) => {
    const statements = locals.map((local, index) => {
      const { form, now, later, isExported, startsSection } = declarations[index];
      const start = startsSection ? `\n// Part ${index}\n\n` : '';
      const keyword = isExported && !aliases.includes(local) ? 'export ' : '';
      if (form === 'function')
        return `${start}/* @__NO_SIDE_EFFECTS__ */\n${keyword}function ${local}(...$args) { return "${local}"; }`;
      const read = index === 0 ? [] : now.map((at) => locals[at % index]);
      const items = [`"${local} => ("`, `() => [${locals[later % locals.length]}, 0]`, ...read];
      return `${start}${keyword}const ${local} = ${form === 'line' ? `[${items.join(', ')}]` : `[\n  ${items.join(',\n  ')},\n]`};`;
    });
    const exports = aliases.map((name, index) => `  ${locals[index % locals.length]} as ${name},\n`);
    return `// The banner.\n${statements.join('\n')}\nexport {\n${exports.join('')}};\n`;
  });

/** A value as text, with its functions called to some depth. */
function shown(value, depth = 4) {
  if (depth === 0) return typeof value;
  if (typeof value === 'function') return shown(value(), depth - 1);
  return Array.isArray(value) ? `[${value.map((item) => shown(item, depth - 1))}]` : value;
}

async function exportsOn(platform, text) {
  const source = `const $ = { requirePlatform: () => "${platform}" };\n${text}`;
  const module = await import(`data:text/javascript;base64,${Buffer.from(source).toString('base64')}`);
  return Object.fromEntries(Object.entries(module).map(([name, value]) => [name, shown(value)]));
}

test('each platform gets its own values, in whatever order the others make theirs', async () => {
  let cyclic = 0;
  const law = fc.asyncProperty(fc.array(modules, { minLength: 2, maxLength: 4 }), async (texts) => {
    const parts = new Map(texts.map((text, index) => [PLATFORMS[index], text]));
    const united = uniteModules('law', parts, (name) => JSON.stringify(`no ${name}`));
    if (united.includes('\nlet ')) cyclic++;
    const own = await Promise.all([...parts].map(([platform, text]) => exportsOn(platform, text)));
    const absent = Object.fromEntries(own.flatMap(Object.keys).map((name) => [name, `no ${name}`]));
    for (const [index, platform] of [...parts.keys()].entries())
      expect(await exportsOn(platform, united)).toEqual({ ...absent, ...own[index] });
  });
  await fc.assert(law, { seed: 15, numRuns: 100 });
  expect(cyclic).toBeGreaterThan(0);
});

test('a statement of another kind is refused, not dropped', () => {
  const texts = new Map(PLATFORMS.map((platform) => [platform, '// The banner.\nrun();\n']));
  expect(() => uniteModules('law', texts, () => '')).toThrow('cannot share: run();');
});
