// No result code is checked here: the recipe of the curl package makes each of these functions throw.
import * as curl from 'curl';
import { curl_easy_perform } from 'curl/async';
import { alloc, c, copyBytes, initialize, keep, shutdown } from 'curl/core';
import { type Handle, Transfers } from './transfers.js';

async function get(
  perform: (handle: Handle) => Promise<unknown>,
  url: string,
  query?: string,
): Promise<{ status: number; body: Buffer }> {
  const chunks: Uint8Array[] = [];
  // `...` gives a function no C type, so `keep` names it. The buffer is curl's, and valid only in this call.
  using onData = keep(curl.curl_write_callback, (buffer, size, count) => {
    chunks.push(copyBytes(buffer, size * count));
    return size * count;
  });

  // The recipe says that the handle is owned, and that the escaped string is to be freed.
  using handle = curl.curl_easy_init();
  const search = query ? `?q=${curl.curl_easy_escape(handle, query, 0)}` : '';
  curl.curl_easy_setopt(handle, curl.CURLOPT_URL, url + search);
  curl.curl_easy_setopt(handle, curl.CURLOPT_NOPROXY, 'localhost,127.0.0.1');
  curl.curl_easy_setopt(handle, curl.CURLOPT_FOLLOWLOCATION, 1n);
  curl.curl_easy_setopt(handle, curl.CURLOPT_NOSIGNAL, 1n);
  curl.curl_easy_setopt(handle, curl.CURLOPT_WRITEFUNCTION, onData);

  await perform(handle);

  const status = alloc(c.long);
  curl.curl_easy_getinfo(handle, curl.CURLINFO_RESPONSE_CODE, status);
  return { status: status.value, body: Buffer.concat(chunks) };
}

/** The transfer runs on another thread, and the callback on this one. */
async function printOne(url: string, query?: string): Promise<void> {
  const { status, body } = await get(curl_easy_perform, url, query);
  console.log(`${status}, ${body.length} bytes\n${body}`);
}

/** The transfers all run on this thread, and each gets its line when it ends. */
async function printAll(urls: readonly string[]): Promise<void> {
  using transfers = new Transfers();
  const report = (url: string): Promise<void> =>
    get((handle) => transfers.perform(handle), url).then(
      ({ status, body }) => console.log(`${url}: ${status}, ${body.length} bytes`),
      (error: Error) => console.log(`${url}: ${error.message}`),
    );
  await Promise.all(urls.map(report));
}

const [first, ...rest] = process.argv.slice(2);
if (!first) {
  console.error('Usage: main.js <url> [query]\n       main.js --all <url>...');
  process.exit(2);
}

initialize(curl);
try {
  await (first === '--all' ? printAll(rest) : printOne(first, rest[0]));
} finally {
  shutdown();
}
