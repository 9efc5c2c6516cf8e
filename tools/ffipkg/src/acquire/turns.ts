import { availableParallelism } from 'node:os';

/** Shares the processors among builds. Configuring uses only one, so it pays to run many builds with few jobs each. */
export class Turns {
  #free: number;
  readonly #waiting: ((jobs: number) => void)[] = [];

  constructor(processors = Math.floor(Number(process.env.FFIPKG_JOBS))) {
    this.#free = processors > 0 ? processors : availableParallelism();
  }

  async run<T>(work: (jobs: number) => Promise<T>): Promise<T> {
    const jobs = await new Promise<number>((resolve) => {
      this.#waiting.push(resolve);
      // The builds that ask at the same time must all have asked.
      setImmediate(() => this.#admit());
    });
    try {
      return await work(jobs);
    } finally {
      this.#free += jobs;
      this.#admit();
    }
  }

  #admit(): void {
    while (this.#free > 0 && this.#waiting.length > 0) {
      const jobs = Math.ceil(this.#free / this.#waiting.length);
      this.#free -= jobs;
      this.#waiting.shift()?.(jobs);
    }
  }
}
