import type { WriteStream } from 'node:tty';

const CLEAR_LINE = '\r\x1b[K';
const LINE_UP = '\x1b[A';
const USUAL_WIDTH = 80;
/** The states of a target that are worth a line in a log. */
const FINAL = ['built', 'failed'];

/** Writes messages. On a terminal, the last lines show the present stage and its targets, until the next replaces them. */
export class Terminal {
  readonly #stream: WriteStream;
  readonly #canRedraw: boolean;
  readonly #logged = new Set<string>();
  #stage = '';
  #linesShown = 0;

  constructor(stream: WriteStream, terminalType: string | undefined) {
    this.#stream = stream;
    this.#canRedraw = stream.isTTY && terminalType !== 'dumb';
  }

  stage(name: string): void {
    this.#stage = `${name}...`;
    if (this.#canRedraw) this.#draw([this.#stage]);
  }

  /** From each platform to how far its build has come. */
  targets(states: ReadonlyMap<string, string>): void {
    const width = Math.max(...[...states.keys()].map(({ length }) => length));
    const rows = [...states].map(([platform, state]) => `  ${platform.padEnd(width)}  ${state}`);
    if (this.#canRedraw) this.#draw([this.#stage, ...rows]);
    else if (states.size > 1) this.#log(states);
  }

  clear(): void {
    if (this.#linesShown > 0) this.#stream.write(this.#erasure());
    this.#linesShown = 0;
  }

  line(text: string): void {
    this.clear();
    // Messages quote headers and file names, which must not be able to drive the terminal.
    this.#stream.write(`${text.replace(/[^\P{Control}\n\t]/gu, '?')}\n`);
  }

  #log(states: ReadonlyMap<string, string>): void {
    for (const [platform, state] of states) {
      if (!FINAL.includes(state) || this.#logged.has(platform)) continue;
      this.#logged.add(platform);
      this.line(`${platform}: the project ${state === 'built' ? 'is built' : state}`);
    }
  }

  #erasure(): string {
    return CLEAR_LINE + (LINE_UP + CLEAR_LINE).repeat(Math.max(0, this.#linesShown - 1));
  }

  /** A line that wrapped, or scrolled off the top, could not be erased. */
  #draw(lines: readonly string[]): void {
    const { columns, rows } = this.#stream;
    const shown = lines
      .slice(0, rows || undefined)
      .map((line) => line.slice(0, (columns || USUAL_WIDTH) - 1));
    this.#stream.write(this.#erasure() + shown.join('\n'));
    this.#linesShown = shown.length;
  }
}
