// `--project` with nothing changed, beside the first build. The sources are those in two peers' packages.
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Contender, compare, execute, faster, peerFile, type Row, scratch, wanted } from '../harness.js';
import { generation, program } from '../subject/generate.js';
import { peerModules } from '../subject/peers.js';

/** `check` is an expression that uses the package as `all`. */
const LIBRARIES = [
  {
    name: 'LMDB',
    peer: 'lmdb',
    folder: 'dependencies/lmdb/libraries/liblmdb',
    files: ['lmdb.h', 'mdb.c', 'midl.h', 'midl.c'],
    check: 'String(all.mdb_strerror(all.MDB_NOTFOUND).get(4))',
    rounds: 3,
  },
  {
    name: 'SQLite',
    peer: 'better-sqlite3',
    folder: 'deps/sqlite3',
    files: ['sqlite3.h', 'sqlite3.c'],
    check: 'all.sqlite3_libversion()',
    rounds: 1,
  },
] as const;

export default async function* (): AsyncGenerator<Row> {
  for (const { name, peer, folder, files, check, rounds } of LIBRARIES) {
    const work = `build ${name} from source again`;
    if (!wanted(work)) continue;
    const project = scratch(name);
    const sources = files.map((file) => join(peerModules(peer), peer, folder, file));
    for (const path of [peerFile('project/CMakeLists.txt'), ...sources])
      cpSync(path, join(project, basename(path)));
    const output = `c-${name.toLowerCase()}`;
    const app = program(
      'check.mjs',
      `import * as all from './${output}/dist/index.js';\nconsole.log(${check});`,
    );
    const result = (): string => execute([process.execPath, app]);
    const args = ['--project', project, files[0]];
    const [build, rebuild] = [false, true].map((isWarm) => generation(output, args, { result, isWarm })) as [
      Contender,
      Contender,
    ];
    // The rebuild has the first turn, so the first build is made, and timed, ahead of its own.
    let ahead: ReturnType<Contender> | undefined = build();
    const first: Contender = () => {
      const sample = ahead ?? build();
      ahead = undefined;
      return sample;
    };
    yield* await compare({
      work,
      ours: rebuild,
      peers: [{ name: 'the first build', run: first, goal: faster(10) }],
      rounds,
    });
  }
}
