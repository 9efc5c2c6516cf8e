// The text of a call that a probe makes, to learn which function the compiler chooses.

export interface CallShape {
  /** What stands before the brackets. With an `object`, it is a member's name. */
  readonly callee: string;
  /** The type of the expression before the dot. */
  readonly object?: string | undefined;
  readonly types: readonly string[];
}

export const keyOfCall = ({ callee, object = '', types }: CallShape): string =>
  `${object}.${callee}(${types})`;

/** Defines the variable `identifier`. Only a call that `isEvaluated` makes the compiler instantiate the body. */
export function callText(
  identifier: string,
  { callee, object, types }: CallShape,
  isEvaluated = false,
): string {
  const value = (type: string): string => `${identifier}_any<${type}>()`;
  const call = `${object ? `${value(object)}.` : ''}${callee}(${types.map(value).join(', ')})`;
  return `template <class T> T ${identifier}_any(); auto ${identifier} = ${isEvaluated ? '' : 'sizeof'}(static_cast<void>(${call}), 0);`;
}

/** Probes name these types although the headers may not. */
export const includesFor = (probes: string): string =>
  (probes.includes('std::string') ? '#include <string>\n' : '') +
  (probes.includes('std::function<') ? '#include <functional>\n' : '');
