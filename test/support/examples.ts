// Runs the built examples as a user would.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** `name` is an example's, or that and a slash and the name of another of its programs than `main`. */
export function programOf(name) {
  const [example, program = 'main'] = name.split('/');
  return fileURLToPath(new URL(`../../examples/${example}/dist/${program}.js`, import.meta.url));
}

/** Gives the output of an example that has to succeed with no warning. It blocks no server of the test's. */
export function bytesFrom(name, args = [], input: string | Uint8Array = '') {
  const options = { encoding: 'buffer', maxBuffer: Infinity } as const;
  return new Promise((resolve, reject) => {
    const child = execFile(process.execPath, [programOf(name), ...args], options, (error, stdout, stderr) =>
      error || stderr.length > 0 ? reject(error ?? new Error(String(stderr))) : resolve(stdout),
    );
    // An example that fails early leaves its input unread.
    child.stdin.on('error', () => {}).end(input);
  });
}

export async function linesFrom(name, args = []) {
  return String(await bytesFrom(name, args))
    .trimEnd()
    .split('\n');
}
