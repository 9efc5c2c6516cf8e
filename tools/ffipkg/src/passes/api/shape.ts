// What a C function takes and gives in `/api`, as its facts have it.
import type { Catalog } from '../../model/catalog.js';
import { type Contract, cContractOf, type Rules } from '../../model/contract.js';
import type { FunctionType, Parameter, Type } from '../../model/types.js';
import type { Facts, FunctionItem } from '../plan.js';

/** Where C's argument for one parameter comes from. */
export type Role =
  /** From the caller. */
  | { readonly kind: 'argument' }
  /** From the caller's function, which does not get the parameter at `dropped`. */
  | { readonly kind: 'closure'; readonly type: FunctionType; readonly dropped: number | undefined }
  | { readonly kind: 'fixed'; readonly value: bigint | string | null }
  /** The `void *` of a closure. `isLookedAt` where C may treat null in another way. */
  | { readonly kind: 'userData'; readonly isLookedAt: boolean }
  /** The length of the argument at `of`. Behind a pointer, C writes it back. */
  | { readonly kind: 'length'; readonly of: number; readonly isWritten: boolean }
  /** Room for a result. */
  | { readonly kind: 'out' }
  /** The root's macro fills it in. */
  | { readonly kind: 'supplied' };

export interface Output {
  /** The parameter that it comes through. Nothing for C's own result. */
  readonly position: number | undefined;
  readonly type: Type;
  readonly rules: Rules;
}

export interface Shape {
  readonly item: FunctionItem;
  readonly contract: Contract;
  readonly roles: readonly Role[];
  /** The positions of the parameters that the caller passes. */
  readonly inputs: readonly number[];
  readonly outputs: readonly Output[];
}

export const ERROR_NAME = /err(or)?s?$/i;
const USER_DATA = /user|payload|closure|cookie|opaque|context|ctx|priv|client|arg$/i;

/** Whether there is a way to make room for what comes out there. A lone `char` would be a buffer of unknown size. */
function canReceive(catalog: Catalog, { type }: Parameter, rules: Rules): boolean {
  const target = catalog.pointee(type);
  if (!target || target.const || !(rules.out ?? rules.free !== undefined)) return false;
  if (target.kind === 'pointer') return (rules.minLength ?? 1) <= 1;
  if (rules.length !== undefined) return false;
  if (target.kind === 'record') return catalog.sizeOf(target) !== undefined && (rules.minLength ?? 1) <= 1;
  if (target.kind === 'scalar') return target.name !== 'char' || rules.minLength !== undefined;
  return target.kind === 'enum';
}

/** Which of a callback's parameters gets the `void *` named `name`. In doubt none, since a wrong one would be lost. */
function userDataIn(catalog: Catalog, { parameters }: FunctionType, name: string): number | undefined {
  const opaque = parameters.filter(({ type }) => catalog.pointee(type)?.kind === 'void');
  const found = [
    opaque,
    opaque.filter(({ type }) => !catalog.pointee(type)?.const),
    opaque.filter((each) => name !== '' && each.name === name),
    opaque.filter((each) => USER_DATA.test(each.name)),
  ].find((some) => some.length === 1);
  return found && parameters.indexOf(found[0] as Parameter);
}

/** What is said of a closure's `void *` holds for the closure. */
function withClosureRules(contract: Contract): Contract {
  const parameters = contract.parameters.map((rules, position) => {
    if (rules.userData !== undefined) return { ...rules, kept: false, releasedBy: undefined };
    const data = contract.parameters.find(({ userData }) => userData === position);
    if (!data) return rules;
    const releasedBy = rules.releasedBy ?? data.releasedBy;
    return { ...rules, releasedBy, kept: releasedBy === undefined && (rules.kept ?? data.kept) };
  });
  return { ...contract, parameters };
}

function rolesOf(catalog: Catalog, { type, supplied }: FunctionItem, { parameters: all }: Contract): Role[] {
  const { parameters } = type;
  const isOut = (position: number): boolean =>
    canReceive(catalog, parameters[position] as Parameter, all[position] as Rules);
  return parameters.map((parameter, position): Role => {
    const { value, userData, nonnull } = all[position] as Rules;
    if (supplied?.some((each) => each.position === position)) return { kind: 'supplied' };
    if (value !== undefined) return { kind: 'fixed', value };
    if (userData !== undefined)
      return { kind: 'userData', isLookedAt: nonnull === true || all[userData]?.releasedBy !== undefined };
    if (all.some(({ releasedBy }) => releasedBy === position)) return { kind: 'fixed', value: null };
    const pointee = catalog.pointee(parameter.type);
    const data = all.findIndex((rules) => rules.userData === position);
    if (pointee?.kind === 'function' && data < 0 && all[position]?.kept)
      return { kind: 'closure', type: pointee, dropped: undefined };
    if (data >= 0 && pointee?.kind === 'function')
      return {
        kind: 'closure',
        type: pointee,
        dropped: userDataIn(catalog, pointee, parameters[data]?.name ?? ''),
      };
    const measured = all.flatMap(({ length }, of) => (length === position ? of : []));
    // A length that several pointers share stays an argument, since they need not be equally long.
    const [of] = measured;
    if (of !== undefined && measured.length === 1 && !isOut(of) && all[of]?.value === undefined)
      return { kind: 'length', of, isWritten: pointee !== undefined };
    return isOut(position) || (pointee && measured.length > 0 && measured.every(isOut))
      ? { kind: 'out' }
      : { kind: 'argument' };
  });
}

/** Whether the result says no more than that the call did not fail. */
function isOnlyStatus(
  catalog: Catalog,
  type: Type,
  { throws, result }: Contract,
  hasOthers: boolean,
): boolean {
  if (!throws || throws.when === 'null' || result.name !== undefined || result.free) return false;
  const { when } = throws;
  if (typeof when === 'object') return when.unless.length === 1;
  if (when === 'nonzero') return true;
  const resolved = catalog.resolve(type);
  const name = resolved.kind === 'scalar' ? resolved.name : resolved.kind;
  if (when === 'zero' && (result.boolean || name === 'bool')) return true;
  // A wider type is a count, as that of `read` is.
  return hasOthers && !result.boolean && (name === 'int' || name === 'enum');
}

export function shapeOf(catalog: Catalog, facts: Facts, item: FunctionItem): Shape {
  const contract = withClosureRules(cContractOf(catalog, item.type, facts.contracts.get(item)));
  const { result, parameters } = item.type;
  const roles = rolesOf(catalog, item, contract);
  const counted = contract.result.length;
  if (
    counted !== undefined &&
    roles[counted]?.kind === 'argument' &&
    catalog.pointee((parameters[counted] as Parameter).type)
  )
    roles[counted] = { kind: 'out' };
  const counts = [
    counted,
    ...contract.parameters.map(({ length }, at) => (roles[at]?.kind === 'out' ? length : undefined)),
  ];
  const outs = roles.flatMap((role, position): Output[] => {
    const isResult = role.kind === 'out' || (role.kind === 'length' && role.isWritten);
    const pointer = catalog.resolve((parameters[position] as Parameter).type);
    // What only describes a failure has been thrown, or else is null.
    const isThrown =
      contract.throws?.message?.argument === position && ERROR_NAME.test(parameters[position]?.name ?? '');
    if (!isResult || isThrown || counts.includes(position) || pointer.kind !== 'pointer') return [];
    return [{ position, type: pointer.target, rules: contract.parameters[position] as Rules }];
  });
  const hasResult =
    catalog.resolve(result).kind !== 'void' && !isOnlyStatus(catalog, result, contract, outs.length > 0);
  return {
    item,
    contract,
    roles,
    inputs: roles.flatMap(({ kind }, position) =>
      kind === 'argument' || kind === 'closure' ? position : [],
    ),
    outputs: hasResult ? [{ position: undefined, type: result, rules: contract.result }, ...outs] : outs,
  };
}
