// Writes the gateway's C++: a unit for each function that JavaScript calls.

import { CONVERSION_HEADERS, conversionCodec } from '../../marshal/conversion.js';
import { partsOf } from '../../marshal/index.js';
import { pointerAccess } from '../../marshal/library-pointer.js';
import { written } from '../../marshal/spelling.js';
import type { CppFunction } from '../../model/cpp/declarations.js';
import { lastName } from '../../model/cpp/names.js';
import {
  type BoundClass,
  type Callable,
  type CppDraft,
  callablesOf,
  callablesOfClass,
  freeCallables,
  type Overridable,
  repliesLater,
  type Subclass,
  unitSymbol,
} from '../../passes/cpp/plan.js';
import type { GatewaySource, GatewayUnit } from '../../toolchain/linkage.js';
import { nativeSource } from '../native.js';

const RESULT = 'ffipkg_slots[ffipkg::result]';
const COUNT = 'ffipkg_slots[ffipkg::detail].a';

const slotOf = (index: number): string => `ffipkg_slots[ffipkg::first + ${index}]`;
const selfOf = (type: string): string => `ffipkg::self_of<${type}>(ffipkg_slots)`;
const subclassName = ({ unit }: Subclass): string => `ffipkg_subclass_${unit}`;
const tagOf = ({ unit }: Callable): string => `std::integral_constant<int, ${unit}>`;

const constructorHead = (name: string, callable: Callable): string =>
  `template <class... A> ${name}(${tagOf(callable)}, ffipkg::peer ffipkg_given, A &&...ffipkg_args)`;

/** Each constructor of a subclass is defined in its own unit, so that one which does not compile costs only itself. */
function definitionOf(subclass: Subclass, callable: Callable): string {
  const name = subclassName(subclass);
  return `${constructorHead(`${name}::${name}`, callable)}
    : ffipkg::same<${callable.owner}>(std::forward<A>(ffipkg_args)...), ffipkg_peer(ffipkg_given) {}\n`;
}

function unitOf(unit: number, comment: string, lines: readonly string[], before = ''): GatewayUnit {
  const head = `// ${comment.replace(/[\\\r\n]/g, ' ')}\n${before}ffipkg_unit(${unit})`;
  return { symbol: unitSymbol(unit), code: `${head} {\n${lines.map((line) => `  ${line}\n`).join('')}}` };
}

/** The name of a member function as the gateway can write it, outside its namespace. */
const memberName = ({ callee, isConversion, name, result }: CppFunction): string =>
  callee ?? (isConversion ? `operator ffipkg::same<${written(result)}>` : name);

/** The brackets get past a macro of that name. A friend is found by its arguments' types, which brackets forbid. */
const freeName = ({ callee, isFriend, name }: CppFunction): string =>
  isFriend ? lastName(name) : `(::${callee ?? name})`;

/** The statement that makes the call with these arguments, and leaves its result. */
function statementOf(callable: Callable, args: readonly string[], subclass: Subclass | undefined): string {
  const { action, owner = '', result, isConst } = callable;
  const selfType = `${isConst && action.kind !== 'get' ? 'const ' : ''}${owner}`;
  const self = callable.isProtected
    ? `static_cast<${selfType === owner ? '' : 'const '}ffipkg_inside *>(${selfOf(selfType)})`
    : selfOf(selfType);
  const list = args.join(', ');
  const source = callable.source as CppFunction;
  const give = (expression: string): string =>
    `${result.put?.(RESULT, expression) ?? `${result.codec}::put(${RESULT}, ${expression})`};`;
  switch (action.kind) {
    case 'function':
      return give(`${freeName(source)}(${list})`);
    case 'operator':
      return give(`${freeName(source)}(${[`*${self}`, ...args].join(', ')})`);
    case 'static':
      return give(`(::${action.class}::${memberName(source)})(${list})`);
    case 'method':
      return give(
        `(${source.qualifier === '&&' ? `std::move(*${self}).` : `${self}->`}${memberName(source)})(${list})`,
      );
    case 'construct':
      return `ffipkg::set(${RESULT}, new ffipkg::same<${owner}>(${list}));`;
    case 'constructDerived': {
      const made = `new ${subclassName(subclass as Subclass)}(${[`${tagOf(callable)}()`, 'ffipkg::peer(ffipkg_slots)', ...args].join(', ')})`;
      return `ffipkg::set(${RESULT}, static_cast<${owner} *>(${made}));`;
    }
    case 'get':
      return give(`${owner ? `${self}->` : '::'}${action.target}`);
    case 'set':
      return `${owner ? `${self}->` : '::'}${action.target} = ${list};`;
    case 'step':
      return `ffipkg::step<${result.codec}, ${selfType}${action.copied ? `, ${action.copied}` : ''}>(ffipkg_slots);`;
  }
}

const unless = (mode: 'reply_only' | 'reply_later', lines: readonly string[]): string[] => [
  `if (ffipkg_slots[ffipkg::self].a != ffipkg::${mode}) {`,
  ...lines.map((line) => `  ${line}`),
  '}',
];

/** The work is done in a member of a subclass, which has access. */
function protectedUnit({ unit, declared, owner }: Callable, lines: readonly string[]): GatewayUnit {
  const run = `ffipkg_inside<${owner}>::ffipkg_run<${unit}>`;
  const body = lines.map((line) => `  ${line}\n`).join('');
  const definition = `template <> template <> inline void ${run}(ffipkg::slot *ffipkg_slots) {\n${body}}\n`;
  return unitOf(unit, declared.name, [`${run}(ffipkg_slots);`], definition);
}

function callableUnit(callable: Callable, subclass?: Subclass): GatewayUnit {
  const { parameters, required, declared } = callable;
  const args = parameters.map(
    ({ type }, index) => type.get?.(slotOf(index)) ?? `${type.codec}::get(${slotOf(index)})`,
  );
  const counts = Array.from({ length: parameters.length - required + 1 }, (_, extra) => required + extra);
  // Only a call that leaves an argument out gets its default.
  const calls = counts.map((count) => {
    const condition = count < parameters.length ? `if (${COUNT} == ${count}) ` : '';
    return `${count > required ? 'else ' : ''}${condition}${statementOf(callable, args.slice(0, count), subclass)}`;
  });
  const replies = parameters.flatMap(({ type }, index) => {
    const reply = `${type.codec}::${callable.mayKeepArguments && type.shows ? 'show' : 'reply'}(${slotOf(index)});`;
    return type.replies ? `${index < required ? '' : `if (${COUNT} > ${index}) `}${reply}` : [];
  });
  const lines = repliesLater(callable)
    ? [...unless('reply_only', calls), ...unless('reply_later', replies)]
    : [...calls, ...replies];
  if (callable.isProtected) return protectedUnit(callable, lines);
  const before = subclass && definitionOf(subclass, callable);
  const unit = unitOf(callable.unit, declared.name, lines, before);
  if (subclass) return { ...unit, needs: unitSymbol(subclass.unit) };
  const isCall = ['function', 'method', 'static'].includes(callable.action.kind);
  return isCall ? { ...unit, instance: callable.source?.instance } : unit;
}

function overrideOf({ method, declarer, result, parameters }: Overridable, number: number): string {
  const names = parameters.map((_, index) => `ffipkg_${index}`);
  const types = method.parameters.map(({ type }) => `ffipkg::same<${type.spelling}>`);
  const forwarded = names.map((name, index) =>
    method.parameters[index]?.type.kind === 'vaList'
      ? `std::move(${name})`
      : `static_cast<${types[index]} &&>(${name})`,
  );
  const traits = [method.isConst && 'const', method.qualifier, method.isNoexcept && 'noexcept', 'override'];
  const name = method.isConversion
    ? memberName(method)
    : `ffipkg::same<${written(method.result)}> (${method.name})`;
  const codecs = [result, ...parameters].map(({ codec }) => codec).join(', ');
  const toJs = ['ffipkg_peer.js->number', number, !method.isNoexcept, ...forwarded].join(', ');
  const object = method.qualifier === '&&' ? 'std::move(*this).' : 'this->';
  const inBase =
    method.virtual === 'pure'
      ? '[] { throw ffipkg::pure_virtual_call(); }();'
      : `return (${object}::${declarer}::${memberName(method)})(${forwarded.join(', ')});`;
  return `  ${name}(${types.map((type, index) => `${type} ${names[index]}`).join(', ')}) ${traits.filter(Boolean).join(' ')} {
    if (!ffipkg_peer.answers(${number})) ${inBase}
    return ffipkg::call_js<${codecs}>(${toJs});
  }
`;
}

function subclassUnit(base: string, subclass: Subclass): GatewayUnit {
  const name = subclassName(subclass);
  const definition = `struct ${name} final : ${base} {
  ffipkg::peer ffipkg_peer;
${subclass.constructors.map((each) => `  ${constructorHead(name, each)};\n`).join('')}${subclass.virtuals.map(overrideOf).join('')}};
`;
  return unitOf(
    subclass.unit,
    `The subclass of ${base}`,
    [`delete static_cast<${name} *>(${selfOf(base)});`],
    definition,
  );
}

function classUnits(bound: BoundClass): GatewayUnit[] {
  const { declaration, destroy, typeInfo, share, adopt, subclass } = bound;
  const { name } = declaration;
  return [
    ...bound.ancestors.map((base) =>
      unitOf(base.unit, `${name} as ${base.name}`, [
        `ffipkg::set(${RESULT}, static_cast<${base.name} *>(${selfOf(name)}));`,
      ]),
    ),
    ...(destroy === undefined
      ? []
      : [unitOf(destroy, `The destructor of ${name}`, [`delete ${selfOf(name)};`])]),
    ...(typeInfo === undefined
      ? []
      : [unitOf(typeInfo, `The type of ${name}`, [`ffipkg::set(${RESULT}, &typeid(${name}));`])]),
    ...(share === undefined
      ? []
      : [unitOf(share, `An owner for ${name}`, [`ffipkg::make_owner<${name}>(ffipkg_slots);`])]),
    ...(adopt
      ? [unitOf(adopt.unit, `A reference to ${name}`, [`${adopt.codec}::adopt<${name}>(ffipkg_slots);`])]
      : []),
    ...callablesOfClass(bound).map((callable) => callableUnit(callable)),
    ...(subclass
      ? [subclassUnit(name, subclass), ...subclass.constructors.map((each) => callableUnit(each, subclass))]
      : []),
  ];
}

const unexported = ({ borrowed, recordSteps }: CppDraft): Callable[] =>
  [borrowed, ...recordSteps.values()].flat();

/** The files of `native/gateway` that the units need. */
function headersOf(draft: CppDraft): string[] {
  const classes = [...draft.classes.values()];
  const marshallers = [
    ...[...callablesOf(draft), ...unexported(draft)].flatMap(({ result, parameters }) => [
      result,
      ...parameters.map(({ type }) => type),
    ]),
    ...classes
      .flatMap(({ subclass }) => subclass?.virtuals ?? [])
      .flatMap(({ result, parameters }) => [result, ...parameters]),
  ];
  const codecs = new Set(marshallers.flatMap(partsOf).map(({ header }) => header));
  if (classes.some(({ share }) => share !== undefined)) codecs.add('shared.hpp');
  return [
    'entry.hpp',
    ...(classes.some(({ subclass }) => subclass) ? ['subclass.hpp'] : []),
    ...(callablesOf(draft).some(({ isProtected }) => isProtected) ? ['protected.hpp'] : []),
    ...(classes.some(({ steps }) => steps.length > 0) || draft.recordSteps.size > 0 ? ['iteration.hpp'] : []),
    ...[...codecs, ...(draft.conversions.size > 0 ? CONVERSION_HEADERS : [])]
      .sort()
      .map((header) => `codecs/${header}`),
  ];
}

/** `ofC` is the gateway for the declarations that C could have had, and `enums` names the enums among them. */
export function emitCppGateway(draft: CppDraft, ofC: GatewaySource, enums: readonly string[]): GatewaySource {
  const callables = [...freeCallables(draft), ...unexported(draft)];
  return {
    cpp: {
      preamble: nativeSource('gateway', headersOf(draft)),
      flags: ['-w', '-fexceptions', ...(draft.hasTypeInfo ? [] : ['-fno-rtti'])],
      tracingFlag: '-Dffipkg_TRACING',
      mayBeHidden: [...draft.classes.keys(), ...enums].some((name) => /^[a-z][a-z\d_]*$/.test(name)),
    },
    prelude: [
      ofC.prelude,
      ...[...draft.conversions].map(conversionCodec),
      ...[...draft.smartPointers.values()].map(pointerAccess),
    ].join('\n'),
    units: [
      ...ofC.units.map(({ symbol, code }) => ({ symbol, code: `extern "C" {\n${code}\n}` })),
      ...[...draft.classes.values()].flatMap(classUnits),
      ...callables.map((callable) => callableUnit(callable)),
    ],
  };
}
