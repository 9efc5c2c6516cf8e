import { type Contender, compare, type Row, wholeProcess, within } from '../harness.js';
import { generation, install, program } from '../subject/generate.js';

/**
 * Ten declarations of the kinds that headers have, each group referring to the one before. All records share
 * the members that the macros name, which a search through the records for each macro would not survive.
 */
function group(n: number): string {
  return `
#define LIMIT_${n} (${n} + 1)
#define node_${n}_id(node) ((node)->id)
#define weight_${n} u.weight${n}
enum state_${n} { IDLE_${n} };
/** A record. */
struct node_${n} {
  int id; enum state_${n} state; struct node_${Math.max(n - 1, 0)} *previous; union { int weight${n}; } u;
};
typedef struct node_${n} node_${n}_t;
typedef int (*visit_${n})(node_${n}_t *node, void *data);
node_${n}_t *node_${n}_new(const char *name);
int node_${n}_each(node_${n}_t *node, visit_${n} visit, void *data);
void node_${n}_free(node_${n}_t *node);`;
}

interface Sized {
  readonly label: string;
  readonly generate: Contender;
  readonly load: Contender;
}

function sized(count: number): Sized {
  const name = `c-scale${count}`;
  const header = program(`scale${count}.h`, Array.from({ length: count / 10 }, (_, n) => group(n)).join(''));
  const source = program(`scale${count}.c`, 'void node_0_free(void *node) {}');
  install(name, [header, source]);
  const app = program(`${name}.mjs`, `import { node_0_free } from '${name}';\nnode_0_free(null);`);
  return {
    label: `${count.toLocaleString('en')} declarations`,
    generate: generation('c-scale', [header, source]),
    load: wholeProcess([process.execPath, app]),
  };
}

export default async function* (): AsyncGenerator<Row> {
  const sizes = [1000, 10_000, 100_000].map(sized);
  for (const [step, work] of [
    ['generate', 'generate'],
    ['load', 'import'],
  ] as const) {
    for (const [index, larger] of sizes.slice(1).entries()) {
      const smaller = sizes[index] as Sized;
      yield* await compare({
        work: `${work} ${larger.label}`,
        ours: larger[step],
        peers: [{ name: smaller.label, run: smaller[step], goal: within(10) }],
        // One round of the largest takes a quarter of a minute, which is long enough to even out the noise.
        rounds: step === 'generate' && index > 0 ? 1 : 3,
      });
    }
  }
}
