// Objects whose ownership passes with them.
import type { ObjectRules } from '../../abi/descriptors.js';
import { REGION } from '../../abi/keys.js';
import type { Region } from '../../memory/region.js';
import { type Slot, setWords, wordAt } from '../../memory/slots.js';
import type { Call } from '../calls/call.js';
import { openHandle } from '../gateway/handles.js';
import type { CppObject } from '../objects/class-type.js';
import { ownerOf } from '../objects/owner.js';
import { asManaged, Life, type ManagedRegion, manage, peerOf, rootOf } from '../objects/regions.js';
import { CONSTRUCTED } from './codec.js';
import { ObjectCodec } from './objects.js';

/** `unique_ptr<T>`, or a `T *` that the recipe says is owned. */
export class UniqueCodec extends ObjectCodec {
  readonly #isSmart: boolean;

  constructor(type: unknown, rules: ObjectRules, isSmart: boolean) {
    super(type, rules);
    this.#isSmart = isSmart;
  }

  get name(): string {
    return this.#isSmart ? `std::unique_ptr<${this.qualified}>` : `${this.qualified} *`;
  }

  override rank(value: unknown): number {
    return super.rank(value) + 0.75;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    const address = this.addressOf(value, call);
    setWords(slot, address);
    if (address === 0) return;
    const region = asManaged((value as CppObject)[REGION]);
    if (!region && !this.#isSmart) return;
    if (!region)
      throw new TypeError('only a managed object can be given away; own() it first, if it is yours');
    if (region.life.isShared) throw new TypeError('this is in a shared_ptr, so it cannot be given away');
    if (call.objects.filter((object) => object[REGION] === region).length > 1) {
      throw new TypeError('this is another argument too, so it cannot be given away');
    }
    call.frame.beforeCall(() => {
      region.disown();
      // An object of a JavaScript subclass is still the `this` of its overrides.
      if (this.#isSmart && !region.peer) region.bar();
    });
  }

  read(slot: Slot, call: Call): unknown {
    return this.at(wordAt(slot), call);
  }

  at(address: number, call: Call): unknown {
    if (address === 0) return null;
    const peer = this.type.peerAt(address);
    if (!peer) return this.adopted(address, this.type.lifeAt(address), call);
    if (asManaged(peer[REGION])) return peer;
    peerOf(peer[REGION])?.setHeldByCpp(false);
    return manage(peer, (peer[REGION] as ManagedRegion).life);
  }
}

/** `shared_ptr<T>`. The second word is the gateway's copy of one, or, negated, a handle that stands for a share. */
export class SharedCodec extends ObjectCodec {
  get name(): string {
    return `std::shared_ptr<${this.qualified}>`;
  }

  override rank(value: unknown): number {
    return super.rank(value) + 0.5;
  }

  write(slot: Slot, value: unknown, call: Call): void {
    const address = this.addressOf(value, call);
    setWords(slot, address);
    if (address === 0) return;
    const region = asManaged(rootOf((value as CppObject)[REGION]));
    if (!region) throw new TypeError('only a managed object can be shared; own() it first, if it is yours');
    const pointer = region.life.sharedPointer || ownerOf(region, this.type, address, call.gateway);
    if (pointer !== 0) setWords(slot, address, pointer);
    else call.frame.beforeCall(() => setWords(slot, address, -openHandle(shareOf(region))));
  }

  read(slot: Slot, call: Call): unknown {
    const [address, copy] = [wordAt(slot), wordAt(slot, 1)];
    if (address === 0) return null;
    const life = new Life(call.gateway.freeing(copy));
    const peer = this.type.peerAt(address);
    if (peer && asManaged(peer[REGION])) {
      life.end();
      return peer;
    }
    life.sharedPointer = copy;
    return this.adopted(address, life, call);
  }
}

/** `weak_ptr<T>`, which the gateway locks on its way out. */
export class WeakCodec extends SharedCodec {
  override get name(): string {
    return `std::weak_ptr<${this.qualified}>`;
  }

  override rank(value: unknown): number {
    return CONSTRUCTED + super.rank(value);
  }
}

/** A library's smart pointer to an object that counts its own references, so the gateway makes one of an address. */
export class IntrusiveCodec extends SharedCodec {
  override get name(): string {
    return `a smart pointer to ${this.qualified}`;
  }

  override write(slot: Slot, value: unknown, call: Call): void {
    setWords(slot, this.addressOf(value, call));
    if (value !== null && asManaged(rootOf((value as CppObject)[REGION]))?.life.isSingle) {
      throw new TypeError(
        'both JavaScript and this smart pointer would delete the object; pass one from new or from a smart pointer, or disown() it first',
      );
    }
  }
}

/** For an object that can have no lasting owner. The handle holds the region, so the object is not collected while C++ shares it. */
function shareOf(region: ManagedRegion): { readonly region: Region; released(): void } {
  return { region, released: region.life.share() };
}
