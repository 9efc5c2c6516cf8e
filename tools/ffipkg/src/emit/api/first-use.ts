// Picks the lines of `/api` that a package's README opens with: make one of its main objects, and ask it something.
import type { Catalog } from '../../model/catalog.js';
import { isText } from '../../model/contract.js';
import type { Parameter } from '../../model/types.js';
import type { ApiClass, ApiFunction, ApiPlan } from '../../passes/api/index.js';
import { camelCase, wordsOf } from '../../passes/api/words.js';
import { isIdentifier, Scope } from '../../passes/identifiers.js';
import type { ApiSummary } from '../bindings.js';
import { quote } from '../text.js';

/** The best first. */
const MAKERS = [
  /^(open|new|create|alloc|init)$/,
  /^(open|new|create|alloc|init|make|parse|load|read|from)/,
  /./,
];
const QUESTIONS = [
  /^(get)?(name|path|version|size|count|length)$/i,
  /^(get|is|has)[A-Z]|(name|path|size|count|length)$/i,
];

const best = (patterns: readonly RegExp[], functions: readonly ApiFunction[]): ApiFunction | undefined =>
  patterns.flatMap((pattern) => functions.filter(({ name }) => pattern.test(name)))[0];

/** A text stands for itself by its parameter's name. Nothing if an argument cannot be written down. */
function argumentsOf(catalog: Catalog, { item, inputs, contract }: ApiFunction): string[] | undefined {
  const args = inputs.map((position) => {
    const { name, type } = item.type.parameters[position] as Parameter;
    const { kind } = catalog.resolve(type);
    if (isText(catalog, type)) return quote(name || 'text');
    if (kind === 'pointer') return contract.parameters[position]?.nonnull ? undefined : 'null';
    return kind === 'scalar' ? '0' : undefined;
  });
  return args.every((each) => each !== undefined) ? args : undefined;
}

function givesPlainValue(
  catalog: Catalog,
  { outputs: [output, ...others], inputs, self }: ApiFunction,
): boolean {
  if (!output || others.length > 0 || inputs.some((position) => position !== self)) return false;
  return output.rules.string === true || catalog.resolve(output.type).kind === 'scalar';
}

function useOf(catalog: Catalog, api: ApiPlan, each: ApiClass): ApiSummary['firstUse'] {
  const needsObject = ({ item, inputs }: ApiFunction): boolean =>
    inputs.some((position) => api.classOf((item.type.parameters[position] as Parameter).type));
  const makers = [...each.statics, ...api.functions]
    .filter(
      ({ outputs: [output, ...others] }) =>
        output?.rules.free && others.length === 0 && api.classOf(output.type) === each,
    )
    .filter((fn) => argumentsOf(catalog, fn) && !needsObject(fn) && isIdentifier(fn.name));
  const maker = best(MAKERS, makers);
  if (!maker) return undefined;
  const isStatic = each.statics.includes(maker);
  const object = new Scope().claim(camelCase(wordsOf(each.name)));
  const question = best(
    QUESTIONS,
    each.methods.filter((fn) => givesPlainValue(catalog, fn)),
  );
  const access = maker.contract.throws || maker.contract.result.nonnull ? '.' : '?.';
  return {
    names: [isStatic ? each.name : maker.name],
    lines: [
      `using ${object} = ${isStatic ? `${each.name}.` : ''}${maker.name}(${argumentsOf(catalog, maker)?.join(', ')});`,
      `console.log(${object}${question ? `${access}${question.name}()` : ''});`,
    ],
  };
}

export function firstUse(catalog: Catalog, api: ApiPlan): ApiSummary['firstUse'] {
  const largestFirst = api.classes.toSorted((one, other) => other.methods.length - one.methods.length);
  for (const each of largestFirst) {
    const use = useOf(catalog, api, each);
    if (use) return use;
  }
  const version = best(
    [/version/i],
    api.functions.filter((fn) => givesPlainValue(catalog, fn)),
  );
  return version && { names: [version.name], lines: [`console.log(${version.name}());`] };
}
