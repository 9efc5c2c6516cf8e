// Writes the gateway's C. Its own names all start with `ffipkg_`, since a header may define any other as a macro.

import { spellForBridge } from '../model/calling.js';
import type { Catalog } from '../model/catalog.js';
import type { Rewriting } from '../model/declarations.js';
import { hidingMacros } from '../model/spell.js';
import { type FunctionType, type Type, withoutConst } from '../model/types.js';
import { bridgeSymbol } from '../passes/bridges.js';
import { isRule } from '../passes/items.js';
import { unseenParts } from '../passes/needs.js';
import type { Bridge, Draft, Needs, Wrapper } from '../passes/plan.js';
import type { GatewaySource, GatewayUnit } from '../toolchain/linkage.js';
import { emitCppGateway } from './cpp/gateway.js';
import { nativeSource } from './native.js';

const argumentName = (index: number): string => `ffipkg_${index}`;
const convention = (type: FunctionType): string =>
  type.convention ? `__attribute__((${type.convention})) ` : '';

/** A pointer to a type that has no name is still a pointer. */
function declare(catalog: Catalog, type: Type, declarator: string): string {
  const resolved = catalog.resolve(type);
  const integer =
    resolved.kind === 'enum'
      ? catalog.spell({ kind: 'scalar', name: catalog.enum(resolved.id).integer })
      : undefined;
  return catalog.spell(withoutConst(type), declarator) ?? `${integer ?? 'void *'} ${declarator}`;
}

function forwarder(
  catalog: Catalog,
  symbol: string,
  type: FunctionType,
  call: string,
  catches: boolean,
): string {
  const parameters = type.parameters.map((parameter, index) =>
    declare(catalog, parameter.type, argumentName(index)),
  );
  const head = declare(catalog, type.result, `${symbol}(${parameters.join(', ') || 'void'})`);
  const isVoid = catalog.resolve(type.result).kind === 'void';
  const body = `{ ${isVoid ? '' : 'return '}${call}; }`;
  const handler = `catch (...) { ffipkg::report_exception();${isVoid ? '' : ' return {};'} }`;
  return `${convention(type)}${head} ${catches ? `try ${body} ${handler}` : body}`;
}

const expandedOnce = (rewriting: Rewriting | undefined, code: string): string =>
  hidingMacros(rewriting?.hidden ?? []).join(code);

function wrapperCode(catalog: Catalog, wrapper: Wrapper, isCpp: boolean): string {
  const { symbol, target } = wrapper;
  switch (wrapper.kind) {
    case 'inline': {
      // The brackets get past a macro of the same name. `extern` makes C99 emit the function.
      const call = `(${target})(${wrapper.type.parameters.map((_, index) => argumentName(index)).join(', ')})`;
      return `${wrapper.isStatic ? '' : `extern __typeof__(${target}) (${target});\n`}${forwarder(catalog, symbol, wrapper.type, call, isCpp)}`;
    }
    case 'macro': {
      const args = wrapper.type.parameters.map((_, index) =>
        wrapper.byReference.includes(index) ? `(*${argumentName(index)})` : argumentName(index),
      );
      const literal = wrapper.isInitializer ? `(${catalog.spell(wrapper.type.result)})` : '';
      const call = wrapper.rewriting?.code ?? `${target}(${args.join(', ')})`;
      return expandedOnce(wrapper.rewriting, forwarder(catalog, symbol, wrapper.type, literal + call, isCpp));
    }
    case 'rule':
      return forwarder(catalog, symbol, wrapper.type, wrapper.code, isCpp);
    case 'addressOf':
      return `void *${symbol}(void) { return (void *)&(${target}); }`;
    case 'pointer':
      // At file scope, so that a compound literal in it outlives the call.
      return `static void *const ${symbol}_value = (void *)(${target});\nvoid *${symbol}(void) { return ${symbol}_value; }`;
    case 'copy': {
      const [value, copy] = [
        declare(catalog, wrapper.type, 'ffipkg_value'),
        declare(catalog, wrapper.type, 'ffipkg_copy'),
      ];
      const { code = target, storage } = wrapper.rewriting ?? {};
      const memory =
        storage &&
        `\n  static __thread char ffipkg_0[${storage.size}] __attribute__((__aligned__(${storage.alignment})));`;
      return expandedOnce(
        wrapper.rewriting,
        `void *${symbol}(void) {
  static __thread ${copy};${memory ?? ''}
  ${value} = ${code};
  return __builtin_memcpy((void *)&ffipkg_copy, &ffipkg_value, sizeof ffipkg_value);
}`,
      );
    }
  }
}

interface BridgeParts {
  readonly result: string;
  readonly isVoid: boolean;
  readonly declarations: readonly string[];
  readonly names: readonly string[];
}

function partsOf(catalog: Catalog, type: FunctionType): BridgeParts {
  const names = type.parameters.map((_, index) => argumentName(index));
  return {
    result: spellForBridge(catalog, type.result) as string,
    isVoid: catalog.resolve(type.result).kind === 'void',
    declarations: type.parameters.map(
      (parameter, index) => `${spellForBridge(catalog, parameter.type)} ${names[index]}`,
    ),
    names,
  };
}

/** Takes the addresses of a function, its result and each argument. They are copied, as they may be misaligned. */
function callCode(catalog: Catalog, bridge: Bridge): string {
  const { result, isVoid, declarations, names } = partsOf(catalog, bridge.type);
  // A bracket right behind the result's name would call a macro of that name.
  const call = `((__typeof__(${result}) (${convention(bridge.type)}*)(${declarations.join(', ') || 'void'}))ffipkg_slots[0])(${names.join(', ')})`;
  const lines = [
    ...names.map(
      (name, index) =>
        `${declarations[index]}; __builtin_memcpy((void *)&${name}, ffipkg_slots[${index + 2}], sizeof ${name});`,
    ),
    ...(isVoid
      ? [`${call};`]
      : [
          `${result} ffipkg_result = ${call};`,
          '__builtin_memcpy(ffipkg_slots[1], &ffipkg_result, sizeof ffipkg_result);',
        ]),
  ];
  return `void ${bridgeSymbol(bridge, 'call')}(void **ffipkg_slots) {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}

/** The other way: hands out C functions of the signature, each of which calls its target with such addresses. */
function thunkCode(catalog: Catalog, bridge: Bridge): string {
  const { result, isVoid, declarations, names } = partsOf(catalog, bridge.type);
  const symbol = bridgeSymbol(bridge, 'thunk');
  const slots = ['0', isVoid ? '0' : '(void *)&ffipkg_result', ...names.map((name) => `(void *)&${name}`)];
  const zeroed = isVoid
    ? ''
    : `  ${result} ffipkg_result; __builtin_memset((void *)&ffipkg_result, 0, sizeof ffipkg_result);\n`;
  return `static void (*${symbol}_targets[ffipkg_thunk_count])(void **);
static __attribute__((__noinline__)) ${result} ${symbol}_forward(${['int ffipkg_index', ...declarations].join(', ')}) {
${zeroed}  void *ffipkg_slots[] = { ${slots.join(', ')} };
  ${symbol}_targets[ffipkg_index](ffipkg_slots);
${isVoid ? '' : '  return ffipkg_result;\n'}}
#define ${symbol}_define(ffipkg_n) static ${convention(bridge.type)}${result} ${symbol}_##ffipkg_n(${declarations.join(', ') || 'void'}) { ${isVoid ? '' : 'return '}${symbol}_forward(${['ffipkg_n', ...names].join(', ')}); }
#define ${symbol}_list(ffipkg_n) (void *)${symbol}_##ffipkg_n,
ffipkg_thunk_pool(${symbol})`;
}

export function emitGateway({ catalog, items, tags, bridges, cpp }: Draft): GatewaySource {
  // By symbol, since an alias shares the wrapper of what it stands for.
  const units = new Map<string, GatewayUnit>();
  const weak = new Set<string>();
  const seen = new Set<Needs>();
  const add = (symbol: string, code: string): unknown => units.set(symbol, { symbol, code });
  for (const item of items) {
    if (!('source' in item) || item.source.kind !== 'wrapper') continue;
    add(item.source.wrapper.symbol, wrapperCode(catalog, item.source.wrapper, cpp !== undefined));
    // Windows's linker leaves a weak reference null, even where a DLL has the symbol.
    if (!/windows/.test(catalog.platform.triple))
      for (const { symbols } of unseenParts(item.source.needs, seen))
        for (const { name } of symbols) weak.add(name);
  }
  for (const bridge of bridges.values()) {
    add(bridgeSymbol(bridge, 'call'), callCode(catalog, bridge));
    if (bridge.hasThunks) add(bridgeSymbol(bridge, 'thunk'), thunkCode(catalog, bridge));
  }
  const prelude = [
    nativeSource('gateway', [
      'prelude.h',
      ...(items.some(isRule) ? ['message.h'] : []),
      ...([...bridges.values()].some(({ hasThunks }) => hasThunks) ? ['thunks.h'] : []),
    ]),
    ...(weak.size > 0
      ? ['/* Weak, so that the gateway loads with a build of the library that lacks one of these. */']
      : []),
    ...[...weak].map((name) => `#pragma weak ${name}`),
  ];
  const source = { prelude: prelude.join('\n'), units: [...units.values()] };
  const enums = [...tags.values()].flatMap((tag) => (tag.kind === 'enum' ? tag.declaration.name : []));
  return cpp ? emitCppGateway(cpp, source, enums) : source;
}
