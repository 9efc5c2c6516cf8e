// Compares a type of the package's with that of a C expression, level by level. The package's type says
// only which questions to ask; C says what is there.
import { type Context, type Difference, differs } from '../findings.js';
import { ARRAY, OTHER, POINTER } from '../probe/c-source.js';
import { numberColumn, numbersOf, type Scalar } from '../probe/probe.js';
import type { RuntimeType } from '../subject.js';

/** What C has found a type to be, as far as values go. */
export interface ProbedType {
  /** For each index of an array, the outermost first. A flexible array's length is 0. */
  readonly levels: { readonly length: number; readonly stride: number }[];
  /** What is left after the indices. */
  scalar?: Scalar | undefined;
  difference?: Difference | undefined;
}

interface Step {
  readonly expressions: readonly string[];
  /** `done` where the steps after it do not apply. */
  judge(answers: number[], probed: ProbedType): Difference | 'done' | undefined;
}

export interface Operand {
  /** C text for something of the type. */
  readonly expression: string;
  /** The names in it that no macro may replace. */
  readonly literal: string;
  /** How the header spelled the type, if that is to be checked too. */
  readonly spelling?: string | undefined;
}

function agrees({ family, bits, signed }: Scalar, { id, lane = id, size }: RuntimeType): boolean {
  const patterns = {
    bool: /^bool/,
    integer: signed ? /^int/ : /^uint/,
    float: /^(float|longdouble)/,
    complex: /^complex/,
    pointer: /\*$/,
  };
  return bits === size * 8 && patterns[family].test(family === 'integer' ? lane : id);
}

function isOfType(expression: string, spelling: string, what: string): Step {
  return {
    expressions: [`ffipkg_is(${expression}, __typeof__(${spelling}))`],
    judge: ([isSame]) => (isSame ? undefined : differs('type', 'another type', what)),
  };
}

class Steps {
  readonly all: Step[] = [];
  readonly spellings: string[] = [];
  readonly #context: Context;
  #prefix = '';

  constructor(context: Context) {
    this.#context = context;
  }

  add(expression: string, type: RuntimeType): void {
    const { element, pointee, dimensions = [0] } = type;
    if (element) {
      const indexed = (count: number): string => expression + '[0]'.repeat(count);
      for (const [depth, length] of dimensions.entries()) this.#array(indexed(depth), length, type);
      this.add(indexed(dimensions.length), element);
    } else if (pointee || type.kind === 'scalar') {
      this.#scalar(expression, type);
      this.#prefix += 'a pointer to ';
      if (pointee) this.add(`(*${expression})`, pointee);
    } else if (type.kind === 'record') {
      // The comma drops `_Atomic`, and is not allowed on an incomplete type.
      const value = type.complete ? `((void)0, ${expression})` : expression;
      const entry = this.#context.subject.entryOf(type);
      // To gcc, a transparent union's typedef is a copy of the union, and its builtin records are other ones.
      if (!type.transparent && !entry?.builtin) this.#named(value, entry?.type, type);
    } else if (type.name === 'void') this.#named(expression, 'void', type);
  }

  #named(expression: string, spelling: string | undefined, type: RuntimeType): void {
    if (spelling === undefined) return;
    this.spellings.push(spelling);
    this.all.push(isOfType(expression, spelling, this.#prefix + type.name));
  }

  #array(expression: string, length: number, type: RuntimeType): void {
    const prefix = this.#prefix;
    this.all.push({
      expressions: [
        `ffipkg_kind(${expression})`,
        `sizeof(${expression}[0])`,
        length ? `sizeof(${expression})` : '0',
      ],
      judge: ([kind = OTHER, stride = 0, size = 0], { levels }) => {
        if (kind === POINTER) return differs('type', `${prefix}a pointer`, prefix + type.name);
        if (prefix === '') levels.push({ length, stride });
        return stride === 0 ? undefined : differs('length', size / stride, length);
      },
    });
  }

  #scalar(expression: string, type: RuntimeType): void {
    const prefix = this.#prefix;
    const { probe } = this.#context;
    this.all.push({
      expressions: [`ffipkg_kind(${expression})`],
      judge: ([kind = OTHER], probed) => {
        // An array with no length, behind a pointer or inside another, is bound as its elements.
        if (kind === ARRAY && (prefix !== '' || probed.levels.at(-1)?.length === 0)) return 'done';
        const scalar = probe.scalar(kind);
        if (prefix === '') probed.scalar = scalar;
        if (scalar && agrees(scalar, type)) return undefined;
        return { check: 'type', c: prefix + probe.describeKind(kind), package: prefix + type.name };
      },
    });
  }
}

export async function compareType(
  context: Context,
  operand: Operand,
  type: RuntimeType | undefined,
): Promise<ProbedType> {
  const { expression, literal, spelling } = operand;
  const steps = new Steps(context);
  if (type) steps.add(expression, type);
  if (spelling !== undefined) {
    // Given a type, this is a function or leads to one. Looking one step in drops gcc's `noreturn` qualifier.
    const [ours, theirs] = type
      ? [`**(__typeof__(${spelling}) *)0`, `*${expression}`]
      : [spelling, expression];
    steps.all.push(isOfType(theirs, ours, spelling));
  }
  const answer = await context.probe.ask({
    columns: steps.all.flatMap((step) => step.expressions).map(numberColumn),
    literal: [literal, spelling, ...steps.spellings].join(' '),
  });
  const probed: ProbedType = { levels: [] };
  const undefinedEnum =
    answer.error &&
    context.subject.inventory.enums.find(
      (entry) => entry.opaque && answer.error?.includes(`'${entry.type}'`),
    );
  if (undefinedEnum) {
    context.findings.skip(undefinedEnum.name, 'the headers never define it');
    return probed;
  }
  if (answer.error !== undefined)
    return {
      ...probed,
      difference: differs('type', `another type (${answer.error})`, spelling ?? type?.name),
    };
  const numbers = numbersOf(answer);
  for (const step of steps.all) {
    const verdict = step.judge(numbers.splice(0, step.expressions.length), probed);
    if (verdict) return verdict === 'done' ? probed : { ...probed, difference: verdict };
  }
  return probed;
}
