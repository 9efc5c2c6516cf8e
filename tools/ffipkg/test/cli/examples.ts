// Runs the examples in a page of the manual.
import { join } from 'node:path';
import { evaluate, FFIPKG, must, ROOT, read } from '../../../../test/support/harness.js';

export const blocks = (page, language) =>
  [...read(ROOT, 'docs', page).matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)\`\`\``, 'g'))].map(
    ([, text]) => text,
  );

/** Runs each `ffipkg` line and then the program, and gives what they print. */
export function runExamples(cwd, page) {
  const lines = blocks(page, 'sh').flatMap((block) => block.trim().split('\n'));
  const words = (line) => line.replace(/ +#.*/, '').match(/'[^']*'|\S+/g);
  const commands = lines.map((line) =>
    must(
      cwd,
      FFIPKG,
      words(line)
        .slice(1)
        .map((word) => word.replaceAll("'", '')),
    ),
  );
  const [program] = blocks(page, 'js');
  const imported = program.replace("'ffipkg'", JSON.stringify(join(ROOT, 'tools/ffipkg/dist/index.js')));
  return { commands, program: evaluate(cwd, imported) };
}
