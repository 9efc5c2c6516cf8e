// A fixture that stands for a release proves nothing once it has been edited, formatted or regenerated.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

/** A new release adds a line. No line ever changes. */
const CHECKSUMS = {
  'format-1': '2351735cb91e2514d3e903f3d83695515d97f594faede378ebb4d04adc93290f',
  'format-2': '913e22b75563c477ca9ed7f45629f0a9b5f539e8f5106188c94f841ac1be5957',
  'release-1': '8c896a58967118d9ffb3c30889d2f7b27a748137edad10af246be45104b2ec68',
};

const sha256 = (data) => createHash('sha256').update(data).digest('hex');

function checksumOf(name) {
  const folder = join(import.meta.dirname, name);
  const files = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return sha256(
    files
      .sort()
      .map((path) => `${sha256(readFileSync(join(folder, path)))} ${path}\n`)
      .join(''),
  );
}

test('the fixtures of earlier releases are as they were released', () => {
  const frozen = readdirSync(import.meta.dirname).filter((name) => /^(format|release)-\d+$/.test(name));
  expect(Object.fromEntries(frozen.map((name) => [name, checksumOf(name)]))).toEqual(CHECKSUMS);
});
