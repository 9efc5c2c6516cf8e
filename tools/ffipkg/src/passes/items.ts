// Turns each selected declaration into what the package binds, or into the reason why it cannot.

import { callingOf, isRepresentable } from '../model/calling.js';
import type { Catalog } from '../model/catalog.js';
import type {
  Declared,
  FunctionDeclaration,
  MacroDeclaration,
  TypedefDeclaration,
  VariableDeclaration,
} from '../model/declarations.js';
import type { FunctionType, Parameter, Type } from '../model/types.js';
import type { Linkage } from '../toolchain/linkage.js';
import type { NeedFinder } from './needs.js';
import type { HeaderFacts } from './own-headers.js';
import type {
  FunctionItem,
  OrdinaryItem,
  Skip,
  SkipReason,
  Source,
  TypedefItem,
  VariableItem,
  Wrapper,
} from './plan.js';

export interface Surroundings {
  readonly catalog: Catalog;
  readonly facts: HeaderFacts;
  readonly linkage: Linkage;
  readonly needs: NeedFinder;
  readonly hasGateway: boolean;
  readonly isCpp: boolean;
}

export type Outcome = OrdinaryItem | Skip;

export const isSkip = (outcome: Outcome): outcome is Skip => 'reason' in outcome;

export const NO_GATEWAY_CURE = 'generate the package without --no-gateway';
const STORAGE: Parameter = { name: 'ffipkg_storage', type: { kind: 'pointer', target: { kind: 'void' } } };
const IS_FUNCTION_LIKE = 'it is a function-like macro';

export function declared({ name, place, comment, deprecated }: Declared): Declared {
  return {
    name,
    place,
    ...(comment !== undefined && { comment }),
    ...(deprecated !== undefined && { deprecated }),
  };
}

export function skip(
  { name, place }: Declared,
  kind: Skip['kind'],
  reason: SkipReason,
  message: string,
): Skip {
  return { name, kind, place, reason, message };
}

export function kindOf(item: OrdinaryItem): Skip['kind'] {
  return item.isMacro || item.kind === 'formula' ? 'macro' : item.kind;
}

/** Whether it is the function that a rule's C expression has become. */
export const isRule = (item: OrdinaryItem): boolean =>
  'source' in item && item.source.kind === 'wrapper' && item.source.wrapper.kind === 'rule';

/** Later items win, and macros come last. */
export function byName<Kind extends OrdinaryItem['kind']>(
  items: readonly OrdinaryItem[],
  kind: Kind,
): Map<string, Extract<OrdinaryItem, { kind: Kind }>> {
  const matching = items.filter((item): item is Extract<OrdinaryItem, { kind: Kind }> => item.kind === kind);
  return new Map(matching.map((item) => [item.name, item]));
}

/** A symbol for the gateway. Escaping keeps it a C identifier on every compiler, and keeps names apart. */
function gatewaySymbol(role: string, name: string): string {
  return `ffipkg_${role}_${name.replace(/[^\w]/gu, (character) => `_u${character.codePointAt(0)?.toString(16)}_`)}`;
}

type WrapperOf<W> = W extends Wrapper ? Omit<W, 'symbol'> : never;

/** `uses` has the functions and variables that the wrapper's code names. */
function wrapped({ needs }: Surroundings, wrapper: WrapperOf<Wrapper>, uses: readonly string[] = []): Source {
  const symbol = gatewaySymbol(wrapper.kind, wrapper.target);
  return { kind: 'wrapper', wrapper: { symbol, ...wrapper }, needs: needs.of(uses) };
}

function checkedFunction(around: Surroundings, item: FunctionItem, whyWrapped: string): Outcome {
  const calling = callingOf(around.catalog, item.type);
  if (calling.kind === 'impossible') return skip(item, kindOf(item), 'unsupported-type', calling.why);
  const why = item.source.kind === 'wrapper' ? whyWrapped : calling.kind === 'bridged' && calling.why;
  return why && !around.hasGateway
    ? skip(item, kindOf(item), 'needs-gateway', `${why}; ${NO_GATEWAY_CURE}`)
    : item;
}

/**
 * `f()` takes whatever it is given, with the promotions of a variadic call. A bridge cannot pass those on, so
 * where the result needs one, `f()` is read as C23 reads it: it takes nothing.
 */
function withPrototype(catalog: Catalog, type: FunctionType, hasBody: boolean): FunctionType {
  const takesAny = type.unprototyped && !hasBody && callingOf(catalog, type).kind === 'direct';
  return takesAny ? { ...type, variadic: true } : type;
}

export function functionItem(around: Surroundings, declaration: FunctionDeclaration): Outcome {
  const { name, symbol, body, uses } = declaration;
  const isExported = around.linkage.symbols.has(symbol) || around.linkage.dependencySymbols.has(symbol);
  const isWrapped = body === 'static' || (body !== undefined && !isExported);
  const type = withPrototype(around.catalog, declaration.type, body !== undefined);
  let source: Source = { kind: 'symbol', symbol };
  const isLinkOnly = !isWrapped && around.linkage.linkOnly.has(symbol);
  // Behind `extern "C"` there may be C++, whose exceptions only a wrapper can catch.
  if (around.isCpp && !type.variadic && around.facts.originOf(declaration.place.file) === 'other')
    source = wrapped(around, { kind: 'inline', target: name, type, isStatic: true }, body ? uses : [name]);
  // C cannot forward `...`, so such a function is called at its own address.
  else if ((isWrapped && type.variadic) || isLinkOnly)
    source = wrapped(around, { kind: 'addressOf', target: name }, uses);
  else if (isWrapped)
    source = wrapped(around, { kind: 'inline', target: name, type, isStatic: body === 'static' }, uses);
  const whyWrapped = body === 'extern' ? 'only the header defines it' : 'it is an inline function';
  return checkedFunction(
    around,
    { kind: 'function', ...declared(declaration), type, source },
    isLinkOnly ? 'only a linker can reach it' : whyWrapped,
  );
}

function checkedVariable(
  around: Surroundings,
  base: Declared & { isMacro?: boolean },
  type: Type,
  source: Source,
  traits: Partial<VariableItem>,
): Outcome {
  const resolved = around.catalog.resolve(type);
  const shape =
    resolved.kind === 'array' ? { type: resolved.element, length: resolved.length ?? 0 } : { type };
  const item: VariableItem = {
    kind: 'variable',
    ...base,
    ...shape,
    isConst: resolved.const === true,
    source,
    ...traits,
  };
  if (source.kind === 'wrapper' && !around.hasGateway) {
    return skip(item, kindOf(item), 'needs-gateway', `only compiled code can find it; ${NO_GATEWAY_CURE}`);
  }
  return item;
}

export function variableItem(around: Surroundings, declaration: VariableDeclaration): Outcome {
  const { name, symbol, storage, type, value, defined } = declaration;
  if (value) return { kind: 'constant', ...declared(declaration), value };
  const source: Source =
    storage === 'extern' &&
    (!defined || around.linkage.symbols.has(symbol)) &&
    !around.linkage.linkOnly.has(symbol)
      ? { kind: 'symbol', symbol }
      : wrapped(around, { kind: 'addressOf', target: name }, storage === 'static' || defined ? [] : [name]);
  return checkedVariable(around, declared(declaration), type, source, {});
}

export function typedefItem(declaration: TypedefDeclaration): TypedefItem {
  const { type, alignment } = declaration;
  return { kind: 'typedef', ...declared(declaration), type, ...(alignment !== undefined && { alignment }) };
}

/** Nothing for a macro that binds nothing by itself: a member macro, or one with no value. */
export function macroItem(
  around: Surroundings,
  macro: MacroDeclaration,
  macros: ReadonlyMap<string, MacroDeclaration>,
): Outcome | undefined {
  const { meaning, name: target } = macro;
  const base = { isMacro: true, ...declared(macro) };
  switch (meaning.kind) {
    case 'constant':
      return { kind: 'constant', ...base, value: meaning.value };
    case 'type':
      return { kind: 'typedef', ...base, type: meaning.type };
    case 'alias':
      return aliasItem(around, macro, meaning.target, macros);
    case 'function': {
      const { byReference = [], isInitializer, isImplied, rewriting, uses } = meaning;
      const { parameters } = meaning.type;
      const supplied = rewriting?.storage && [{ position: parameters.length, storage: rewriting.storage }];
      const type = supplied ? { ...meaning.type, parameters: [...parameters, STORAGE] } : meaning.type;
      const source = wrapped(
        around,
        { kind: 'macro', target, type, byReference, isInitializer, rewriting },
        uses,
      );
      return checkedFunction(
        around,
        { kind: 'function', ...base, isImplied, type, source, supplied },
        IS_FUNCTION_LIKE,
      );
    }
    case 'formula':
      return {
        kind: 'formula',
        ...base,
        isImplied: true,
        parameters: macro.parameters ?? [],
        formula: meaning.formula,
        isConstant: meaning.isConstant,
      };
    case 'forward': {
      const outcome = functionItem(around, around.catalog.symbols.get(meaning.target) as FunctionDeclaration);
      if (isSkip(outcome))
        return skip(macro, 'macro', outcome.reason, `it calls ${meaning.target}: ${outcome.message}`);
      const { type, source } = outcome as FunctionItem;
      return { kind: 'function', ...base, isImplied: true, type, source, supplied: meaning.supplied };
    }
    case 'unexamined':
      return skip(macro, 'macro', 'needs-gateway', `${IS_FUNCTION_LIKE}; ${NO_GATEWAY_CURE}`);
    case 'variable':
      return checkedVariable(
        around,
        base,
        meaning.type,
        wrapped(around, { kind: 'addressOf', target }, meaning.uses),
        { moves: true },
      );
    case 'expression':
      return expressionItem(around, base, meaning);
    case 'untyped':
      return {
        ...skip(
          macro,
          'macro',
          'needs-types',
          `${meaning.ambiguous ? `it divides, so it matters whether ${meaning.ambiguous} is an integer; state its types` : "its body does not say its parameters' types; state them"} in the recipe${meaning.misfit ? ` (the guess here needs correcting: ${meaning.misfit})` : ''}`,
        ),
        signature: meaning.signature,
      };
    case 'failed':
      return skip(macro, 'macro', 'not-a-value', meaning.reason);
    default:
      return undefined;
  }
}

function expressionItem(
  around: Surroundings,
  base: Declared,
  { type, uses, fixed, rewriting }: Extract<MacroDeclaration['meaning'], { kind: 'expression' }>,
): Outcome {
  const { catalog } = around;
  const resolved = catalog.resolve(type);
  if (fixed && resolved.kind === 'pointer') {
    const source = wrapped(around, { kind: 'pointer', target: base.name }, uses);
    const pointee = catalog.resolve(resolved.target);
    if (pointee.kind !== 'function')
      return checkedVariable(around, base, resolved.target, source, { length: 0 });
    return checkedFunction(
      around,
      { kind: 'function', ...base, type: pointee, source },
      'only compiled code can find it',
    );
  }
  if (catalog.sizeOf(type) === undefined || !isRepresentable(catalog, type)) {
    return skip(base, 'macro', 'not-a-value', 'it is a statement, or an expression that has no value');
  }
  const source = wrapped(around, { kind: 'copy', target: base.name, type, rewriting }, uses);
  return checkedVariable(around, base, type, source, { isConst: true, moves: true });
}

function aliasItem(
  around: Surroundings,
  macro: MacroDeclaration,
  target: string,
  macros: ReadonlyMap<string, MacroDeclaration>,
): Outcome | undefined {
  if (target === macro.name) return undefined;
  const targetMacro = macros.get(target);
  const symbol = around.catalog.symbols.get(target);
  const ofMacro = targetMacro?.parameters && macroItem(around, targetMacro, macros);
  const ofSymbol =
    symbol && (symbol.kind === 'function' ? functionItem(around, symbol) : variableItem(around, symbol));
  const outcome = ofMacro && (!(isSkip(ofMacro) || ofMacro.isImplied) || !ofSymbol) ? ofMacro : ofSymbol;
  if (!outcome) return skip(macro, 'macro', 'not-a-value', `it stands for ${target}, which is not bound`);
  if (isSkip(outcome))
    return skip(macro, 'macro', outcome.reason, `it stands for ${target}: ${outcome.message}`);
  return {
    ...outcome,
    ...declared(macro),
    isMacro: true,
    ...(outcome.kind === 'function' && { aliasOf: target }),
  };
}
