// Checks that every public declaration of a C++ package's headers is either in the package or in its report. The
// declarations come from libclang, and what is bound from the loaded package, so the generator is not asked.
//
//   node test/support/census/index.js path/to/package [more flags for the compiler]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { publicDeclarations } from './declarations.js';

const FFIPKG = fileURLToPath(new URL('../../../tools/ffipkg/bin/ffipkg.js', import.meta.url));
const SYSTEM = ['/usr/local/include', '/usr/include'];

const [folder, ...moreFlags] = process.argv.slice(2);
const json = (file) => JSON.parse(readFileSync(join(folder, file), 'utf8'));
const [recipe, report, inventory] = ['ffipkg.json', 'dist/report.json', 'dist/inventory.json'].map(json);
if (recipe.only) throw new Error('the census is of a whole library, without "only"');
const lib = await import(pathToFileURL(resolve(folder, 'dist/index.js')).href);
const output = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });

function declarations() {
  const flags = [
    ...['-x', 'c++', '-std=gnu++17', '-w'],
    ...(recipe.includeDirs ?? []).map((path) => `-I${resolve(folder, path)}`),
    ...(recipe.pkgConfig ?? []).flatMap((name) => output('pkg-config', '--cflags', name).match(/\S+/g) ?? []),
    ...(recipe.defines ?? []).map((define) => `-D${define}`),
    ...(recipe.flags ?? []),
    ...moreFlags,
  ];
  const searched = [folder, ...flags.flatMap((flag) => /^-I(.+)/.exec(flag)?.[1] ?? []), ...SYSTEM];
  const named = recipe.headers.map((header) =>
    searched.map((path) => resolve(path, header)).find(existsSync),
  );
  const homes = named.map(dirname).filter((path) => !SYSTEM.includes(path));
  const isOwn = (given) => {
    const file = resolve(given);
    const isNear = homes.some((home) => file.startsWith(home + sep));
    return named.includes(file) || (isNear && !report.leftOut.some((each) => file.endsWith(sep + each.file)));
  };
  const { checks } = JSON.parse(output(process.execPath, FFIPKG, 'doctor', '--json'));
  const work = mkdtempSync(join(tmpdir(), 'census-'));
  try {
    writeFileSync(join(work, 'all.cpp'), named.map((path) => `#include "${path}"\n`).join(''));
    const { found } = checks.find(({ name }) => name === 'libclang');
    return publicDeclarations(found, join(work, 'all.cpp'), flags, isOwn);
  } finally {
    rmSync(work, { recursive: true });
  }
}

const key = (name) => Symbol.for(`ffipkg.${name}`);
const squeezed = (name) => name.replaceAll(' ', '');
const withoutArguments = (name) => name.replace(/(?<!operator[<>=-]*)<.*/, '');
const own = (object, name) => object != null && Object.hasOwn(object, name);
/** A name that is taken, or that JavaScript has a use for, is changed. */
const spellingsOf = (name) => [name, `${name}_`, `struct_${name}`];

function exported(path) {
  const name = `${path.join('::')}::`;
  const prefix = recipe.stripPrefix?.find((each) => name.startsWith(each)) ?? '';
  const steps = prefix.endsWith('::') ? path.slice(prefix.split('::').length - 1) : path;
  const inside = (values, step) =>
    values.flatMap((value) => spellingsOf(step).flatMap((each) => (own(value, each) ? [value[each]] : [])));
  return steps.reduce(inside, [lib]);
}

/** Of the recipe's patterns, only `*` is understood, so any other shows as a loss. */
const exclusions = (recipe.exclude ?? []).map(
  (pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}(?:::|$)`),
);
const isExcluded = (name) => exclusions.some((pattern) => pattern.test(name));

const reports = [...report.skipped, ...report.absent];
const reportedNames = new Set(reports.map(({ name }) => squeezed(name)));
const reportedPlaces = new Set(reports.map(({ file, line }) => `${basename(file)}:${line}`));
const listed = (list) =>
  new Map(inventory[list].map((entry) => [entry.name.replace(/^(?:struct|union|enum) /, ''), entry]));
const [classes, records, typedefs, enums] = ['classes', 'records', 'typedefs', 'enums'].map(listed);

const result = { declarations: 0, functions: 0, boundFunctions: 0, unaccounted: [] };
const isFunction = ({ signature }) => signature !== undefined;

const placesOf = ({ places }) => places.map(({ file, line }) => `${basename(file)}:${line}`);
const isReportedAt = (declaration) => placesOf(declaration).some((place) => reportedPlaces.has(place));
/** Overloads are told apart only by their shape, so one that is reported must not take the place of another. */
const reportedLast = (all) => all.toSorted((one, other) => isReportedAt(one) - isReportedAt(other));

function account(declaration, isBound, name = declaration.path.join('::')) {
  result.declarations++;
  // What is excluded still counts against the share that is bound.
  if (isFunction(declaration)) result.functions++;
  if (isFunction(declaration) && isBound) result.boundFunctions++;
  // Overloads share their name, so there the line must be reported.
  const isReported =
    isReportedAt(declaration) || (!isFunction(declaration) && reportedNames.has(squeezed(name)));
  if (!isBound && !isReported && !isExcluded(name))
    result.unaccounted.push(`${declaration.kind} ${name} at ${placesOf(declaration)[0]}`);
  return isBound;
}

/** Each bound overload answers for one declaration. Those that differ only in `&` and `&&` are one call. */
const claims = new Map();
function claimOverload(set, { count, isConst, signature }) {
  const fits = (overload) =>
    overload.parameters.length === count &&
    !!overload.traits.const === isConst &&
    (claims.get(overload) ?? signature) === signature;
  const found = set?.overloads.find(fits);
  if (found) claims.set(found, signature);
  return found !== undefined;
}

const isCallable = (fn, declaration) =>
  typeof fn === 'function' && (!fn[key('identity')] || claimOverload(fn[key('identity')], declaration));

function hasMethod(Class, declaration) {
  const { kind, path, isStatic, results } = declaration;
  if (kind === 'constructor') return claimOverload(Class[key('type')]?.converter?.constructors, declaration);
  const holder = isStatic ? Class : Class.prototype;
  const names = kind === 'conversion' ? results.map((type) => `operator ${type}`) : [];
  const wanted = [...names, ...spellingsOf(path.at(-1))].map(squeezed);
  return Object.entries(Object.getOwnPropertyDescriptors(holder ?? {})).some(
    ([name, { value }]) => wanted.includes(squeezed(name)) && isCallable(value, declaration),
  );
}

const instancesOf = (path) =>
  exported(path.slice(0, -1))
    .flatMap((scope) => [scope, scope.prototype ?? {}])
    .flatMap((scope) => Object.getOwnPropertyNames(scope).map((name) => [scope, name]))
    .filter(([, name]) => withoutArguments(name) === withoutArguments(path.at(-1)));

/** `new` and `delete` call the allocation functions, and only a subclass can call an abstract class's constructor. */
const isCalledByCpp = (member, owner) =>
  /^operator (?:new|delete)/.test(member.path.at(-1)) || (member.kind === 'constructor' && owner.isAbstract);

/** Of an instantiation, only the names can be told from its template. */
function checkInstance(template, Class) {
  const { name } = Class[key('type')];
  for (const member of template.members) {
    const last = member.path.at(-1);
    if (!/^(?:method|field)$/.test(member.kind) || isCalledByCpp(member, template)) continue;
    const isThere = spellingsOf(last).some((each) => own(Class.prototype, each) || own(Class, each));
    account({ ...member, signature: undefined }, isThere, `${name}::${last}`);
  }
}

/** What is nested in a plain struct stands beside it, and an enumerator may stand beside its enum. */
const hasValue = (path) => exported(path).length > 0 || exported(path.toSpliced(-2, 1)).length > 0;

/** A specialisation is named without the arguments that it leaves to their defaults. */
function nameOfClass({ path }) {
  const whole = path.join('::');
  const shorter = [...whole.matchAll(/, /g)].map(({ index }) => `${whole.slice(0, index)}>`).reverse();
  return [whole, ...shorter].find((name) => classes.has(name) || records.has(name)) ?? whole;
}

function checkClass(declaration, outer) {
  const { path, members, isUnnamed } = declaration;
  const name = nameOfClass(declaration);
  // An explicit instantiation has its arguments as they were written, which may be without their namespace.
  const bare = (text) => squeezed(text).replace(/(?<=[<,])(?:\w+::)+/g, '');
  const isThis = (value) => bare(value[key('type')]?.name ?? '') === bare(name);
  const candidates = instancesOf(path).map(([scope, each]) => Reflect.get(scope, each, {}) ?? {});
  const Class = isUnnamed
    ? undefined
    : (candidates.find(isThis) ?? exported(path).find((it) => it[key('type')]));
  // An explicit specialisation is reported with its template.
  const asReported = reportedNames.has(squeezed(withoutArguments(name))) ? withoutArguments(name) : name;
  if (!isUnnamed && !account(declaration, Class !== undefined || records.has(name), asReported)) return;
  // The fields of a struct with no name are checked where they are its holder's own.
  const owner = isUnnamed ? undefined : { ...declaration, Class, fields: records.get(name)?.fields };
  for (const member of reportedLast(members))
    if (owner || outer) check(member, owner ?? { ...outer, isThroughUnnamed: true });
}

function check(declaration, owner) {
  const { kind, path } = declaration;
  const [name, last] = [path.join('::'), path.at(-1)];
  const isMember = () => spellingsOf(last).some((each) => own(owner?.Class, each));
  if (owner && isCalledByCpp(declaration, owner)) return;
  switch (kind) {
    case 'class':
      return checkClass(declaration, owner);
    case 'enum': {
      const isThere = declaration.isUnnamed || account(declaration, enums.has(name) || hasValue(path));
      for (const member of isThere ? declaration.members : []) check(member, owner);
      return;
    }
    case 'field': {
      const isThere = spellingsOf(last).some((each) => own(owner.Class?.prototype, each));
      if (owner.isThroughUnnamed && !isThere) return;
      return account(declaration, isThere || owner.fields?.some((field) => field.name === last) === true);
    }
    case 'function':
      return account(
        declaration,
        exported(path).some((fn) => isCallable(fn, declaration)),
      );
    case 'constructor':
    case 'method':
    case 'conversion':
      return account(declaration, owner.Class !== undefined && hasMethod(owner.Class, declaration));
    case 'class template': {
      const instances = instancesOf(path).map(([scope, each]) => scope[each]);
      account(declaration, instances.length > 0 || own(recipe.classes, name));
      if (specialised.has(name)) return;
      for (const Class of new Set(instances)) if (Class?.[key('type')]) checkInstance(declaration, Class);
      return;
    }
    case 'template': {
      if (last !== owner?.path.at(-1)) return account(declaration, instancesOf(path).length > 0);
      const overloads = owner.Class?.[key('type')]?.converter?.constructors?.overloads ?? [];
      return account(
        declaration,
        overloads.some(({ traits }) => traits.fallback),
      );
    }
    case 'specialisation':
      return;
    case 'alias':
      // In a class, `using` brings the members of a base, or its constructors.
      if (
        owner &&
        (last === owner.path.at(-1) || last in (owner.Class?.prototype ?? {}) || last in (owner.Class ?? {}))
      )
        return;
      return account(declaration, hasValue(path));
    default:
      return account(declaration, typedefs.has(name) || isMember() || hasValue(path));
  }
}

const all = declarations();
const specialised = new Set(
  all
    .filter(({ kind, path }) => kind === 'specialisation' || (kind === 'class' && path.at(-1)?.includes('<')))
    .map(({ path }) => withoutArguments(path.join('::'))),
);
for (const declaration of reportedLast(all)) check(declaration);
console.log(JSON.stringify(result, null, 2));
