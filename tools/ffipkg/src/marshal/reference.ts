// A reference through which nothing comes back, as `const std::string &`. The value itself passes for it.
import { entersCpp, type Kind } from './marshaller.js';
import { codecOf } from './spelling.js';

export const reference: Kind = (type, direction, context) => {
  if (type.kind !== 'reference' && type.kind !== 'rvalue') return undefined;
  const isRvalue = type.kind === 'rvalue';
  if (!type.target.const && !isRvalue && entersCpp(direction)) return undefined;
  const value = context.of(type.target, { ...direction, isLent: !isRvalue });
  if (value.isReference) return value;
  const lasts = direction.lasts || direction.position === 'callback result';
  return { ...value, codec: codecOf(lasts ? 'lasting' : 'temporary', type.spelling, value) };
};
