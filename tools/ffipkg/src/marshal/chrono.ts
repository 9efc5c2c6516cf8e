// `std::chrono`. A duration is a number of milliseconds, and a point of `system_clock` is a `Date`.
import type { CppType } from '../model/cpp/declarations.js';
import { type Context, type Kind, type Marshaller, refuse } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

/** The number that a duration counts in, and the seconds of one tick as a fraction. */
function ticksOf(context: Context, duration: CppType): [count: Marshaller, top: number, bottom: number] {
  const [count, period] = duration.kind === 'standard' ? duration.args : [];
  if (count?.kind !== 'c' || context.catalog.resolve(count.type).kind !== 'scalar') refuse(duration);
  if (period?.kind !== 'standard') refuse(duration);
  const [top, bottom] = period.args.map((each) => Number((each.kind === 'value' && each.integer) || 1n));
  return [context.of(count, { position: 'result' }), top as number, bottom as number];
}

export const duration: Kind = standard(['duration'], ({ type, name, context }) => {
  const ticks = ticksOf(context, type);
  return {
    codec: codecOf('duration', type.spelling),
    header: 'chrono.hpp',
    parts: [ticks[0]],
    descriptor: (js) => js.call('duration', name, ...ticks),
    value: () => 'number',
  };
});

/** `steady_clock` has no date, so its points are milliseconds since it started. */
export const timePoint: Kind = standard(['time_point'], ({ type, name, context, typeAt }) => {
  const clock = typeAt(0);
  if (clock.kind !== 'standard' || !['system_clock', 'steady_clock'].includes(clock.template))
    return undefined;
  const isDate = clock.template === 'system_clock';
  const ticks = ticksOf(context, typeAt(1));
  return {
    codec: codecOf('time_point', type.spelling),
    header: 'chrono.hpp',
    parts: [ticks[0]],
    descriptor: (js) => js.call(isDate ? 'date' : 'duration', name, ...ticks),
    value: () => (isDate ? 'globalThis.Date' : 'number'),
  };
});
