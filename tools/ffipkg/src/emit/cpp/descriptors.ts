// Writes the expression that makes a marshaller's codec in the runtime.
import type { Code, JsWriter, Marshaller } from '../../marshal/marshaller.js';
import type { Rules } from '../../model/contract.js';
import type { Plan } from '../../passes/plan.js';
import { namingOf } from '../exports.js';
import type { JsTypes } from '../js-types.js';
import { flag, objectLiteral, quote } from '../text.js';

/** `names` are those of the parameters that the rules may speak of. */
export function descriptorOf(
  plan: Plan,
  types: JsTypes,
  marshaller: Marshaller,
  rules: Rules,
  names: readonly string[],
): string {
  const argument = (value: Parameters<JsWriter['call']>[1]): string => {
    if (typeof value !== 'object') return typeof value === 'string' ? quote(value) : String(value);
    return ('code' in value ? value : value.descriptor(js, {})).code;
  };
  const js: JsWriter = {
    isApi: plan.cpp?.isApi === true,
    call(name, ...args) {
      const given = args.slice(0, args.findLastIndex((each) => each !== undefined) + 1);
      return { code: `$cpp.${name}(${given.map(argument).join(', ')})` };
    },
    constant: (name) => ({ code: `$cpp.${name}` }),
    type: (type, label) => ({ code: types.of(type, label) }),
    scalar(type) {
      const form = types.representations.of(type);
      const naming = form.kind === 'enum' ? namingOf(plan, form.item) : undefined;
      if (naming?.exports.length) return [{ code: naming.local }, naming.display];
      return [{ code: types.ofForm(form, 'argument') }, undefined];
    },
    class: (name) => ({ code: plan.cpp?.locals.get(`class ${name}`) as string }),
    rules(given, flags = {}): Code | undefined {
      const own = Object.entries(flags).map(([key, value]) => [key, flag(value)] as const);
      const code = objectLiteral([...own, ...types.rules.entries(given, names)]);
      return code === '{}' ? undefined : { code };
    },
  };
  return marshaller.descriptor(js, rules).code;
}
