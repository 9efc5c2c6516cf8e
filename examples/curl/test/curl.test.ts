import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { linesFrom } from '../../../test/support/examples.js';

// Far more than curl hands to one call of the write callback.
const LONG = Array.from({ length: 40_000 }, (_, n) => n).join(' ');

const AT_ONCE = 200;
const held = [];

/** Answers none of these until all have come, so a client that took them in turn would wait for ever. */
function hold(response, size) {
  held.push(() => response.end('x'.repeat(size)));
  if (held.length === AT_ONCE) for (const answer of held.splice(0)) answer();
}

const server = createServer((request, response) => {
  if (request.url.startsWith('/held/')) hold(response, Number(request.url.slice('/held/'.length)));
  else if (request.url === '/moved') response.writeHead(302, { location: '/long' }).end();
  else if (request.url === '/long') response.end(LONG);
  else if (request.url === '/drop') request.socket.end();
  else response.writeHead(404).end(request.url);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => void server.close());
const urlOf = (path) => `http://127.0.0.1:${server.address().port}${path}`;
const get = (path, ...rest) => linesFrom('curl', [urlOf(path), ...rest]);

test('follows a redirect, and gathers a long body', async () => {
  expect(await get('/moved')).toEqual([`200, ${LONG.length} bytes`, LONG]);
});

test('escapes the query, and reads the status', async () => {
  expect(await get('/find', 'a&b é')).toEqual(['404, 22 bytes', '/find?q=a%26b%20%C3%A9']);
});

test("a failed transfer throws with curl's message", async () => {
  await expect(get('/drop')).rejects.toThrow(/curl_easy_perform.*Server returned nothing/);
});

test('many transfers run at once, and one that fails does not harm the rest', async () => {
  const sizes = Array.from({ length: AT_ONCE }, (_, index) => index * 331);
  const outcomes = [
    ...sizes.map((size) => [`/held/${size}`, `200, ${size} bytes`]),
    ['/moved', `200, ${LONG.length} bytes`],
    ['/drop', 'Server returned nothing (no headers, no data)'],
  ];
  const lines = await linesFrom('curl', ['--all', ...outcomes.map(([path]) => urlOf(path))]);
  expect(lines.sort()).toEqual(outcomes.map(([path, outcome]) => `${urlOf(path)}: ${outcome}`).sort());
});
