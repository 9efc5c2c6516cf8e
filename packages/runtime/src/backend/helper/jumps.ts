// The calls that end without a result: by longjmp, by a callback that unwinds, or for want of stack.
import { withCallers } from '../../base/errors.js';
import type { Helper, Landing } from './addon.js';
import { Field, JUMP_BUFFER, load, Status } from './frame.js';
import { helper, requireHelper } from './load.js';

/** On the error that unwinds JavaScript for a jump. Every copy of the runtime has to know it. */
const JUMP = Symbol.for('ffipkg.jump');

const MESSAGES: Readonly<Record<number, string>> = {
  [Status.unwound]: 'a callback threw, and C was not resumed',
  [Status.jumped]:
    'C is leaving this code with longjmp. The jump goes on when the callback, or withSetjmp, ends',
  [Status.jumpedToDeadBuffer]:
    'C called longjmp with a buffer whose setjmp has returned, or was never called. Make the call inside withSetjmp(buffer, () => …)',
  [Status.outOfStack]: 'Maximum call stack size exceeded',
  [Status.outOfStackInC]:
    'Maximum call stack size exceeded: C had used so much of the stack that its callback could not run. ' +
    'Make the call asynchronously, start Node with --stack-size=7000, or set FFIPKG_HELPER=0',
  [Status.onFiber]:
    "C made a callback on a stack of its own, such as a fiber's, where JavaScript cannot run. " +
    'Make the call through <name>/async, or on a thread()',
};

/** The error for a frame whose status is not `returned`. It resets that. */
export function interruption({ views, landings }: Helper): Error {
  const status = views.int32[Field.status] as number;
  views.int32[Field.status] = Status.returned;
  const error = withCallers(() => new (status >= Status.outOfStack ? RangeError : Error)(MESSAGES[status]));
  if (status !== Status.jumped) return error;
  const buffer = load(views, JUMP_BUFFER);
  const landing = landings.findLast((it) => it.buffer === buffer);
  if (landing) landing.value = views.int32[Field.jumpValue] as number;
  return Object.defineProperties(error, { name: { value: 'LongJump' }, [JUMP]: { value: landing } });
}

const isJump = (error: unknown): error is { [JUMP]: Landing | undefined } =>
  error instanceof Error && JUMP in error;

/** Whether a jump waits for the end of the running callback, so that C will not get its result. */
export const isJumping = (): boolean => helper()?.addon.isJumping() === 1;

/** Whether the running callback threw only to let a jump through. */
export const isPassingJump = (error: unknown): boolean => isJump(error) && isJumping();

/** For native code that keeps state on the stack of a call, and must forget it if the call never returns. */
export function afterAbandoning(work: () => void): void {
  helper()?.afterAbandoning.push(work);
}

const JUMP_FUNCTIONS = /^(_{0,2}(sig)?setjmp|(_|sig)?longjmp|__longjmp_chk)$/;

/** The file that has the helper's stand-in for a function of the C library, if it has one. Only with glibc. */
export function fileOfSubstitute(symbol: string): string | undefined {
  return JUMP_FUNCTIONS.test(symbol) ? helper()?.addon.name : undefined;
}

/** Runs `work`, and gives the value with which C jumped to the buffer at that address, or 0. */
export function landingAt(buffer: number, work: () => unknown): number {
  const { addon, landings } = requireHelper('withSetjmp()');
  if (!addon.beginLanding(buffer)) throw new Error('withSetjmp() works only on Linux with glibc');
  const landing: Landing = { buffer, value: 0 };
  landings.push(landing);
  try {
    work();
  } catch (error) {
    if (!isJump(error) || error[JUMP] !== landing) throw error;
  } finally {
    landings.pop();
    addon.endLanding();
  }
  return landing.value;
}
