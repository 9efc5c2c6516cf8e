// Generating a large C++ library, beside an earlier release of ffipkg that is built from the git history.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { atMost, compare, execute, processTree, type Row, scratch, wanted, within } from '../harness.js';
import { generation, program } from '../subject/generate.js';
import { cached } from '../subject/peers.js';

const RELEASE = 'b69fe37';

/** `check` is an expression that uses the package as `all`. Both releases' packages must give it one value. */
const LIBRARIES = [
  {
    name: 'RocksDB',
    args: ['-x', 'c++', '-l', 'rocksdb', 'rocksdb/db.h'],
    check: 'new all.rocksdb.Options().write_buffer_size',
  },
  {
    name: 'OpenCV core and imgproc',
    args: [
      ...['-I', '/usr/include/opencv4', '-l', 'opencv_core', '-l', 'opencv_imgproc'],
      ...['opencv2/core.hpp', 'opencv2/imgproc.hpp'],
    ],
    check: 'all.cv.getGaussianKernel(5, 1.5).rows',
  },
];

function releaseLauncher(): string {
  const folder = cached(`ffipkg@${RELEASE}`, (cwd) => {
    const repository = fileURLToPath(new URL('../../..', import.meta.url));
    execute(['git', '-C', repository, 'archive', '--output', scratch('release.tar'), RELEASE]);
    execute(['tar', '-xf', scratch('release.tar')], { cwd });
    for (const job of ['prepack', 'postpack'])
      execute([process.execPath, 'tools/setup/bin/setup.js', job], { cwd });
  });
  return join(folder, 'tools/ffipkg/bin/ffipkg.js');
}

export default async function* (): AsyncGenerator<Row> {
  for (const { name, args, check } of LIBRARIES) {
    const work = `generate ${name}`;
    if (!wanted(work)) continue;
    const app = program(
      'check.mjs',
      `import * as all from './c-large/dist/index.js';\nconsole.log(${check});`,
    );
    const options = { measure: processTree, result: () => execute([process.execPath, app]) };
    const released = generation('c-large', args, { ...options, launcher: releaseLauncher() });
    yield* await compare({
      work,
      ours: generation('c-large', args, options),
      peers: [{ name: `ffipkg at ${RELEASE}`, run: released, goal: within(0.5) }],
      memoryGoal: atMost(1024),
      rounds: 1,
    });
  }
}
