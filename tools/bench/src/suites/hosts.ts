import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execute, type Row, wanted } from '../harness.js';
import { compileLibrary } from '../subject/compile.js';
import { peerModules } from '../subject/peers.js';

const HOSTS = [
  { work: 'scalar call on Bun', peer: 'bun', args: ['--no-install'] },
  { work: 'scalar call on Deno', peer: 'deno', args: ['run', '--allow-ffi', '--allow-read', '--allow-env'] },
] as const;

/** Neither runtime reports to its makers, or asks them for news. */
const env = { DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0', DENO_NO_UPDATE_CHECK: '1' };

export default function* (): Generator<Row> {
  const script = fileURLToPath(import.meta.resolve('#host'));
  const library = compileLibrary();
  for (const { work, peer, args } of HOSTS) {
    if (!wanted(work)) continue;
    const program = join(peerModules(peer), '.bin', peer);
    yield* JSON.parse(execute([program, ...args, script, work, library], { env }));
  }
}
