// Binds the protected members, for the objects of JavaScript's subclasses.
import { readable } from '../../marshal/spelling.js';
import type { CppClass, CppFunction, CppType } from '../../model/cpp/declarations.js';
import type { Declared } from '../../model/declarations.js';
import { addOverload, virtualKey } from './binder.js';
import { bindField, type ClassContext, memberKey } from './classes.js';
import { ancestorsOf, type Classes } from './hierarchy.js';
import type { BoundClass, Callable } from './plan.js';

const CURE = 'make it public in a subclass in the recipe\'s "code"';

/** The classes that a type mentions, at any depth. */
function classesIn(type: CppType): CppType[] {
  if (type.kind === 'class') return [type];
  if ('target' in type) return classesIn(type.target);
  if (type.kind === 'array') return classesIn(type.element);
  if (type.kind === 'function') return [type.result, ...type.parameters].flatMap(classesIn);
  return type.kind === 'standard'
    ? type.args.flatMap((each) => (each.kind === 'value' ? [] : classesIn(each)))
    : [];
}

const typesOf = ({ result, parameters }: CppFunction): CppType[] => [
  result,
  ...parameters.map(({ type }) => type),
];

const lineOf = (classes: Classes, declaration: CppClass): CppClass[] => [
  declaration,
  ...ancestorsOf(classes, declaration).map(({ name }) => classes.get(name) as CppClass),
];

const inside = (callable: Callable | undefined): Callable | undefined =>
  callable && { ...callable, isProtected: true };

function bindProtected(context: ClassContext, declaration: CppClass): BoundClass['protected'] {
  const { binder, classes } = context;
  const owner = declaration.name;
  const line = lineOf(classes, declaration);
  const open = line
    .flatMap((each) => [...each.methods, ...each.used])
    .filter(({ access }) => access === 'public');
  const taken = new Set([...open, ...line.flatMap(({ fields }) => fields)].map(({ name }) => name));
  const canBind = (member: Declared, types: readonly CppType[]): boolean => {
    const declared = { ...member, name: `${owner}::${member.name}` };
    if (!context.wantsMember(declared.name)) return false;
    const unknown = types.flatMap(classesIn).find(({ spelling }) => !classes.has(spelling));
    if (unknown)
      binder.report(declared, 'method', 'unsupported-type', `${readable(unknown)} is not bound`, CURE);
    else if (taken.has(member.name))
      binder.report(
        declared,
        'method',
        'name-taken',
        'a public member has the same name',
        `${CURE}, under another name`,
      );
    return !unknown && !taken.has(member.name);
  };

  const methods = new Map<string, Callable[]>();
  const openKeys = new Set(open.map(virtualKey));
  for (const method of declaration.protected.methods) {
    if (openKeys.has(virtualKey(method)) || !canBind(method, typesOf(method))) continue;
    // A static one too is called on `this`.
    const bound = binder.function(method, `${owner}::${method.name}`, { kind: 'method' }, owner);
    addOverload(methods, memberKey(method.name), inside(bound));
  }
  const fields = declaration.protected.fields
    .filter(
      (field) => !declaration.fields.some(({ name }) => name === field.name) && canBind(field, [field.type]),
    )
    .flatMap((field) => bindField(context, declaration, field) ?? [])
    .map((field) => ({ ...field, get: inside(field.get), set: inside(field.set) }));
  return { methods, fields };
}

/** Binds those of a class that JavaScript can extend, and of its bases, unless they are among `done`. */
export function addProtected(
  context: ClassContext,
  all: Map<string, BoundClass>,
  extended: BoundClass,
  done: Set<string>,
): void {
  const { binder, classes } = context;
  if (extended.declaration.isFinal || (extended.constructors.length === 0 && !extended.subclass)) return;
  for (const declaration of lineOf(classes, extended.declaration).filter(({ name }) => !done.has(name))) {
    const bound = all.get(declaration.name) as BoundClass;
    done.add(declaration.name);
    binder.isReporting = bound.isSelected;
    binder.kindReported = 'protected member';
    all.set(declaration.name, { ...bound, protected: bindProtected(context, declaration) });
    binder.kindReported = undefined;
  }
}
