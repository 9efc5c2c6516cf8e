// `std::function`: a JavaScript function that C++ calls, or a C++ one that JavaScript calls.
import { entersCpp, type Kind } from './marshaller.js';
import { codecOf } from './spelling.js';
import { standard } from './standard.js';

const functionType = (parameters: readonly string[], result: string): string =>
  `((${parameters.map((type, index) => `arg${index + 1}: ${type}`).join(', ')}) => ${result}) | null`;

export const callback: Kind = standard(['function'], ({ type, name, direction, context, typeAt }) => {
  const signature = typeAt(0);
  if (signature.kind !== 'function') return undefined;
  const isCallback = entersCpp(direction);
  const result = context.of(signature.result, { position: isCallback ? 'callback result' : 'result' });
  const parameters = signature.parameters.map((parameter) =>
    context.of(parameter, { position: isCallback ? 'callback argument' : 'argument' }),
  );
  return {
    codec: codecOf('function', type.spelling, result, ...parameters),
    header: 'callback.hpp',
    parts: [result, ...parameters],
    descriptor: (js) => js.call('callback', name, result, ...parameters),
    value: (ts) =>
      functionType(
        parameters.map((each) => ts.converting(true).input(each)),
        ts.value(result),
      ),
    input: (ts) =>
      functionType(
        parameters.map((each) => ts.value(each)),
        ts.converting(true).input(result),
      ),
  };
});
