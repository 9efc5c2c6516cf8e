import type { FrameAbi } from '../abi/members.js';
import { shared } from '../abi/shared.js';
import type { Failure } from '../base/after-call.js';
import { pinRegion } from '../memory/buffers.js';
import { expose, isHolder } from '../memory/keep-alive/contents.js';
import { enter, gather, type Use } from '../memory/keep-alive/group.js';
import type { Region } from '../memory/region.js';
import type { Type } from '../types/type.js';

/** The asynchronous calls that have been handed to koffi or to the helper. */
export const runningCalls = shared('runningCalls', () => new Set<Frame>());

/** What one call into C has borrowed, and must give back. */
export class Frame implements FrameAbi {
  /** The function's name. */
  readonly callee: string;
  readonly isAsync: boolean;
  /** The memory that the arguments lie in. */
  readonly regions: Region[] = [];
  /** What a callback threw during an asynchronous call. */
  failure: Failure | undefined;
  hasCallbacks = false;
  /** If a callback's pointers may have to keep an argument alive: the one that they most likely point into. */
  likelyHome: Region | undefined = undefined;
  /** While C runs, if an argument has pointers. */
  #use: Use | undefined;
  #beforeCall: (() => void)[] | undefined;
  #afterReturn: (() => void)[] | undefined;
  #atEnd: (() => void)[] | undefined;

  constructor(callee: string, isAsync: boolean) {
    this.callee = callee;
    this.isAsync = isAsync;
  }

  borrow(region: Region): void {
    region.busy++;
    this.regions.push(region);
    if (this.#use) gather([region], this.#use.group);
  }

  /** For what cannot be undone, and so must wait until every argument has passed its checks. */
  beforeCall(work: () => void): void {
    this.#beforeCall ??= [];
    this.#beforeCall.push(work);
  }

  /** For work on what C wrote. It is skipped if C is never called. */
  afterReturn(work: () => void): void {
    this.#afterReturn ??= [];
    this.#afterReturn.push(work);
  }

  /** Takes that work away from `returned`, and gives what does it. */
  postponeAfterReturn(): () => void {
    const postponed = this.#afterReturn ?? [];
    this.#afterReturn = undefined;
    return () => {
      for (const work of postponed) work();
    };
  }

  atEnd(work: () => void): void {
    this.#atEnd ??= [];
    this.#atEnd.push(work);
  }

  begin(): void {
    // JavaScript that runs while C has the arguments must not be able to move their buffers.
    if (this.isAsync || this.hasCallbacks) for (const region of this.regions) pinRegion(region);
    if (this.hasCallbacks) this.likelyHome = this.regions.find(({ mortal, anchor }) => mortal || anchor);
    for (const work of this.#beforeCall ?? []) work();
    if (this.regions.some((region) => isHolder(region.whole ?? region))) this.#use = enter(this.regions);
  }

  /** Makes the pointers in a value that C has just written keep alive what they point into. */
  link(region: Region, offset: number, type: Type): void {
    if (type.pointerSlots.length === 0) return;
    expose(region, offset, type);
    enter([...this.regions, region], this.#use?.group).end();
  }

  returned(): void {
    for (const work of this.#afterReturn ?? []) work();
  }

  end(): void {
    for (const region of this.regions) region.busy--;
    this.#use?.end();
    this.#use = undefined;
    for (const work of this.#atEnd ?? []) work();
  }
}
