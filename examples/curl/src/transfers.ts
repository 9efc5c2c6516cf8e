// Many transfers on one thread. curl says which sockets it is waiting for and for how long, and Node does the waiting.
import * as curl from 'curl';
import { addressOf, alloc, c, dispose, keep, type Watcher, watch } from 'curl/core';

export type Handle = ReturnType<typeof curl.curl_easy_init>;

const MODES = new Map<number, 'r' | 'w' | 'rw'>([
  [curl.CURL_POLL_IN, 'r'],
  [curl.CURL_POLL_OUT, 'w'],
  [curl.CURL_POLL_INOUT, 'rw'],
]);

export class Transfers implements Disposable {
  readonly #multi = curl.curl_multi_init();
  readonly #watchers = new Map<number, Watcher>();
  /** What ends each transfer, by the address of its handle. */
  readonly #running = new Map<bigint, (result: curl.CURLcode) => void>();
  #deadline: NodeJS.Timeout | undefined;

  readonly #onSocket = keep(curl.curl_socket_callback, (_handle, socket, what) => {
    dispose(this.#watchers.get(socket) ?? null);
    this.#watchers.delete(socket);
    const mode = MODES.get(what);
    if (!mode) return 0;
    const watcher = watch(socket, mode, ({ readable, writable }) => {
      this.#act(socket, (readable ? curl.CURL_CSELECT_IN : 0) | (writable ? curl.CURL_CSELECT_OUT : 0));
    });
    this.#watchers.set(socket, watcher);
    return 0;
  });

  readonly #onDeadline = keep(curl.curl_multi_timer_callback, (_multi, milliseconds) => {
    clearTimeout(this.#deadline);
    if (milliseconds >= 0)
      this.#deadline = setTimeout(() => this.#act(curl.CURL_SOCKET_TIMEOUT, 0), milliseconds);
    return 0;
  });

  constructor() {
    curl.curl_multi_setopt(this.#multi, curl.CURLMOPT_SOCKETFUNCTION, this.#onSocket);
    curl.curl_multi_setopt(this.#multi, curl.CURLMOPT_TIMERFUNCTION, this.#onDeadline);
  }

  /** As `curl_easy_perform`, beside all the others. */
  perform(handle: Handle): Promise<void> {
    return new Promise((resolve, reject) => {
      curl.curl_multi_add_handle(this.#multi, handle);
      this.#running.set(addressOf(handle), (result) => {
        this.#running.delete(addressOf(handle));
        curl.curl_multi_remove_handle(this.#multi, handle);
        if (result === curl.CURLE_OK) resolve();
        else reject(new Error(curl.curl_easy_strerror(result) ?? `curl's error ${result}`));
      });
    });
  }

  [Symbol.dispose](): void {
    for (const end of this.#running.values()) end(curl.CURLE_ABORTED_BY_CALLBACK);
    // curl still calls back while it closes its connections.
    dispose(this.#multi);
    dispose(this.#onSocket);
    dispose(this.#onDeadline);
    clearTimeout(this.#deadline);
  }

  #act(socket: number, events: number): void {
    const count = alloc(c.int);
    curl.curl_multi_socket_action(this.#multi, socket, events, count);
    for (;;) {
      const message = curl.curl_multi_info_read(this.#multi, count);
      if (!message) return;
      if (message.msg === curl.CURLMSG_DONE)
        this.#running.get(addressOf(message.easy_handle))?.(message.data.result);
    }
  }
}
