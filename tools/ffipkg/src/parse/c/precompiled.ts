// C++ headers are read many times, each time with other probes after them. Saved once, they load in a fraction of
// the time that parsing them takes.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Unit } from '../libclang/unit.js';
import { compile, type ParseInput } from './compile.js';

export class PrecompiledHeaders {
  readonly #unit: Unit;
  #input: ParseInput;
  #folder: string | undefined;

  /** `unit` has the headers alone. */
  constructor(input: ParseInput, unit: Unit) {
    this.#input = input;
    this.#unit = unit;
  }

  /** What `compile` starts from. Declarations have other locations once they are saved. */
  get input(): ParseInput {
    return this.#input;
  }

  compile(probes: string): Unit {
    if (this.#folder === undefined) {
      this.#folder = mkdtempSync(join(tmpdir(), 'ffipkg-'));
      const precompiled = join(this.#folder, 'headers.pch');
      if (this.#unit.save(precompiled)) this.#input = { ...this.#input, precompiled };
    }
    return compile(this.#input, probes);
  }

  dispose(): void {
    if (this.#folder !== undefined) rmSync(this.#folder, { recursive: true, force: true });
  }
}
