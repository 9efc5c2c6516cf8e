// The platform's own compiler, set up to read a recipe's headers as they are today.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FfipkgError } from '../../support/error.js';
import { assemble, blame, GATEWAY_SOURCE } from '../../toolchain/gateway/blame.js';
import { codeFlags, compile, excerpt } from '../../toolchain/gateway/compile.js';
import { type Isolated, isolate } from '../../toolchain/gateway/isolate.js';
import type { GatewayUnit, Inputs } from '../../toolchain/index.js';
import type { Compiler } from '../../toolchain/tools/compiler.js';
import { type Outcome, run } from '../../toolchain/tools/run.js';

/** A header's own code may refer to the library, which the probe neither calls nor links. */
const LINK_FLAGS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ['-Wl,-dead_strip', '-Wl,-undefined,dynamic_lookup'],
  linux: ['-no-pie', '-Wl,--gc-sections', '-Wl,--unresolved-symbols=ignore-all'],
};

export class ProbeCompiler {
  readonly umbrella: string;
  readonly #compiler: Compiler;
  readonly #flags: readonly string[];
  readonly #work: string;

  /** `work` is an empty folder that outlasts this object. */
  constructor(compiler: Compiler, inputs: Inputs, work: string) {
    this.umbrella = inputs.umbrella;
    this.#compiler = compiler;
    this.#work = work;
    this.#flags = [
      ...codeFlags(compiler, inputs, '-O0'),
      ...['-w', '-ffunction-sections', '-fdata-sections'],
      ...(compiler.family === 'gcc' ? ['-ftrack-macro-expansion=0'] : []),
    ];
  }

  get name(): string {
    return this.#compiler.command.join(' ');
  }

  preprocess(source: string, flags: readonly string[]): Outcome {
    return run(this.#compiler.command, [...this.#flags, '-E', ...flags, this.#write('headers.c', source)]);
  }

  /** The names of the macros that are defined at the end of the headers. */
  macros(): Set<string> {
    const { ok, stdout, stderr } = this.preprocess(this.umbrella, ['-dM']);
    if (!ok) throw this.#rejection(stderr);
    return new Set(stdout.toString().match(/(?<=^#define )[^\s(]+/gm));
  }

  /** What takes the place of our own C++ and the headers, where the two clash. `later` is what will follow. */
  isolate(preamble: string, later: string): Isolated | undefined {
    return isolate(this.#compiler, this.#flags, this.#work, { preamble, umbrella: this.umbrella, later });
  }

  /** Compiles to an object, and gives the reason for each unit that is in the way: none, once it has worked. */
  compile(head: string, units: readonly GatewayUnit[], tail: string): Map<string, string> {
    const assembly = assemble(head, units);
    const source = this.#write(GATEWAY_SOURCE, assembly.text + tail);
    const compiled = compile(this.#compiler, this.#flags, source, this.#work);
    if (compiled.ok) {
      this.#write('rows.o', compiled.value);
      return new Map();
    }
    const failures = blame(compiled.messages, assembly);
    if (failures.size === 0) throw this.#rejection(compiled.messages);
    return failures;
  }

  /** Links that object with a main program, and gives the program's path. */
  link(driver: string): string {
    const program = join(this.#work, 'probe.exe');
    const { ok, stderr } = run(this.#compiler.command, [
      // Only the flags that can change what C's own types are: the library's headers may hide the system's.
      ...this.#flags.filter((flag) => /^-[mfw]/.test(flag)),
      ...[this.#write('driver.c', driver), join(this.#work, 'rows.o'), '-o', program],
      ...(LINK_FLAGS[process.platform] ?? ['-Wl,--gc-sections']),
    ]);
    if (ok) return program;
    throw new FfipkgError(
      'probe-failed',
      `${this.name} cannot link the program that verifies the package:\n${excerpt(stderr)}`,
      'Check with ffipkg doctor that the compiler works, or name another with --with-cc.',
    );
  }

  #write(name: string, content: string | Uint8Array): string {
    const path = join(this.#work, name);
    writeFileSync(path, content);
    return path;
  }

  #rejection(messages: string): FfipkgError {
    return new FfipkgError(
      'headers-rejected',
      `${this.name} cannot compile the package's headers:\n${excerpt(messages)}`,
      'Fix the headers or the recipe, or name a compiler that takes them with --with-cc.',
    );
  }
}
