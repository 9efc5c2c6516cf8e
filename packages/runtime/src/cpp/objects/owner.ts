// An object that JavaScript destroys gets one `shared_ptr` for its whole life, as if it came from `make_shared`. A
// `weak_ptr` and `shared_from_this` need that.
import { unitSymbol } from '../../abi/gateway.js';
import { afterCollection } from '../../lifetimes/collector.js';
import type { Gateway } from '../gateway/gateway.js';
import { type Handle, openHandle } from '../gateway/handles.js';
import type { ClassType } from './class-type.js';
import type { ManagedRegion, SharedOwner } from './regions.js';

/** Those whose share JavaScript still has. */
const owners = new Set<Owner>();
let isReviewDue = false;

/** C++ copies and drops its shares unseen, so they are counted after each collection. */
function reviewLater(): void {
  if (isReviewDue || owners.size === 0) return;
  isReviewDue = true;
  afterCollection(() => {
    isReviewDue = false;
    for (const owner of owners) owner.review();
    reviewLater();
  });
}

/** C++ lets go of this handle with the last share. Until then it keeps the object alive, if C++ may have one. */
class Owner implements Handle, SharedOwner {
  readonly pointer: number;
  readonly #gateway: Gateway;
  readonly #endShare: () => void;
  #held: ManagedRegion | undefined;
  #weak: WeakRef<ManagedRegion> | undefined;

  constructor(region: ManagedRegion, gateway: Gateway, unit: number | string, address: number) {
    this.pointer = gateway.run(unit, address, openHandle(this));
    this.#gateway = gateway;
    this.#endShare = region.life.share();
    this.#held = region;
    owners.add(this);
    reviewLater();
  }

  get isShared(): boolean {
    return this.#gateway.run('use_count', this.pointer) > 1;
  }

  hold(): void {
    this.#held ??= this.#weak?.deref();
  }

  review(): void {
    const region = this.#held ?? this.#weak?.deref();
    if (!region) return;
    // C++ has deleted it.
    if (region.ownership.ended) {
      region.life.dropOwner();
      return;
    }
    this.#held = region.busy > 0 || this.isShared ? region : undefined;
    if (this.#held || this.#weak) return;
    this.#weak = new WeakRef(region);
    holdOnUse(region, this);
  }

  drop(): void {
    this.hold();
    owners.delete(this);
    this.#gateway.destroy('free', this.pointer);
  }

  released(): void {
    this.#held = undefined;
    this.#endShare();
  }
}

/** Any call that is given the object may take a share, and every such call counts itself in `busy`. */
function holdOnUse(region: ManagedRegion, owner: Owner): void {
  let { busy } = region;
  Object.defineProperty(region, 'busy', {
    get: () => busy,
    set(count: number) {
      busy = count;
      if (count > 0) owner.hold();
    },
  });
}

/**
 * The gateway's `shared_ptr` for an object, in which a `type` lies at `address`. It is 0 where the gateway or the
 * object's runtime is from before there were owners.
 */
export function ownerOf(region: ManagedRegion, type: ClassType, address: number, gateway: Gateway): number {
  const { life, ownership } = region;
  if (life.owner) return life.owner.pointer;
  if (!('owner' in life) || !gateway.hasSymbol(unitSymbol('make_owner'))) return 0;
  const whole = ownership.target as Partial<ClassType>;
  life.owner = whole.traits?.share
    ? new Owner(
        region,
        whole.gateway as Gateway,
        whole.traits.share,
        region.addressOf(ownership.offset) as number,
      )
    : new Owner(region, gateway, type.traits.share ?? 'make_owner', address);
  return life.owner.pointer;
}
