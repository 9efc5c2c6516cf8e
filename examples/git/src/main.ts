import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as git from 'git2/api';
import { Commit, Diff, type Oid, Reference, Repository, Revwalk, Signature, Tree } from 'git2/api';
import { initialize, text } from 'git2/core';

function commit(repo: Repository, contents: string, message: string, parent?: Oid): Oid {
  writeFileSync(join(repo.workdir() ?? '', 'list.txt'), contents);
  using index = repo.index();
  index.addBypath('list.txt');
  index.write();
  using tree = Tree.lookup(repo, index.writeTree());
  using author = Signature.new('Example', 'example@example.invalid', 1_700_000_000, 0);
  using before = parent && Commit.lookup(repo, parent);
  return Commit.create(repo, 'HEAD', author, author, null, message, tree, before ? [before] : []);
}

function printLog(repo: Repository): void {
  using walk = Revwalk.new(repo);
  walk.pushHead();
  for (let step = walk.next(); step.result !== git.ITEROVER; step = walk.next()) {
    using found = Commit.lookup(repo, step.out);
    console.log(`${git.oidTostrS(step.out)?.slice(0, 7)} ${found.summary()}`);
  }
}

function printLastChange(repo: Repository): void {
  using head = Commit.lookup(repo, Reference.nameToId(repo, 'HEAD'));
  using parent = head.parent(0);
  using before = parent.tree();
  using after = head.tree();
  using diff = Diff.treeToTree(repo, before, after, null);
  diff.print(git.DIFF_FORMAT_PATCH, (_delta, hunk, line) => {
    if (hunk && line && line.origin !== git.DIFF_LINE_HUNK_HDR)
      console.log(String.fromCharCode(line.origin) + text(line.content, line.content_len)?.trimEnd());
    return 0;
  });
}

async function clone(from: string, to: string): Promise<void> {
  const options = git.cloneOptionsInit(git.CLONE_OPTIONS_VERSION);
  options.checkout_opts.progress_cb = (path, done, total) => {
    if (path) console.log(`checked out ${text(path)}, ${done} of ${total}`);
  };
  using copy = await git.async.clone(from, to, options);
  using head = copy.head();
  console.log(`cloned, and ${head.isBranch() ? 'on a branch' : 'detached'}`);
}

const [folder] = process.argv.slice(2);
if (folder) {
  initialize(await import('git2'));
  using repo = Repository.init(join(folder, 'original'), 0);
  commit(repo, 'milk\neggs\n', 'Add eggs', commit(repo, 'milk\n', 'Start a list'));
  printLog(repo);
  printLastChange(repo);
  await clone(join(folder, 'original'), join(folder, 'copy'));
  await clone(join(folder, 'original'), join(folder, 'copy')).catch((error) => console.log(String(error)));
} else {
  console.error('Usage: main.js <new folder>');
  process.exitCode = 2;
}
