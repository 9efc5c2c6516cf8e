// `std::future` and `std::shared_future`: a promise.
import { entersCpp, type Kind, UnsupportedType } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

export const future: Kind = standard(
  ['future', 'shared_future'],
  ({ type, name, direction, context, typeAt }) => {
    const { position, isNested, isLent } = direction;
    const isShared = type.template === 'shared_future';
    const staysInCpp = isLent || (position === 'callback argument' && isNested);
    if (!isShared && !entersCpp(direction) && staysInCpp)
      throw new UnsupportedType(`${name} stays with C++ here, and only its owner can wait for it`);
    const held = typeAt(0);
    if (held.kind === 'reference') return undefined;
    const value = context.of(
      held,
      entersCpp(direction) ? { position: 'argument' } : { position: 'result', isLent: isShared },
    );
    return {
      codec: codecOf('future', type.spelling, held.spelling, value),
      header: 'future.hpp',
      parts: [value],
      refersToArguments: true,
      descriptor: (js) => js.call('future', name, value),
      value: (ts) => `globalThis.Promise<${ts.value(value)}>`,
      input: (ts) => `globalThis.PromiseLike<${ts.input(value)}> | ${ts.input(value)}`,
    };
  },
);
