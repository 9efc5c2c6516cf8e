// Says what share of a package's functions can take the fast path, and names the others. Those with `...` or a
// `va_list` are not counted, nor those that the library lacks.
//
//   node test/support/fast-path-share.js path/to/package/dist/index.js
import { pathToFileURL } from 'node:url';

const key = (name) => Symbol.for(`ffipkg.${name}`);
const verdicts = [];
const seen = new Set();

function judgeC(binding) {
  const { parameters, options } = binding.signature;
  if (options.variadic || parameters.some(({ type }) => type.kind === 'vaList')) return;
  try {
    binding.address;
  } catch {
    return;
  }
  verdicts.push([binding.name, binding.fastPath() !== undefined]);
}

function judgeCpp(set) {
  for (const overload of set.overloads) {
    const { parameters, parameterList } = overload;
    if (parameters.some(({ name }) => name === '...' || name === 'va_list')) continue;
    const fastPath = overload.fastPath(parameters.length, () => {}, set.options);
    verdicts.push([set.name + parameterList, fastPath !== undefined]);
  }
}

function visit(value) {
  const isNamespace = typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === null;
  if (seen.has(value) || (typeof value !== 'function' && !isNamespace)) return;
  seen.add(value);
  if (value[key('binding')]) return judgeC(value[key('binding')]);
  // A macro has an identity too, but no overloads.
  if (value[key('identity')]?.overloads) return judgeCpp(value[key('identity')]);
  const type = value[key('type')];
  if (type?.converter?.constructors) judgeCpp(type.converter.constructors);
  const methods = type?.behaviour ? Object.values(Object.getOwnPropertyDescriptors(value.prototype)) : [];
  for (const method of methods) visit(method.value);
  if (isNamespace || type?.behaviour)
    for (const name of Object.getOwnPropertyNames(value)) visit(value[name]);
}

visit(await import(pathToFileURL(process.argv[2]).href));
const others = verdicts.filter(([, isFast]) => !isFast).map(([name]) => name);
console.log(
  JSON.stringify({ functions: verdicts.length, share: 1 - others.length / verdicts.length, others }, null, 2),
);
