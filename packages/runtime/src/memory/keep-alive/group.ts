// C may point any pointer that it can reach from a call's arguments at anything else that it can reach. So before
// the call, all of that joins one keep-alive group, in which each member keeps every other alive. Later the group
// settles: each pointer is read and made to hold just what it points into, and the group ends.
//
// A small group settles when its call returns. A large one would make each call cost as much as the whole structure,
// so it stays until it has doubled in size or has seen as many calls as it has pointers. Waiting is always safe.
//
// Calls that overlap, as in a server, may never leave a group idle. Such a group sheds its old members instead.
import type { GroupAbi, UseAbi } from '../../abi/members.js';
import { readAddress } from '../address.js';
import type { KeepAliveGroup, Region } from '../region.js';
import { AddressIndex } from './address-index.js';
import { anchoredAddress, explains, joinAnchors, withoutOwnerOf } from './anchors.js';
import { countSlots, isFlat, isHolder, visitSlots } from './contents.js';

/** A group with no more members and pointer slots than this is small. */
const SMALL = 64;
/** What a member weighs besides its bytes, and what stands for the unknown size of an owned object. */
const OVERHEAD = 256;
/** In milliseconds: about a hundred times what settling takes. */
const WAIT_PER_SLOT = 0.02;

/** How good a claim a region has to an address. Just past its end, another may begin; and an owned one keeps more alive. */
function claimOf(region: Region, address: number): number {
  if (!explains(region, address)) return 0;
  if (region.address !== undefined) return 1;
  return (
    (region.offsetEvenIfDisposed(address) < region.end || region.end === region.start ? 3 : 2) +
    (region.anchor ? 0.5 : 0)
  );
}

export class Group implements KeepAliveGroup, GroupAbi {
  /** Whatever a pointer may point into. */
  readonly members: Region[] = [];
  /** The memory that has those pointers. */
  readonly holders: Region[] = [];
  anchor: Region | undefined = undefined;
  /** The calls that are using it. */
  readonly uses = new Set<Use>();
  /** The group that has taken it over. */
  successor: Group | undefined = undefined;
  #slots = 0;
  #weight = 0;
  /** The weight when its first call ended, and the calls since. */
  #firstWeight = 0;
  #calls = 0;
  #hasOwnedRecord = false;
  /** From the last shedding: the calls that were under way, and the members that none of their arguments led to. */
  #elders: Use[] | undefined = undefined;
  #unreached: Set<Region> | undefined = undefined;
  #timer: NodeJS.Timeout | undefined = undefined;
  /** With many members, a search needs these. */
  #large: { readonly index: AddressIndex; readonly known: Set<Region> } | undefined = undefined;

  find(address: number): Region | undefined {
    let best: Region | undefined;
    let bestClaim = 0;
    const consider = (region: Region): boolean => {
      const claim = claimOf(region, address);
      if (claim > bestClaim) [best, bestClaim] = [region, claim];
      // Only memory that is a part of something can have a better claimant.
      return claim > 3 || (claim === 3 && (region.whole !== undefined || this.anchor === undefined));
    };
    if (this.#large) this.#large.index.search(address, consider);
    else this.members.some(consider);
    return best;
  }

  admit(region: Region): void {
    gather([region], this);
  }

  /** Returns whether the region is new here. */
  addMember(region: Region): boolean {
    const large = this.#large;
    this.#unreached?.delete(region);
    if (large ? large.known.has(region) : this.members.includes(region)) return false;
    region.retain();
    this.members.push(region);
    this.anchor = joinAnchors(this.anchor, region.anchor);
    const root = region.whole ?? region;
    this.#hasOwnedRecord ||= region.anchor === region && root.kind === 'collected';
    this.#weight += OVERHEAD + (region === root && root.kind === 'collected' ? root.end - root.start : 0);
    if (large) this.#index(region);
    else if (this.members.length > SMALL / 4) {
      this.#large = { index: new AddressIndex(), known: new Set() };
      for (const member of this.members) this.#index(member);
    }
    // The parts of one buffer weigh what it does, once.
    if (root !== region && root.kind === 'collected') this.addMember(root);
    return true;
  }

  addHolder(root: Region): void {
    root.group = this;
    this.holders.push(root);
    this.#slots += countSlots(root);
  }

  settleIfDue(): void {
    const size = this.#slots + this.members.length;
    this.#firstWeight ||= this.#weight;
    const hasDoubled = this.#weight >= 2 * this.#firstWeight;
    const isDue = size <= SMALL || ++this.#calls >= size || hasDoubled;
    if (this.uses.size > 0) {
      if (hasDoubled && size > SMALL && this.#eldersHaveEnded()) this.#shed();
    } else if (isDue) this.#settle();
    // The collector cannot find an owned record unused while its own memory leads to the group.
    else if (this.#hasOwnedRecord)
      this.#timer ??= setTimeout(() => this.#settleLate(), size * WAIT_PER_SLOT).unref();
  }

  #index(region: Region): void {
    this.#large?.known.add(region);
    this.#large?.index.add(region);
  }

  #settleLate(): void {
    this.#timer = undefined;
    if (this.uses.size === 0 && !this.successor) this.#settle();
  }

  #settle(): void {
    this.#relinkAll();
    letGo(this.members, this.holders);
  }

  #eldersHaveEnded(): boolean {
    const elders = this.#elders ?? [];
    while (elders.length > 0 && !this.uses.has(elders.at(-1) as Use)) elders.pop();
    return elders.length === 0;
  }

  /**
   * C may have a pointer in hand that no memory shows. So a member that nothing leads to stays until every call that
   * is now under way has ended, and goes at the next shedding if nothing leads to it then either.
   */
  #shed(): void {
    this.#relinkAll();
    const [members, holders] = [this.members.splice(0), this.holders.splice(0)];
    const recent = members.filter((member) => !this.#unreached?.has(member));
    this.anchor = this.#large = this.#unreached = undefined;
    this.#slots = this.#weight = this.#calls = 0;
    this.#elders = [...this.uses];
    for (const { regions } of this.#elders) gather(regions, this);
    this.#firstWeight = this.#weight;
    const reached = this.members.length;
    gather(recent, this);
    this.#unreached = new Set(this.members.slice(reached));
    letGo(members, holders);
  }

  #relinkAll(): void {
    if (this.#timer) clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const root of this.holders) {
      root.group = undefined;
      // A buffer that was transferred has nothing left to read.
      if (root.view.buffer.byteLength > 0) visitSlots(root, (position) => this.#relink(root, position));
    }
  }

  #relink(root: Region, position: number): void {
    const address = readAddress(root.view, position);
    const held = root.holds?.get(position);
    if (typeof address !== 'number' || address === 0) {
      if (held) root.hold(position, undefined);
    } else if (!held || !explains(held, address)) {
      const home = this.find(address) ?? anchoredAddress(address, this.anchor);
      root.hold(position, withoutOwnerOf(root, home));
    }
  }
}

function letGo(members: readonly Region[], holders: readonly Region[]): void {
  for (const member of members) member.release();
  for (const root of holders) if (root.keptParts) watchKept(root);
}

/** The larger takes over the smaller. Either may be of another copy of the runtime. */
function merge(one: Group, other: Group): Group {
  const [kept, ended] = one.members.length >= other.members.length ? [one, other] : [other, one];
  for (const member of ended.members) {
    kept.addMember(member);
    member.release();
  }
  for (const root of ended.holders) kept.addHolder(root);
  kept.anchor = joinAnchors(kept.anchor, ended.anchor);
  for (const use of ended.uses) kept.uses.add(use);
  ended.successor = kept;
  return kept;
}

/** Puts these regions, and all that their pointers lead to, into one group. */
export function gather(regions: readonly (Region | null | undefined)[], into?: Group): Group {
  let group = into;
  for (const region of regions) group ??= (region?.whole ?? region)?.group as Group | undefined;
  group ??= new Group();
  while (group.successor) group = group.successor;
  const waiting = [...regions];
  while (waiting.length > 0) {
    const region = waiting.pop();
    if (!region) continue;
    if (region.mortal || region.address !== undefined) group.addMember(region);
    else group.anchor = joinAnchors(group.anchor, region.anchor);
    const root = region.whole ?? region;
    if (root.group === group || !isHolder(root)) continue;
    if (root.group) group = merge(group, root.group as Group);
    else {
      group.addHolder(root);
      if (root.holds) for (const held of root.holds.values()) waiting.push(held);
    }
  }
  return group;
}

/** One call's use of a group, which cannot settle before this has ended. */
export class Use implements UseAbi {
  /** The memory of the call's arguments. */
  readonly regions: readonly (Region | null)[];
  readonly group: Group;

  constructor(regions: readonly (Region | null)[], group: Group) {
    this.regions = regions;
    this.group = group;
    group.uses.add(this);
  }

  end(): void {
    let { group } = this;
    while (group.successor) group = group.successor;
    group.uses.delete(this);
    group.settleIfDue();
  }
}

/** For a call that is about to begin, or has just returned. */
export function enter(regions: readonly (Region | null)[], into?: Group): Use {
  return new Use(regions, gather(regions, into));
}

/** C may rewire kept memory at any time, so a kept structure is always in a group. One flat record needs none. */
export function watchKept(root: Region): void {
  if (root.keptParts?.size && !root.group && !isFlat(root)) gather([root]);
}
