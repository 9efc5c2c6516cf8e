// The members that one copy of the runtime uses on the objects of another. Each class names its list in `implements`,
// and test/promises runs them against the released runtime. A few keep a name that the rest of the code has left.

/** An object that has the first of these members, and may have the second. */
type Having<Always extends string, Sometimes extends string = never> = Readonly<
  Record<Always, unknown> & Partial<Record<Sometimes, unknown>>
>;

/** `mortal`: the collector may take it away. */
export type RegionAbi = Having<
  | ('view' | 'kind' | 'start' | 'end' | 'whole' | 'busy' | 'mortal' | 'canBeDisposed' | 'disposed' | 'kept')
  | ('addressOf' | 'offsetOf' | 'offsetEvenIfDisposed' | 'extendTo' | 'beyondEnd' | 'show' | 'onShared')
  | ('holds' | 'heldAt' | 'hold' | 'find' | 'retain' | 'release' | 'anchor' | 'anchoredTo'),
  | ('keptParts' | 'pinned' | 'destroyer' | 'owner')
  // Since ABI 2.
  | ('contents' | 'group' | 'shallowAt' | 'parts' | 'address')
>;
/** Since ABI 2. */
export type GroupAbi = Having<
  | 'members'
  | 'holders'
  | 'anchor'
  | 'uses'
  | 'successor'
  | 'find'
  | 'admit'
  | 'addMember'
  | 'addHolder'
  | 'settleIfDue'
>;
export type UseAbi = Having<'regions'>;
/** `bar` revokes it. */
export type OwnedRegionAbi = Having<'ownership' | 'dispose' | 'disown' | 'beginDestruction' | 'bar'>;
export type OwnershipAbi = Having<
  'memory' | 'offset' | 'target' | 'ended' | 'children' | 'liveRegion' | 'inUse' | 'end' | 'destroyUnseen'
>;
export type RegistrationAbi = Having<'handler' | 'callable'>;
/** A revoked view also has `barred`, which makes its error. */
export type ViewAbi = Having<
  'origin' | 'read' | 'write' | 'findNul' | 'readUtf8' | 'writeUtf8' | 'twin',
  'farOrigin' | 'readOnly'
>;

/** `markers` are its sentinels, and `shortcuts` the source of its fast paths. */
export type TypeAbi = Having<
  | ('kind' | 'name' | 'id' | 'size' | 'alignment' | 'markers' | 'complete' | 'pointerName' | 'pointerSlots')
  | ('load' | 'store' | 'initialize' | 'at' | 'atAddress' | 'matches' | 'peek' | 'poke'),
  'lane' | 'characterSize' | 'native' | 'shortcuts' | 'behaviour' | '@recast' | 'firstMembers'
>;
export type ScalarTypeAbi = Having<'checked'>;
export type PointerTypeAbi = Having<'pointee' | 'writable'>;
export type ArrayTypeAbi = Having<'element' | 'dimensions' | 'row'>;
/** `lease` registers a function. */
export type FunctionTypeAbi = Having<'signature' | 'locateFunction' | 'lease'>;
export type SignatureAbi = Having<'result' | 'parameters'>;
export type ParameterAbi = Having<
  'name' | 'type' | 'rules' | 'wanted' | 'toNative' | 'lastFunction' | 'lastAddress'
>;
export type BindingAbi = Having<'name' | 'identity' | 'raw' | 'pointer' | 'call' | 'callAsync'>;
export type FrameAbi = Having<
  | 'callee'
  | 'regions'
  | 'failure'
  | 'hasCallbacks'
  | 'borrow'
  | 'beforeCall'
  | 'afterReturn'
  | 'atEnd'
  | 'link'
>;

export type ClassTypeAbi = Having<
  'traits' | 'gateway' | 'distanceTo' | 'offsetOf' | 'upcast' | 'cast' | 'constCast' | 'own'
>;
export type GatewayAbi = Having<'run'>;
export type ManagedRegionAbi = Having<'life' | 'peer' | 'assigned'>;
export type LifeAbi = Having<
  'anchors' | 'freeTemporaries' | 'sharedPointer' | 'isShared' | 'share' | 'end',
  // `owner` and `dropOwner` since ABI 2.
  'isSingle' | 'owner' | 'dropOwner'
>;
export type FramesAbi = Having<'low' | 'has' | 'areGone' | 'released'>;
