// Typedefs, enums, functions and variables: that the headers still declare them so, and that symbols resolve.
import type { Entry, SymbolEntry, TypedefEntry } from '../../emit/inventory.js';
import { type Context, type Difference, differs, NO_MACRO, UNEXPORTED, undeclared } from '../findings.js';
import { numberColumn, numbersOf } from '../probe/probe.js';
import { bindingOf, messageOf, type RuntimeType, type Subject, typeOf } from '../subject.js';
import { compareType, type Operand } from './types.js';

async function compareDeclared(
  context: Context,
  operand: Operand,
  type?: RuntimeType,
): Promise<Difference | undefined> {
  const [{ error }, { difference }] = await Promise.all([
    context.probe.ask({
      columns: [numberColumn(`sizeof(&${operand.expression})`)],
      literal: operand.literal,
    }),
    compareType(context, operand, type),
  ]);
  return error === undefined ? difference : undeclared(error);
}

/** `spelling` is how C names the type. */
async function checkType(
  context: Context,
  entry: TypedefEntry,
  spelling: string,
  signature?: string,
): Promise<void> {
  const { subject, probe, findings } = context;
  const type = typeOf(subject.exported(entry));
  if (!type) return findings.fail(entry.name, UNEXPORTED);
  if (entry.macro && !probe.macros.has(entry.name)) return findings.doubt(entry, NO_MACRO);
  const literal = entry.macro ? '' : spelling;
  const [difference, alignment] = await Promise.all([
    compareDeclared(
      context,
      { expression: `(*(__typeof__(${spelling}) *)0)`, literal, spelling: signature },
      type,
    ),
    entry.aligned && probe.ask({ columns: [numberColumn(`__alignof__(${spelling})`)], literal }),
  ]);
  findings.doubt(
    entry,
    difference ?? (alignment && differs('alignment', numbersOf(alignment)[0], type.alignment)),
  );
  findings.checked.types++;
}

export function checkTypedef(context: Context, entry: TypedefEntry): Promise<void> {
  return checkType(context, entry, entry.name, entry.type);
}

export async function checkEnum(context: Context, entry: Entry): Promise<void> {
  if (entry.type === undefined) context.findings.skip(entry.name, 'C has no way to name it');
  else await checkType(context, entry, entry.type);
}

export async function checkDeclaration(context: Context, entry: SymbolEntry): Promise<void> {
  const { name, macro, type: spelling } = entry;
  if (macro) return context.findings.doubt(entry, context.probe.macros.has(name) ? undefined : NO_MACRO);
  context.findings.doubt(
    entry,
    await compareDeclared(context, { expression: name, literal: name, spelling }),
  );
}

/** Throws where the first use would. */
function resolve({ core }: Subject, value: unknown): void {
  const binding = bindingOf(value);
  // A macro that the runtime computes, or passes arguments for, has no address.
  if (!binding && typeof value === 'function') return;
  if (!binding) core.addressOf(value);
  else if (binding.address && binding.signature.options.bridge) binding.native([]);
}

export function checkSymbols({ subject, findings }: Omit<Context, 'probe'>): void {
  const absent = new Set(subject.report.absent.map(({ name }) => name));
  for (const entry of subject.inventory.symbols) {
    const { name, computed } = entry;
    const value = subject.exported(entry);
    try {
      if (value === undefined) findings.fail(name, UNEXPORTED);
      else if (computed) findings.skip(name, "finding it would run the library's code");
      else {
        resolve(subject, value);
        findings.checked.symbols++;
      }
    } catch (error) {
      const message = messageOf(error);
      const isLacking = message.includes('lacks the symbol');
      if (isLacking && absent.has(name)) findings.absent.push(name);
      else findings.fail(name, { check: 'symbol', c: 'a declaration', package: `an error (${message})` });
      // Every other symbol would fail in the same words.
      if (message.includes('cannot load its library')) return;
    }
  }
}
