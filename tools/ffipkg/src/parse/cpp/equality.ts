// With a defaulted `operator<=>` the compiler declares `operator==` too, which libclang does not show.
import type { CppFunction, CppType } from '../../model/cpp/declarations.js';

const BOOL: CppType = { kind: 'c', spelling: 'bool', type: { kind: 'scalar', name: 'bool' } };

export const isDefaulted = (prototype: string): boolean => prototype.endsWith('= default');

const keyOf = ({ name, parameters }: CppFunction): string =>
  `${name}(${parameters.map(({ type }) => type.spelling)})`;

export function withImplicitEquality(functions: readonly CppFunction[]): CppFunction[] {
  const implied = functions
    .filter(({ name, prototype }) => name.endsWith('operator<=>') && isDefaulted(prototype))
    .map(({ virtual: _, ...order }) => ({
      ...order,
      name: order.name.replace(/<=>$/, '=='),
      prototype: order.prototype.replace(/^.*?operator<=>/, 'bool operator=='),
      result: BOOL,
      isImplicit: true,
    }));
  return [
    ...functions,
    ...implied.filter((each) => !functions.some((other) => keyOf(other) === keyOf(each))),
  ];
}
