// The members that the released runtime reads on another copy's objects. A rename that the other cases happen
// to miss fails here. Each kind of object is made by both copies, and each member must be alike in the two.
import { deepEqual, ok, rejects } from 'node:assert/strict';

const key = (name) => Symbol.for(`ffipkg.${name}`);
const shared = (name) => globalThis[key(`shared.${name}`)];
const regionOf = (pointer) => pointer[key('region')];
const typeOf = (type) => type[key('type')];
const crateOf = ({ own, lib }, options) => own(lib.crate_new(1), lib.crate_free, options);

function keptRegion({ keep }) {
  const kept = keep(new Uint8Array(4));
  return regionOf(shared('buffers').get(kept.buffer));
}

function subclassed({ yard }) {
  return new (class extends yard.Part {
    weigh() {}
  })();
}

function assignedTo({ yard }) {
  return regionOf(Object.assign(new yard.Part(), { link: new yard.Part() }));
}

function onStack({ yard }) {
  let region;
  yard.with_local((local) => {
    region = regionOf(local);
  });
  return region;
}

function handleOf(copy) {
  subclassed(copy);
  return shared('cppHandles').handles.get(shared('cppHandles').last);
}

function parentOwnership(copy) {
  const parent = crateOf(copy);
  crateOf(copy, { parent });
  return regionOf(parent).ownership;
}

async function failedCall(copy) {
  const call = copy.async.crate_visit(crateOf(copy), () => 'no number');
  const [frame] = shared('runningCalls');
  await rejects(call, TypeError);
  return frame;
}

/** For each kind of object, how to get one and the names of its members. */
const CONTRACT = {
  Region: [
    ({ lib }) => regionOf(lib.item.alloc({ label: 'text' })),
    `view kind start end whole holds busy anchor mortal canBeDisposed disposed kept addressOf offsetOf
     offsetEvenIfDisposed extendTo beyondEnd anchoredTo show heldAt hold find retain release onShared`,
  ],
  'a kept Region': [keptRegion, 'keptParts pinned'],
  OwnedRegion: [(copy) => regionOf(crateOf(copy)), 'ownership destroyer dispose disown beginDestruction bar'],
  Ownership: [parentOwnership, 'memory offset target ended children liveRegion inUse end destroyUnseen'],
  "a callback's Region": [({ keep, lib }) => regionOf(keep(lib.visitor, () => 0)), 'handler callable'],
  MemoryView: [
    ({ alloc, c }) => regionOf(alloc(c.int)).view,
    'origin read write findNul readUtf8 writeUtf8 twin',
  ],
  'a const MemoryView': [({ raw, lib }) => regionOf(raw(lib.greeting)()).view, 'readOnly'],
  'a revoked MemoryView': [
    (copy) => {
      const crate = crateOf(copy);
      copy.dispose(crate);
      return regionOf(crate).view;
    },
    'barred',
  ],
  'a far MemoryView': [({ pointerAt, c }) => regionOf(pointerAt(2n ** 62n, c.int)).view, 'farOrigin'],

  Type: [
    ({ c }) => typeOf(c.char),
    `kind name id size alignment lane characterSize native shortcuts markers complete pointerName pointerSlots
     load store initialize at atAddress matches peek poke checked`,
  ],
  'a Type with a fast cast': [({ alloc, c }) => alloc(c.int)[key('target')], '@recast'],
  Shortcuts: [({ c }) => typeOf(c.int).shortcuts, 'accepts read write'],
  PointerType: [({ c }) => typeOf(c.pointer(c.int)), 'pointee writable'],
  ArrayType: [({ c }) => typeOf(c.array(c.int, [2])), 'element dimensions row'],
  FunctionType: [({ lib }) => typeOf(lib.visitor).pointee, 'signature locateFunction lease'],
  Signature: [({ lib }) => typeOf(lib.visitor).pointee.signature, 'result parameters'],
  TypedArgument: [({ arg, c }) => arg(c.int, 1), 'value declared'],
  Parameter: [
    ({ arg, c }) => arg(c.pointer(c.int), null)[key('variadic')],
    'name type rules wanted toNative lastFunction lastAddress',
  ],
  Wanted: [({ arg, c }) => arg(c.pointer(c.int), null)[key('variadic')].wanted, 'name target writable'],
  Binding: [({ lib }) => lib.twice[key('binding')], 'name identity raw pointer call callAsync'],
  Frame: [failedCall, 'regions failure'],
  Failure: [async (copy) => (await failedCall(copy)).failure, 'error'],

  ClassType: [({ yard }) => typeOf(yard.Wheel), 'behaviour traits gateway distanceTo upcast'],
  ObjectBehaviour: [({ yard }) => typeOf(yard.Wheel).behaviour, 'cast constCast own offsetOf'],
  ClassTraits: [({ yard }) => typeOf(yard.Wheel).traits, 'polymorphic typeInfo'],
  Gateway: [({ yard }) => typeOf(yard.Wheel).gateway, 'run'],
  ManagedRegion: [assignedTo, 'life peer assigned'],
  Assigned: [(copy) => [...assignedTo(copy).assigned.values()][0], 'value regions'],
  Life: [
    ({ yard }) => regionOf(new yard.Label('text')).life,
    'anchors freeTemporaries sharedPointer isShared share end',
  ],
  Peer: [(copy) => regionOf(subclassed(copy)).peer, 'object overridden setHeldByCpp'],
  Handle: [handleOf, 'answer released'],
  BorrowedRegion: [({ yard }) => regionOf(new yard.Cart().part()), 'owner'],
  StackRegion: [onStack, 'frames'],
  Frames: [(copy) => onStack(copy).frames, 'low has areGone released'],
};

/** Whichever copy is loaded first makes these, so the two load orders try both. */
const SHARED = {
  afterCall: 'due failure postponed',
  koffi3: 'main offThread addonPath',
  exit: 'isWatching hasCallbacks isFailing',
  ownedViews: 'exist',
  cppHandles: 'last handles',
  errno: 'BYTES_PER_ELEMENT',
  ...Object.fromEntries(
    ['kept', 'keptFunctions', 'buffers', 'functionIdentities', 'cppPeers', 'started'].map((name) => [
      name,
      'get set',
    ]),
  ),
  ...Object.fromEntries(['runningCalls', 'waitingCalls', 'initializers'].map((name) => [name, 'add has'])),
};

function kindsOf(object, names) {
  return names.split(/\s+/).map((name) => {
    ok(name in object, `${name} is missing`);
    return [name, typeof object[name]];
  });
}

export const cases = Object.fromEntries([
  ...Object.entries(CONTRACT).map(([kind, [make, names]]) => [
    kind,
    async (a, b) => deepEqual(kindsOf(await make(a), names), kindsOf(await make(b), names)),
  ]),
  ...Object.entries(SHARED).map(([name, names]) => [
    `the shared ${name}`,
    () => kindsOf(shared(name), names),
  ]),
]);
