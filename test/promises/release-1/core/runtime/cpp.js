import { CppException, DISPOSE, Frame, FunctionType, GATEWAY, INSPECT, IncompleteType, NATIVE_ADDRESS, OFFSET, OwnedRegion, POINTER_SIZE, Parameter, REGION, Region, TARGET, TYPE, VARIADIC, VARIANTS, VA_LIST, addressAt, afterCall, allocate, asPointer, at, barredView, bitfieldOf, copyText, copyValue, describe, disposeValue, encodedLength, findAmong, int, isPlainObject, isWritable, liveErrno, locate, mismatch, nativeFunction, offsetIn, pinRegion, placeInC, placeOfBuffer, promoteAll, readAddress, readCString, readText, regionAt, runOffThread, savedErrno, settle, shared as shared$1, showAddress, ssize_t, typeOf, vaList as vaList$1, void_, warn, writeAddress, writeText } from "./shared-parts.js";
const { threadId } = process.getBuiltinModule("node:worker_threads");
import { compile } from "@ffipkg/storable/internal";
// src/cpp/codecs/codec.ts
/** The rank of a value that does not pass. */
const NO_MATCH = Number.POSITIVE_INFINITY;
/** Carries the values of one C++ type through a cell. Each has a counterpart in the gateway. */
var Codec = class {
	/** As `rank`, for a value whose type `arg` has stated. `declared` is that type as the program named it. */
	rankStated(_type, _declared) {
		return NO_MATCH;
	}
	/** Whether its value is an array of all the arguments that are left. */
	get takesRest() {
		return false;
	}
	/** Whether `undefined` is a value of it, and not an argument that is left out. */
	get takesUndefined() {
		return false;
	}
};
function asStated(value) {
	return typeof value === "object" && value !== null && VARIADIC in value ? value : void 0;
}
function rankArgument(codec, value) {
	const stated = asStated(value);
	return stated ? codec.rankStated(typeOf(stated.declared, "arg()"), stated.declared) : codec.rank(value);
}
/** The value itself, without the type that `arg` gave it. */
function unstated(codec, value) {
	const stated = asStated(value);
	if (!stated) return value;
	if (rankArgument(codec, value) !== NO_MATCH) return stated.value;
	throw new TypeError(`expected ${codec.name}, but arg() says that this is ${stated[VARIADIC].type.name}`);
}
function writeElement(codec, cell, value, index, call) {
	try {
		codec.write(cell, value, call);
	} catch (error) {
		throw at(`element ${index}`, error);
	}
}
/** The cells of one call, by their distance from the first. */
const Layout = {
	/** The function to run, or the handle of the JavaScript to run. Then what the call left to be freed. */
	target: 0,
	/** The number of arguments, or which method of the handle. Then a flag. */
	detail: 16,
	result: 32,
	self: 48,
	arguments: 64
};
/** The bits of what a call returns. */
const Status = {
	cppException: 1,
	jsException: 2,
	temporaries: 4,
	released: 8
};
function wordAt(cell, index = 0) {
	const region = regionAt(cell, 16, true);
	return readAddress(region.view, offsetIn(region, cell) + 8 * index);
}
function setWords(cell, first, second = 0) {
	const region = regionAt(cell, 16, true);
	const offset = offsetIn(region, cell);
	writeAddress(region.view, offset, first);
	writeAddress(region.view, offset + 8, second);
}
function loadAt(type, address) {
	const region = regionAt(address, type.size, true);
	return type.load(region, offsetIn(region, address));
}
function storeAt(type, address, value) {
	const region = regionAt(address, type.size, true);
	type.store(region, offsetIn(region, address), value);
}
// src/cpp/gateway/handles.ts
const table = shared$1("cppHandles", () => ({
	last: threadId * 2 ** 36,
	handles: /* @__PURE__ */ new Map()
}));
function openHandle(handle) {
	table.handles.set(++table.last, handle);
	return table.last;
}
function handleAt(number) {
	return table.handles.get(number);
}
function closeHandle(number) {
	const handle = table.handles.get(number);
	table.handles.delete(number);
	handle?.released?.();
}
// src/cpp/objects/stack.ts
/** A callback that is further than this from its caller runs on another stack, such as a fiber's. */
const DEEPEST = 2 ** 23;
let gone;
/** C++'s frames below one call from JavaScript. The gateway lets go of the handle when that call ends. */
var Frames = class {
	constructor(low, high) {
		this.areGone = false;
		this.low = low;
		this.high = high;
	}
	has(address) {
		return address > this.low && address < this.high;
	}
	released() {
		this.areGone = true;
	}
};
/**
* The frames that `address` lies in, if it is between a callback and its caller. The callback's cells lie in the
* lowest frame, and have the caller's position and its handle, or 0 for none yet.
*/
function framesAround(address, cells) {
	const high = wordAt(cells + Layout.self);
	if (address <= cells || address >= high || high - cells > DEEPEST) return void 0;
	const known = handleAt(wordAt(cells + Layout.self, 1));
	const frames = known ?? new Frames(cells, high);
	if (!known) setWords(cells + Layout.self, high, openHandle(frames));
	frames.low = Math.min(frames.low, cells);
	return frames;
}
var StackRegion = class extends Region {
	constructor(window, frames) {
		super(window.view, "open", window.start, window.end);
		this.frames = frames;
	}
	get view() {
		if (!this.frames.areGone) return super.view;
		gone ??= barredView(() => /* @__PURE__ */ new TypeError("this lay on C++'s stack, and ended with its call; in the callback, copy what you need"));
		return gone;
	}
	get canBeDisposed() {
		return true;
	}
	addressOf(offset) {
		if (this.frames.areGone) throw this.view.barred();
		return super.addressOf(offset);
	}
};
// src/cpp/objects/regions.ts
/** Memory that C++ owns. It keeps alive what it came from, and is gone once its owner is. */
var BorrowedRegion = class extends Region {
	constructor(window, owner, anchors) {
		super(window.view, "open", window.start, window.end);
		this.owner = owner;
		this.anchors = anchors;
	}
	get view() {
		const ofOwner = this.owner?.view;
		return ofOwner !== void 0 && Number.isNaN(ofOwner.origin) ? ofOwner : super.view;
	}
	get mortal() {
		return true;
	}
	get canBeDisposed() {
		return true;
	}
	addressOf(offset) {
		this.owner?.addressOf(0);
		return super.addressOf(offset);
	}
	offsetOf(_address) {
		return NaN;
	}
};
/** The region whose end is also the end of this one. */
function rootOf(region) {
	return region.owner ?? region;
}
function onStack(type, address, writable, frames) {
	const window = regionAt(address, type.size, writable);
	return type.at(new StackRegion(window, frames), offsetIn(window, address));
}
/** A pointer to C++'s memory that was reached through `origin`, or else through `anchors`. */
function borrowed(type, address, writable, origin, anchors = []) {
	const frames = origin?.frames;
	if (frames?.has(address)) return onStack(type, address, writable, frames);
	const window = regionAt(address, type.size, writable);
	const root = origin && rootOf(origin);
	const region = root?.mortal || anchors.length > 0 ? new BorrowedRegion(window, root?.mortal ? root : void 0, anchors) : window;
	return type.at(region, offsetIn(window, address));
}
/** What the collector's registry holds of a managed object, so it must not lead back to the object. */
var Life = class {
	#shares;
	#isEnding;
	constructor(destroy) {
		this.anchors = [];
		this.sharedPointer = 0;
		this.#shares = 0;
		this.#isEnding = false;
		this.destroy = destroy;
	}
	get isShared() {
		return this.sharedPointer !== 0 || this.#shares > 0;
	}
	/** C++ has a `shared_ptr` to it, and destruction waits for that. The result ends the share. */
	share() {
		this.#shares++;
		return () => {
			if (--this.#shares === 0 && this.#isEnding) this.end();
		};
	}
	end() {
		this.#isEnding = true;
		if (this.#shares > 0) return;
		try {
			this.destroy();
		} finally {
			this.freeTemporaries?.();
			this.anchors = [];
		}
	}
};
var ManagedRegion = class extends OwnedRegion {
	constructor(pointer, life, parent) {
		super(pointer, ender(life), parent);
		const before = pointer[REGION];
		this.life = life;
		this.peer = before.peer;
		this.assigned = before.assigned;
	}
	disown() {
		super.disown();
		this.peer?.setHeldByCpp(true);
	}
};
const ender = (life) => () => life.end();
function manage(pointer, life, parent) {
	pointer[REGION] = new ManagedRegion(pointer, life, parent);
	return pointer;
}
/** The region, if JavaScript is still to destroy the object in it. */
function asManaged(region) {
	const managed = region;
	return managed.life !== void 0 && !managed.ownership.ended ? managed : void 0;
}
const peerOf = (region) => region.peer;
/**
* What a new object must keep alive, having been made from `source`. Between two of one class that is only
* what the source itself keeps, or `x = x.next()` in a loop would hold every `x`.
*/
function anchorsFrom(source, type) {
	const root = rootOf(source);
	const managed = asManaged(root);
	if (!managed || managed.life.freeTemporaries || managed.ownership.target.id !== type.id) return root.mortal ? [root] : [];
	return [...managed.life.anchors, ...[...managed.assigned?.values() ?? []].flatMap(({ regions }) => regions)];
}
const addressOfObject = (object) => object[REGION].addressOf(object[OFFSET]);
// src/cpp/objects/class-type.ts
/** The objects of JavaScript subclasses, by the address of each of their bases. */
const peersByAddress = shared$1("cppPeers", () => /* @__PURE__ */ new Map());
function classOf(value) {
	const type = value?.[TARGET];
	return type?.behaviour && type;
}
/** A C++ class. Only the gateway makes and copies its objects, so to the C part it is an opaque type. */
var ClassType = class extends IncompleteType {
	#Instance;
	#ancestors;
	constructor(gateway, name, traits, prototype) {
		super();
		this.kind = "custom";
		this.behaviour = this;
		this.asConst = {};
		this.name = name;
		this.id = `record ${name}`;
		this.gateway = gateway;
		this.traits = traits;
		function Instance(region, offset) {
			this[REGION] = region;
			this[OFFSET] = offset;
		}
		Instance.prototype = prototype;
		this.#Instance = Instance;
	}
	at(region, offset) {
		return new this.#Instance(region, offset);
	}
	/** How many steps up from this class `base` is; Infinity if it is no base. */
	distanceTo(base) {
		if (base === this || base.id === this.id) return 0;
		return this.#ancestor(base)?.distance ?? Number.POSITIVE_INFINITY;
	}
	/** Where `base` lies in every object of this class, if that is the same for all and is known yet. */
	offsetOf(base) {
		return base.id === this.id ? 0 : this.#ancestor(base)?.offset;
	}
	upcast(address, base) {
		if (base.id === this.id) return address;
		const ancestor = this.#ancestor(base);
		if (ancestor.offset !== void 0) return address + ancestor.offset;
		const found = this.gateway.run(ancestor.unit, address);
		if (!ancestor.isVirtual) ancestor.offset = found - address;
		return found;
	}
	/** The JavaScript object that this address is a part of, if there is one. */
	peerAt(address) {
		const peer = peersByAddress.size > 0 ? peersByAddress.get(address)?.() : void 0;
		if (!peer || Number.isNaN(peer[REGION].view.origin) || !Number.isFinite(peer[TARGET].distanceTo(this))) return;
		return peer[TARGET].upcast(addressOfObject(peer), this) === address ? peer : void 0;
	}
	/** What deletes the object at an address. */
	lifeAt(address, unit = this.traits.destroy) {
		if (unit === void 0) throw new TypeError(`${this.name} has no public destructor, so it cannot be deleted`);
		const { gateway } = this;
		return new Life(() => gateway.destroy(unit, address));
	}
	adopt(address, end) {
		return manage(this.atAddress(address, true), new Life(end));
	}
	cast(pointer) {
		const from = classOf(pointer);
		if (!from) return void 0;
		const address = addressOfObject(pointer);
		const found = Number.isFinite(from.distanceTo(this)) ? from.upcast(address, this) : this.#withinManaged(pointer[REGION], from, address) ?? this.#downcast(from, address);
		return found === 0 ? null : this.at(pointer[REGION], pointer[OFFSET] + found - address);
	}
	constCast(pointer) {
		return borrowed(this, addressOfObject(pointer), true, pointer[REGION]);
	}
	own(pointer, destroy, parent) {
		const region = pointer[REGION];
		const address = addressAt(pointer);
		if (asManaged(region)) throw new TypeError("this is managed already; disown() it first");
		const life = destroy ? lifeEndedBy(destroy, this, address) : this.lifeAt(address);
		const root = rootOf(region);
		if (root.mortal) life.anchors = [root];
		peerOf(region)?.setHeldByCpp(false);
		manage(pointer, life, parent);
	}
	/** Of an object that JavaScript manages we know a class, which may answer where C++ could not. */
	#withinManaged(region, from, address) {
		const { target, offset } = asManaged(rootOf(region))?.ownership ?? {};
		const whole = target?.behaviour && target;
		if (!whole || !Number.isFinite(whole.distanceTo(from))) return void 0;
		const start = rootOf(region).addressOf(offset);
		if (whole.upcast(start, from) !== address) return void 0;
		if (Number.isFinite(whole.distanceTo(this))) return whole.upcast(start, this);
		return whole.traits.polymorphic ? void 0 : 0;
	}
	#downcast(from, address) {
		if (from.traits.polymorphic && this.traits.polymorphic) {
			const [source, target] = [from, this].map(({ gateway, traits: { typeInfo }, name }) => {
				if (typeInfo !== void 0) return gateway.run(typeInfo);
				throw new TypeError(`${name} has no type information: its library was built with -fno-rtti, or hides it`);
			});
			return this.gateway.run("dynamic_cast", address, source, target);
		}
		const ancestor = this.#ancestor(from);
		if (!ancestor && from.traits.polymorphic) return 0;
		if (!ancestor || ancestor.isVirtual) throw new TypeError(`${from.name} has no virtual method, so C++ cannot tell whether this is a ${this.name}`);
		return address - (this.upcast(address, from) - address);
	}
	#ancestor(base) {
		this.#ancestors ??= new Map(this.traits.ancestors?.map(([type, unit, distance, isVirtual = false]) => [typeOf(type, this.name).id, {
			unit,
			distance,
			isVirtual
		}]));
		return this.#ancestors.get(base.id);
	}
};
function lifeEndedBy(destroy, type, address) {
	return new Life(() => void destroy(type.atAddress(address, true)));
}
// src/cpp/codecs/c.ts
/** The order in which a whole number chooses, by the id of each type. C++ takes `1` for an `int`. */
const FOR_INTEGERS = "int32 int64 uint32 uint64 int16 uint16 enum float64 float32 longdouble byte".split(" ");
const FOR_FRACTIONS = [
	"float64",
	"float32",
	"longdouble"
];
const FOR_BIGINTS = [
	"int64",
	"uint64",
	"int128",
	"uint128"
];
const isReal = ({ id }) => /^float|double/.test(id);
function succeeds(work) {
	try {
		work();
		return true;
	} catch {
		return false;
	}
}
var VoidCodec = class extends Codec {
	constructor(..._args) {
		super(..._args);
		this.name = "void";
	}
	rank() {
		return NO_MATCH;
	}
	write() {}
	read() {}
};
var ScalarCodec = class extends Codec {
	/** The type as the package names it, which for an enum is not its integer type. */
	#declared;
	#isEnum;
	constructor(declared, enumName) {
		super();
		this.type = typeOf(declared, "a C++ signature");
		this.name = enumName ?? this.type.name;
		this.#declared = declared;
		this.#isEnum = enumName !== void 0;
	}
	rank(value) {
		const { type } = this;
		if (type.id === "bool" || typeof value === "boolean") return type.id === "bool" && typeof value === "boolean" ? 0 : NO_MATCH;
		if (typeof value !== "number" && typeof value !== "bigint") return NO_MATCH;
		const isFraction = typeof value === "number" && !Number.isInteger(value);
		if (isFraction && !isReal(type)) return NO_MATCH;
		if (!this.#holds(value)) return NO_MATCH;
		const position = (isFraction ? FOR_FRACTIONS : typeof value === "bigint" ? FOR_BIGINTS : FOR_INTEGERS).indexOf(this.#isEnum ? "enum" : type.id);
		return (position < 0 ? FOR_INTEGERS.length : position) / 4;
	}
	rankStated(type, declared) {
		if (declared === this.#declared) return 0;
		if (type === this.type) return this.#isEnum || declared !== type ? 2 : 0;
		return type.id === this.type.id ? 3 : NO_MATCH;
	}
	write(cell, value) {
		storeAt(this.type, cell, value);
	}
	read(cell) {
		return loadAt(this.type, cell);
	}
	#holds(value) {
		if (value < 0 && this.type.id.startsWith("uint") && !this.#isEnum) return false;
		return typeof value === "number" && value >= 0 && value < 128 || succeeds(() => this.type.checked(value));
	}
};
/** A pointer or a reference to what C has, or a function pointer. */
var PointerCodec = class extends Codec {
	#parameter;
	#wanted;
	constructor(type, rules) {
		super();
		this.#parameter = new Parameter("argument", typeOf(type, "a C++ signature"), rules);
		this.#wanted = this.#parameter.wanted;
	}
	get name() {
		return this.#wanted.name;
	}
	get takesText() {
		const { target, writable } = this.#wanted;
		return !writable && target.name === "char" && !this.#parameter.rules.kept;
	}
	get givesText() {
		return this.#parameter.rules.string === true;
	}
	textAt(address) {
		return address === 0 ? null : readCString(placeInC(address, 1, false), this.#wanted.target.characterSize ?? 1);
	}
	rank(value) {
		const { target, writable } = this.#wanted;
		const isVoid = target.kind === "void";
		if (value === null) return this.#parameter.rules.nonnull ? NO_MATCH : 0;
		if (typeof value === "string") {
			if (writable || value.includes("\0")) return NO_MATCH;
			return target.name === "char" ? 0 : target.characterSize || isVoid ? 3 : NO_MATCH;
		}
		if (typeof value === "function" && !asPointer(value)) return target.kind === "function" ? 1 : NO_MATCH;
		if (typeof value !== "object" && typeof value !== "function") return NO_MATCH;
		if (!succeeds(() => locate(this.#wanted, value, false))) return NO_MATCH;
		return (isVoid ? 5 : asPointer(value) ? 0 : 2) + (writable ? 0 : .1);
	}
	rankStated(type) {
		return type.id === this.#parameter.type.id ? 0 : NO_MATCH;
	}
	write(cell, value, call) {
		setWords(cell, this.#parameter.toNative(value, call.frame));
	}
	read(cell, call) {
		const address = wordAt(cell);
		if (address === 0) return null;
		const { target, writable } = this.#wanted;
		if (this.givesText && !call.isRaw) return this.textAt(address);
		const home = findAmong(call.frame.regions, address);
		const isPlain = target.kind === "function" || typeof address !== "number" || target.markers?.has(address);
		if (!isPlain && home?.kind !== "collected") return call.borrowed(target, address, writable);
		return this.#parameter.type.fromAddress(address, isPlain ? void 0 : home);
	}
};
/** A plain struct by value, or another C type that no cell is sure to hold. */
var CopyCodec = class extends Codec {
	#parameter;
	constructor(type) {
		super();
		this.#parameter = new Parameter("argument", typeOf(type, "a C++ signature"));
	}
	get name() {
		return this.#parameter.type.name;
	}
	rank(value) {
		if (typeof value !== "object" || !succeeds(() => copyValue(this.#parameter.type, value))) return NO_MATCH;
		return asPointer(value) ? 0 : 2;
	}
	write(cell, value, call) {
		setWords(cell, addressAt(this.#parameter.toMemory(value, call.frame)));
	}
	read(cell, call) {
		const { type } = this.#parameter;
		const copy = allocate(type.size, type.alignment);
		copy.view.write(copy.start, bytesAt(wordAt(cell), type.size));
		call.frame.link(copy, copy.start, type, 1);
		const value = type.load(copy, copy.start);
		return type.kind === "record" ? asDisposable(value) : value;
	}
};
const nothingToDestroy = () => {};
/** Lets `dispose` and `using` take a plain struct, as they take any other object that C++ makes. */
function asDisposable(instance) {
	return Object.defineProperty(instance, DISPOSE, {
		value: nothingToDestroy,
		configurable: true
	});
}
var VaListCodec = class extends Codec {
	#parameter;
	constructor(type) {
		super();
		this.name = "va_list";
		this.#parameter = new Parameter("list", type);
	}
	rank(value) {
		return typeof value === "object" && value !== null ? 2 : NO_MATCH;
	}
	write(cell, value, call) {
		setWords(cell, this.#parameter.toNative(value, call.frame));
	}
	read(cell, call) {
		return this.#parameter.fromNative(wordAt(cell), call.frame);
	}
};
/** C++'s bytes, to be read at once. */
function bytesAt(address, size) {
	if (size === 0) return /* @__PURE__ */ new Uint8Array(0);
	const { [REGION]: region, [OFFSET]: offset } = placeInC(address, size, false);
	return region.view.read(offset, offset + size);
}
// src/cpp/codecs/objects.ts
/** A conversion by a constructor ranks behind every other. */
const CONVERTED = 16;
var ObjectCodec = class extends Codec {
	constructor(type, rules) {
		super();
		this.type = typeOf(type, "a C++ signature");
		this.rules = rules;
	}
	get qualified() {
		return `${this.rules.const ? "const " : ""}${this.type.name}`;
	}
	rank(value) {
		if (value === null) return this.rules.nonnull ? NO_MATCH : 0;
		const distance = classOf(value)?.distanceTo(this.type) ?? NO_MATCH;
		if (distance === NO_MATCH) return NO_MATCH;
		if (isWritable(value[REGION])) return distance + (this.rules.const ? .1 : 0);
		return this.rules.const ? distance : NO_MATCH;
	}
	rankStated(type) {
		return type.id === this.type.id ? 0 : NO_MATCH;
	}
	/** Checks an object, and lends it to the call. */
	addressOf(value, call) {
		if (value === null && !this.rules.nonnull) return 0;
		const given = classOf(value);
		if (!given || given.distanceTo(this.type) === NO_MATCH) throw mismatch(this.name, value, this.#cure(value));
		const object = value;
		const region = object[REGION];
		const address = given.upcast(addressOfObject(object), this.type);
		if (!this.rules.const && !isWritable(region)) throw new TypeError(`expected ${this.name}, but this ${given.name} is const; constCast(it) lifts that`);
		if (this.rules.kept && asManaged(region) && !region.kept) throw new TypeError("C++ holds on to this after the call; pass keep(value), and dispose that when C++ is done");
		call.lend(object, address);
		return address;
	}
	managed(address, life, call) {
		const parent = call.objects[this.rules.parent ?? -1]?.[0][REGION];
		return manage(this.type.atAddress(address, !this.rules.const), life, parent && rootOf(parent));
	}
	/** An object that may be of a derived class, whose members we do not know. */
	adopted(address, life, call) {
		const { holdsPointers, polymorphic } = this.type.traits;
		if (holdsPointers || polymorphic) call.anchor(life, this.type, false);
		return this.managed(address, life, call);
	}
	#cure(value) {
		if (value === 0 || value === void 0) return this.rules.nonnull ? void 0 : "for a null pointer, use null";
		const given = classOf(value);
		return given && this.type.distanceTo(given) !== NO_MATCH ? `cast(it, ${this.type.name.replaceAll("::", ".")}) gives one, if it is one` : void 0;
	}
};
/** `T *` or `T &`. What comes out is unmanaged. */
var ReferenceCodec = class extends ObjectCodec {
	get name() {
		return `${this.qualified} ${this.rules.nonnull ? "&" : "*"}`;
	}
	write(cell, value, call) {
		setWords(cell, this.addressOf(value, call));
	}
	/** The address of an object that passes as it is, and NaN for any value of which that is not sure. */
	quickAddressOf(value) {
		const offset = classOf(value)?.offsetOf(this.type);
		if (offset === void 0) return NaN;
		const { origin, readOnly } = value[REGION].view;
		return readOnly && !this.rules.const ? NaN : origin + value[OFFSET] + offset;
	}
	/** The second word says that the gateway had to make a copy, which is then ours. */
	read(cell, call) {
		const address = wordAt(cell);
		return wordAt(cell, 1) === 0 ? this.at(address, call) : this.adopted(address, this.type.lifeAt(address), call);
	}
	at(address, call) {
		if (address === 0) return null;
		const [first] = call.objects;
		if (call.self && first?.[1] === address) return this.fromMethod(address, call.self, address);
		return this.type.peerAt(address) ?? call.borrowed(this.type, address, !this.rules.const);
	}
	/** The result of a method that was given no other object. */
	fromMethod(address, self, selfAddress) {
		if (address === 0) return null;
		const writable = !this.rules.const;
		if (address === selfAddress && self[TARGET] === this.type && isWritable(self[REGION]) === writable) return self;
		return this.type.peerAt(address) ?? borrowed(this.type, address, writable, self[REGION]);
	}
};
/** `const T &` or `T &&`, for which C++ makes a temporary of whatever converts. */
var TemporaryCodec = class extends ReferenceCodec {
	rank(value) {
		const bias = this.rules.const ? 0 : .5;
		const rank = super.rank(value);
		if (rank !== NO_MATCH || classOf(value) === this.type) return rank + bias;
		return CONVERTED + (this.type.converter?.rank(value) ?? NO_MATCH) + bias;
	}
	write(cell, value, call) {
		const { converter } = this.type;
		const isOne = (classOf(value)?.distanceTo(this.type) ?? NO_MATCH) !== NO_MATCH;
		super.write(cell, (isOne ? void 0 : converter?.convert(value, call)) ?? value, call);
	}
};
/** `T`. What comes out is managed. One that cannot be copied is moved from. */
var ValueCodec = class extends TemporaryCodec {
	get name() {
		return this.type.name;
	}
	/** Only an object that holds pointers needs the call. */
	read(cell, call) {
		const address = wordAt(cell);
		const life = this.type.lifeAt(address);
		if (this.type.traits.holdsPointers) call?.anchor(life, this.type, this.type.traits.view === true);
		return manage(this.type.atAddress(address, true), life);
	}
};
/** `unique_ptr<T>`, or a `T *` that the recipe says is owned. */
var UniqueCodec = class extends ObjectCodec {
	#isSmart;
	constructor(type, rules, isSmart) {
		super(type, rules);
		this.#isSmart = isSmart;
	}
	get name() {
		return this.#isSmart ? `std::unique_ptr<${this.qualified}>` : `${this.qualified} *`;
	}
	rank(value) {
		return super.rank(value) + .75;
	}
	write(cell, value, call) {
		const address = this.addressOf(value, call);
		setWords(cell, address);
		if (address === 0) return;
		const region = asManaged(value[REGION]);
		if (!region && !this.#isSmart) return;
		if (!region) throw new TypeError("only a managed object can be given away; own() it first, if it is yours");
		if (region.life.isShared) throw new TypeError("this is in a shared_ptr, so it cannot be given away");
		if (call.objects.filter(([object]) => object[REGION] === region).length > 1) throw new TypeError("this is another argument too, so it cannot be given away");
		call.frame.beforeCall(() => {
			region.disown();
			if (this.#isSmart && !region.peer) region.bar();
		});
	}
	read(cell, call) {
		return this.at(wordAt(cell), call);
	}
	at(address, call) {
		if (address === 0) return null;
		const peer = this.type.peerAt(address);
		if (!peer) return this.adopted(address, this.type.lifeAt(address), call);
		if (asManaged(peer[REGION])) return peer;
		peerOf(peer[REGION])?.setHeldByCpp(false);
		return manage(peer, peer[REGION].life);
	}
};
/** `shared_ptr<T>`. The second word is the gateway's copy of one, or, negated, a handle that stands for a share. */
var SharedCodec = class extends ObjectCodec {
	get name() {
		return `std::shared_ptr<${this.qualified}>`;
	}
	rank(value) {
		return super.rank(value) + .5;
	}
	write(cell, value, call) {
		const address = this.addressOf(value, call);
		setWords(cell, address);
		if (address === 0) return;
		const region = asManaged(rootOf(value[REGION]));
		if (!region) throw new TypeError("only a managed object can be shared; own() it first, if it is yours");
		if (region.life.sharedPointer !== 0) setWords(cell, address, region.life.sharedPointer);
		else call.frame.beforeCall(() => setWords(cell, address, -openHandle(shareOf(region))));
	}
	read(cell, call) {
		const [address, copy] = [wordAt(cell), wordAt(cell, 1)];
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
};
/** The handle holds the region, so the object is not collected while C++ shares it. */
function shareOf(region) {
	return {
		region,
		released: region.life.share()
	};
}
/** `T **` or `T *&`: an array of objects, which C++ may write to. */
var PointersCodec = class extends Codec {
	#element;
	#isNullable;
	#isWritten;
	constructor(element, isNullable, isWritten) {
		super();
		this.#element = element;
		this.#isNullable = isNullable;
		this.#isWritten = isWritten;
	}
	get name() {
		return `${this.#element.name}${this.#isNullable ? "*" : "&"}`;
	}
	rank(value) {
		if (value === null) return this.#isNullable ? 0 : NO_MATCH;
		return Array.isArray(value) ? 2 + this.#element.rank(value[0] ?? null) / 4 : NO_MATCH;
	}
	write(cell, value, call) {
		if (value === null && this.#isNullable) return;
		if (!Array.isArray(value) || value.length === 0 && this.#isWritten) throw mismatch(`an array such as [null] for ${this.name}`, value);
		const before = value.map((object) => this.#element.addressOf(object, call));
		const memory = allocate(before.length * POINTER_SIZE, POINTER_SIZE);
		const position = (index) => memory.start + index * POINTER_SIZE;
		for (const [index, address] of before.entries()) writeAddress(memory.view, position(index), address);
		call.frame.borrow(memory);
		setWords(cell, memory.addressOf(memory.start));
		if (!this.#isWritten) return;
		call.frame.afterReturn(() => {
			for (const [index, old] of before.entries()) {
				const address = readAddress(memory.view, position(index));
				if (address !== old) value[index] = this.#element.at(address, call);
			}
		});
	}
	/** A callback sees the first pointer only, since nothing says how many there are. */
	read(cell, call) {
		const address = wordAt(cell);
		return address === 0 ? null : [this.#element.at(this.#isWritten ? 0 : wordAt(address), call)];
	}
	reply(cell, value, call) {
		const object = value?.[0];
		if (!this.#isWritten || object == null) return;
		const inner = call.cells(1);
		this.#element.write(inner, object, call);
		setWords(cell, wordAt(cell), wordAt(inner));
	}
};
// src/cpp/codecs/values.ts
const isBytes = (value) => ArrayBuffer.isView(value) && value[Symbol.toStringTag] === "Uint8Array";
const isTypedArray = (value) => ArrayBuffer.isView(value) && "length" in value;
/** The worst of the first few, since choosing an overload must not cost as much as the call. */
function rankElements(codec, values) {
	let worst = 0;
	let seen = 0;
	for (const value of values) {
		worst = Math.max(worst, codec.rank(value));
		if (++seen === 64) break;
	}
	return worst;
}
var TextCodec = class extends Codec {
	#size;
	#asBytes;
	constructor(name, size, asBytes) {
		super();
		this.name = name;
		this.#size = size;
		this.#asBytes = asBytes;
	}
	rank(value) {
		if (typeof value === "string") return this.#size === 1 ? 1 : 2;
		return this.#size === 1 && isBytes(value) ? 1 : NO_MATCH;
	}
	write(cell, value, call) {
		if (this.rank(value) === NO_MATCH) throw mismatch(`a string for ${this.name}`, value);
		if (typeof value === "string") {
			call.frame.borrow(this.writeString(cell, value));
			return;
		}
		const place = placeOfBuffer(value);
		call.frame.borrow(place[REGION]);
		setWords(cell, addressAt(place), value.length);
	}
	/** Gives the copy, which must outlast the call. */
	writeString(cell, text) {
		const copy = text.includes("\0") ? this.#copyWithNul(text) : copyText(text, this.#size);
		setWords(cell, copy.addressOf(copy.start), (copy.end - copy.start) / this.#size - 1);
		return copy;
	}
	read(cell, call) {
		const [address, length] = [wordAt(cell), wordAt(cell, 1)];
		if (this.#size === 1 && (this.#asBytes || call?.isRaw)) return new Uint8Array(bytesAt(address, length));
		if (length === 0) return "";
		const place = placeInC(address, length * this.#size, false);
		return readText(place[REGION].view, place[OFFSET], length, this.#size);
	}
	#copyWithNul(text) {
		const size = this.#size;
		const copy = allocate((encodedLength(text.replaceAll("\0", " "), size) + 1) * size, size);
		writeText(copy.view, copy.start, text, size);
		return copy;
	}
};
/** A container, as one cell for each element. */
var SequenceCodec = class extends Codec {
	#element;
	#collection;
	#length;
	constructor(name, element, collection, length) {
		super();
		this.name = name;
		this.#element = element;
		this.#collection = collection;
		this.#length = length;
	}
	rank(value) {
		const elements = this.#elementsOf(value);
		if (!elements || elements.length !== (this.#length ?? elements.length)) return NO_MATCH;
		return 1 + rankElements(this.#element, elements) / 4;
	}
	write(cell, value, call) {
		const elements = this.#elementsOf(value);
		const wanted = {
			array: "an array",
			set: "a Set or an array",
			map: "a Map or an object"
		}[this.#collection];
		if (!elements) throw mismatch(`${wanted} for ${this.name}`, value);
		if (elements.length !== (this.#length ?? elements.length)) throw new RangeError(`${this.name} has ${this.#length} elements, and this has ${elements.length}`);
		const first = call.cells(elements.length);
		for (let index = 0; index < elements.length; index++) writeElement(this.#element, first + index * 16, elements[index], index, call);
		setWords(cell, first, elements.length);
	}
	read(cell, call) {
		const first = wordAt(cell);
		const elements = Array.from({ length: wordAt(cell, 1) }, (_, index) => this.#element.read(first + index * 16, call));
		if (this.#collection === "array") return elements;
		return this.#collection === "set" ? new Set(elements) : new Map(elements);
	}
	#elementsOf(value) {
		if (Array.isArray(value) || isTypedArray(value)) return value;
		if (this.#collection === "set") return value instanceof Set ? [...value] : void 0;
		if (this.#collection !== "map") return void 0;
		return value instanceof Map ? [...value] : isPlainObject(value) ? Object.entries(value) : void 0;
	}
};
/** A vector of numbers, side by side as C++ has them. A typed array of their type passes with no copy of ours. */
var PackedCodec = class extends Codec {
	#element;
	constructor(name, element) {
		super();
		this.name = name;
		this.#element = element;
	}
	rank(value) {
		if (Array.isArray(value)) return 1 + rankElements(this.#element, value) / 4;
		if (!isTypedArray(value)) return NO_MATCH;
		try {
			this.#locate(value);
			return 1.1;
		} catch {
			return NO_MATCH;
		}
	}
	write(cell, value, call) {
		if (!Array.isArray(value) && !isTypedArray(value)) throw mismatch(`an array for ${this.name}`, value);
		const place = this.#locate(value);
		call.frame.borrow(place[REGION]);
		setWords(cell, addressAt(place), value.length);
	}
	read(cell) {
		const { type } = this.#element;
		const first = wordAt(cell);
		return Array.from({ length: wordAt(cell, 1) }, (_, index) => loadAt(type, first + index * type.size));
	}
	#locate(value) {
		return locate({
			name: this.name,
			target: this.#element.type,
			writable: false
		}, value, false);
	}
};
var TupleCodec = class extends Codec {
	#parts;
	constructor(name, parts) {
		super();
		this.name = name;
		this.#parts = parts;
	}
	rank(value) {
		if (!Array.isArray(value) || value.length !== this.#parts.length) return NO_MATCH;
		return 1 + Math.max(0, ...this.#parts.map((part, index) => part.rank(value[index]))) / 4;
	}
	write(cell, value, call) {
		const { length } = this.#parts;
		if (!Array.isArray(value) || value.length !== length) throw mismatch(`an array of ${length} for ${this.name}`, value);
		const first = call.cells(length);
		for (const [index, part] of this.#parts.entries()) writeElement(part, first + index * 16, value[index], index, call);
		setWords(cell, first);
	}
	read(cell, call) {
		const first = wordAt(cell);
		return this.#parts.map((part, index) => part.read(first + index * 16, call));
	}
};
/** `optional<T>`, whose absence is `undefined`, or a pointer to a value, whose absence is `null`. */
var MaybeCodec = class extends Codec {
	#value;
	#absent;
	constructor(name, value, absent) {
		super();
		this.name = name;
		this.#value = value;
		this.#absent = absent;
	}
	get takesUndefined() {
		return this.#absent === void 0;
	}
	rank(value) {
		return value === this.#absent ? 0 : this.#value.rank(value) + .5;
	}
	rankStated(type, declared) {
		return this.#value.rankStated(type, declared) + .5;
	}
	write(cell, value, call) {
		const inner = value === this.#absent ? 0 : call.cells(1);
		if (inner !== 0) this.#value.write(inner, value, call);
		setWords(cell, inner);
	}
	read(cell, call) {
		const inner = wordAt(cell);
		return inner === 0 ? this.#absent : this.#value.read(inner, call);
	}
};
/** A pointer or a reference through which C++ writes a value. The second word says whether it has one already. */
var OutCodec = class extends Codec {
	#value;
	#isNullable;
	/** What a callback was given, so that what it leaves alone is not written back. */
	#given = /* @__PURE__ */ new WeakMap();
	constructor(name, value, isNullable) {
		super();
		this.name = name;
		this.#value = value;
		this.#isNullable = isNullable;
	}
	rank(value) {
		if (value === null) return this.#isNullable ? 0 : NO_MATCH;
		if (!Array.isArray(value) || value.length !== 1) return NO_MATCH;
		return value[0] == null ? .5 : .5 + this.#value.rank(value[0]) / 4;
	}
	write(cell, value, call) {
		if (value === null && this.#isNullable) {
			setWords(cell, 0);
			return;
		}
		if (!Array.isArray(value) || value.length !== 1 || asPointer(value) || Object.isFrozen(value)) throw mismatch(`an array of one element for ${this.name}`, value, "C++ writes its answer there");
		const inner = call.cells(1);
		if (value[0] != null) writeElement(this.#value, inner, value[0], 0, call);
		setWords(cell, inner, value[0] == null ? 0 : 1);
		call.frame.afterReturn(() => {
			value[0] = this.#value.read(inner, call);
		});
	}
	read(cell, call) {
		const inner = wordAt(cell);
		if (inner === 0) return null;
		const out = [this.#value.read(inner, call)];
		if (typeof out[0] === "string") this.#given.set(out, out[0]);
		return out;
	}
	reply(cell, value, call) {
		const out = value;
		if (out === null || this.#given.has(out) && this.#given.get(out) === out[0]) return;
		const inner = wordAt(cell);
		this.#value.write(inner, out[0], call);
		setWords(cell, inner, 1);
	}
};
var NullCodec = class extends Codec {
	constructor(..._args) {
		super(..._args);
		this.name = "std::nullptr_t";
	}
	rank(value) {
		return value === null ? -.5 : NO_MATCH;
	}
	write(_, value) {
		if (value !== null) throw mismatch("null", value);
	}
	read() {
		return null;
	}
};
// src/cpp/calls/call-compiler.ts
function argumentSource(codec, name, [view, cell], constant) {
	const shortcuts = codec instanceof ScalarCodec ? codec.type.shortcuts : void 0;
	if (shortcuts?.write) return [shortcuts.accepts(name), `${shortcuts.write(view, String(cell), name)};`];
	const held = `${name}Held`;
	if (codec instanceof ReferenceCodec && !codec.rules.kept) return [
		`(${name}Address = ${constant(codec)}.quickAddressOf(${name})) > 0`,
		`const ${held} = rootOf(${name}[REGION]); ${held}.busy++; writeAddress(${view}, ${cell}, ${name}Address);`,
		`${held}.busy--;`
	];
	const use = `${held}.busy = 0;`;
	if (codec instanceof TextCodec) {
		const write = `const ${held} = ${constant(codec)}.writeString(${view}.origin + ${cell}, ${name});`;
		return [
			`typeof ${name} === 'string'`,
			write,
			use
		];
	}
	if (!(codec instanceof PointerCodec && codec.takesText)) return void 0;
	return [
		`typeof ${name} === 'string' && !${name}.includes('\\0')`,
		`const ${held} = copyText(${name}, 1); writeAddress(${view}, ${cell}, ${held}.view.origin + ${held}.start);`,
		use
	];
}
/** Nothing for a result that may have to keep an argument alive. */
function resultSource({ result, owner, parameters }, count, [view, cell], constant) {
	if (result instanceof VoidCodec) return "undefined";
	const name = constant(result);
	const read = `${name}.read(${view}.origin + ${cell})`;
	if (result instanceof ScalarCodec) return result.type.shortcuts?.read?.(view, String(cell)) ?? read;
	if (result instanceof TextCodec) return read;
	if (result instanceof ValueCodec) return result.type.traits.holdsPointers ? void 0 : read;
	const given = `readAddress(${view}, ${cell})`;
	if (result instanceof PointerCodec) return result.givesText ? `${name}.textAt(${given})` : void 0;
	const takesObjects = parameters.slice(0, count).some((codec) => codec instanceof ReferenceCodec);
	return owner && result instanceof ReferenceCodec && !takesObjects ? `${name}.fromMethod(${given}, self, address)` : void 0;
}
/** Finds the address of `self`, as `address`, and the region that must outlast the call, as `root`. */
const SELF = `
  if (typeof self !== 'object' || self === null) break fast;
  const type = self[TARGET];
  const offset = type === owner ? 0 : type?.behaviour?.offsetOf(owner);
  if (offset === undefined) break fast;
  const region = self[REGION];
  const { origin, readOnly } = region.view;
  const address = origin + self[OFFSET] + offset;
  if (address !== address) break fast;
  const root = region.owner ?? region;`;
/** The call of one overload with so many arguments. */
function caseSource(overload, count, constant) {
	const { owner, gateway, traits } = overload;
	const scratch = allocate(Layout.arguments + count * 16, 16);
	const { start } = scratch;
	const [view, cells] = [constant(scratch.view), scratch.addressOf(start)];
	const args = overload.parameters.slice(0, count).map((codec, index) => argumentSource(codec, `a${index}`, [view, start + Layout.arguments + index * 16], constant));
	const read = resultSource(overload, count, [view, start + Layout.result], constant);
	if (read === void 0 || !args.every((argument) => argument !== void 0)) return void 0;
	writeAddress(scratch.view, start + Layout.target, overload.address);
	writeAddress(scratch.view, start + Layout.detail, count);
	return `if (${[
		...owner && !traits.const ? ["!readOnly"] : [],
		...traits.virtual ? ["!region.peer"] : [],
		...args.map(([test]) => `(${test})`)
	].join(" && ") || "true"}) {
    ${args.map(([, write]) => write).join("\n")}
    ${owner ? `writeAddress(${view}, ${start + Layout.self}, address); root.busy++;` : ""}
    let status, value;
    try {
      errno.setInt32(0, savedErrno[0], true);
      status = ${constant(gateway.enter)}(${cells});
      savedErrno[0] = errno.getInt32(0, true);
      if (!(status & ${Status.cppException | Status.jsException})) value = ${read};
    } finally {
      ${owner ? "root.busy--;" : ""}
      ${args.map(([, , after = ""]) => after).join("\n")}
    }
    if (status !== 0 || afterCall.due) conclude(${constant(gateway)}, ${cells}, status);
    return value;
  }`;
}
function conclude(gateway, cells, status) {
	try {
		if (status !== 0) gateway.conclude(cells, status);
	} finally {
		if (afterCall.due) settle();
	}
}
/** Whether these two differ in `const` alone, so that trying the const one last is all the choice that there is. */
function areTwins(takers) {
	const [one, other] = takers.map(({ signature }) => signature).sort();
	return takers.length === 2 && other === `${one} const` && takers.every(({ traits }) => !traits.virtual);
}
/** The calls with so many arguments. */
function countSource(overloads, count, constant) {
	const takers = overloads.filter((overload) => !Number.isNaN(overload.countOf(Array(count).fill(0)))).sort((one, other) => Number(!!one.traits.const) - Number(!!other.traits.const));
	const cases = takers.map((each) => count < each.required ? void 0 : caseSource(each, count, constant));
	if (cases.every((each) => each === void 0)) return "";
	const isSettled = (takers.length === 1 || areTwins(takers)) && !cases.includes(void 0);
	const choices = takers.map((each, index) => cases[index] ? `if (chosen === ${constant(each)}) ${cases[index]}` : "");
	const body = isSettled ? cases : [`const chosen = set.choose(self, [${argumentNames(count)}]);`, ...choices];
	return `if (arguments.length === ${count + 1}) { ${body.join("\n")} }`;
}
const argumentNames = (count) => Array.from({ length: count }, (_, index) => `a${index}`);
/** Nothing where no overload has a shortcut, or where code cannot be generated. */
function compileCall(set) {
	const { overloads, owner } = set;
	const names = argumentNames(Math.max(...overloads.map(({ parameters }) => parameters.length)));
	const constants = /* @__PURE__ */ new Map();
	const constant = (value) => {
		if (!constants.has(value)) constants.set(value, `constant${constants.size}`);
		return constants.get(value);
	};
	const cases = Array.from({ length: names.length + 1 }, (_, count) => countSource(overloads, count, constant)).join("");
	if (cases === "") return void 0;
	const helpers = {
		REGION,
		OFFSET,
		TARGET,
		afterCall,
		savedErrno,
		readAddress,
		writeAddress,
		copyText,
		rootOf,
		conclude
	};
	return compile({
		...Object.fromEntries([...constants].map(([value, name]) => [name, value])),
		...helpers,
		set,
		owner,
		errno: liveErrno()
	}, `const general = (self, ...args) => set.callWithChecks(self, args);
    return function call(${["self", ...names]}) {
      ${names.map((name) => `let ${name}Address;`).join(" ")}
      fast: { ${owner ? SELF : ""} ${cases} }
      return general.apply(undefined, arguments);
    };`);
}
// src/cpp/calls/choices.ts
const widthOf = (value) => value < 128 ? 7 : value < 256 ? 8 : value < 2 ** 15 ? 15 : value < 2 ** 16 ? 16 : 31;
/** What values have in common that every codec ranks alike. Nothing for a value that must be looked into. */
function kindOf(value) {
	switch (typeof value) {
		case "number":
			if (value === (value | 0)) return value < 0 ? -widthOf(~value) : widthOf(value);
			return Number.isInteger(value) ? void 0 : "fraction";
		case "string": return value.includes("\0") ? void 0 : "string";
		case "boolean": return "boolean";
		case "undefined": return "undefined";
		case "object": {
			if (value === null) return "null";
			const type = classOf(value);
			const view = type && value[REGION].view;
			if (!view || Number.isNaN(view.origin)) return void 0;
			return view.readOnly ? type.asConst : type;
		}
		default: return;
	}
}
/** The kinds of several numbers have too many combinations to keep them all. */
const MOST_NODES = 256;
/** A tree with a level for each argument. */
var Choices = class Choices {
	#size = 0;
	#next = /* @__PURE__ */ new Map();
	/** Where the choice for these arguments is kept; nowhere, if it cannot be. */
	for(args) {
		let node = this;
		for (let index = 0; index < args.length; index++) {
			const kind = kindOf(args[index]);
			if (kind === void 0) return void 0;
			let next = node.#next.get(kind);
			if (!next) {
				if (this.#size === MOST_NODES) return void 0;
				this.#size++;
				next = new Choices();
				node.#next.set(kind, next);
			}
			node = next;
		}
		return node;
	}
};
// src/cpp/calls/call.ts
/** What the conversions of one call share, be it a call into C++ or one from it. */
var Call = class {
	#memory;
	#converted;
	constructor(gateway, name, isRaw, isAsync) {
		this.objects = [];
		this.temporaries = 0;
		this.#memory = [];
		this.gateway = gateway;
		this.frame = new Frame(name, isAsync);
		this.isRaw = isRaw;
	}
	/** Zeroed cells that last as long as this does. */
	cells(count) {
		const region = allocate(count * 16, 16);
		this.#memory.push(region);
		return region.addressOf(region.start);
	}
	/** Keeps an object from being destroyed while C++ has it. */
	lend(object, address) {
		this.frame.borrow(rootOf(object[REGION]));
		this.objects.push([object, address]);
	}
	/**
	* An object that was made only to be an argument. It ends with the call, unless something comes to refer to it.
	* With a `life` it is not managed yet, since most never need the collector.
	*/
	addConverted(object, life) {
		this.#converted ??= [];
		this.#converted.push([object, life]);
	}
	/** Leaves those to the collector. */
	spareConverted() {
		for (const [object, life] of this.#converted ?? []) if (life) this.frame.borrow(manage(object, life)[REGION]);
		this.#converted = void 0;
	}
	/** An unmanaged pointer that came out of this call. */
	borrowed(type, address, writable) {
		const frames = this.stack && framesAround(address, this.stack);
		if (frames) return onStack(type, address, writable, frames);
		const origin = this.objects.find(([, given]) => given === address)?.[0] ?? this.self;
		if (origin === void 0 || this.#converted?.some(([object]) => object === origin)) this.spareConverted();
		if (origin) return borrowed(type, address, writable, origin[REGION]);
		return borrowed(type, address, writable, void 0, this.objects.map(([object]) => rootOf(object[REGION])).filter(({ mortal }) => mortal));
	}
	/** Makes a new object keep alive whatever of this call it may point into. */
	anchor(life, type, withArguments) {
		if (this.self && !withArguments) {
			life.anchors = anchorsFrom(this.self[REGION], type);
			return;
		}
		this.spareConverted();
		const anchors = /* @__PURE__ */ new Set();
		for (const source of this.frame.regions) for (const region of anchorsFrom(source, type)) anchors.add(region);
		for (const region of anchors) pinRegion(region);
		life.anchors = [...anchors];
		if (this.temporaries !== 0) life.freeTemporaries = this.gateway.freeing(this.temporaries);
		this.temporaries = 0;
	}
	end() {
		this.frame.end();
		for (const [object, life] of this.#converted ?? []) if (life) life.end();
		else disposeValue(object);
	}
};
// src/cpp/calls/overload.ts
const argumentFor = (codec, args, index) => codec.takesRest ? args.slice(index) : args[index];
/** One C++ function, with every conversion and check. */
var Overload = class {
	#names;
	#isVariadic;
	#unit;
	#address;
	constructor(gateway, name, owner, spec, address) {
		const [unit, result, parameters = {}, traits = {}] = spec;
		this.gateway = gateway;
		this.name = name;
		this.owner = owner;
		this.result = result;
		this.parameters = Object.values(parameters);
		this.traits = traits;
		this.required = traits.required ?? this.parameters.length;
		this.#names = Object.keys(parameters);
		this.#isVariadic = this.parameters.at(-1)?.takesRest === true;
		this.#unit = unit;
		this.#address = address;
	}
	get address() {
		this.#address ??= this.gateway.addressOf(this.#unit);
		return this.#address;
	}
	get signature() {
		return `(${this.parameters.map(({ name, takesRest }, index) => index < this.required || takesRest ? name : `${name} = …`).join(", ")})${this.traits.const ? " const" : ""}`;
	}
	/** How many arguments C++ gets, or NaN if it does not take so many. A last `undefined` asks for the default. */
	countOf(args) {
		let count = args.length;
		if (this.#isVariadic && count >= this.parameters.length) return this.parameters.length;
		while (count > this.required && args[count - 1] === void 0 && !this.parameters[count - 1]?.takesUndefined) count--;
		while (count < this.required && this.parameters[count]?.takesUndefined) count++;
		return count >= this.required && count <= this.parameters.length ? count : NaN;
	}
	rank(args) {
		const count = this.countOf(args);
		if (Number.isNaN(count)) return NO_MATCH;
		let rank = 0;
		for (let index = 0; index < count && rank !== NO_MATCH; index++) {
			const codec = this.parameters[index];
			rank += rankArgument(codec, argumentFor(codec, args, index));
		}
		return rank;
	}
	invoke(self, args, variant) {
		const { enter } = this.gateway;
		const errno = liveErrno();
		const call = new Call(this.gateway, this.name, variant.isRaw === true, false);
		try {
			const cells = this.#prepare(self, args, variant, call);
			errno.setInt32(0, savedErrno[0], true);
			const status = enter(cells);
			savedErrno[0] = errno.getInt32(0, true);
			return this.#finish(cells, status, variant, call);
		} finally {
			call.end();
			if (afterCall.due) settle();
		}
	}
	/** The arguments are converted at once, and stay alive until the promise settles. */
	async invokeOffThread(self, args, variant) {
		const enter = this.gateway.enterOffThread;
		const call = new Call(this.gateway, this.name, variant.isRaw === true, true);
		let value;
		try {
			const cells = this.#prepare(self, args, variant, call);
			const [status, errno] = await runOffThread(enter, [cells], call.frame);
			savedErrno[0] = errno;
			value = this.#finish(cells, status, variant, call);
		} finally {
			call.end();
			if (afterCall.due) settle();
		}
		if (call.frame.failure) throw call.frame.failure.error;
		return value;
	}
	#prepare(self, args, variant, call) {
		const count = this.countOf(args);
		const cells = call.cells(Layout.arguments / 16 + count);
		let index = -1;
		try {
			const isSuper = this.owner !== void 0 && this.#bindSelf(self, cells, call);
			setWords(cells + Layout.target, this.address);
			setWords(cells + Layout.detail, count, isSuper ? 1 : 0);
			if (variant.context) setWords(cells + Layout.self, ...variant.context);
			for (index = 0; index < count; index++) {
				const codec = this.parameters[index];
				codec.write(cells + Layout.arguments + index * 16, unstated(codec, argumentFor(codec, args, index)), call);
			}
			index = -1;
			variant.begin?.(cells + Layout.self, call);
			call.frame.begin();
		} catch (error) {
			throw at(index < 0 ? `${this.name}()` : `${this.name}(), parameter '${this.#names[index]}'`, error);
		}
		return cells;
	}
	/** Returns whether this is `super.method()`, which must not come back to the override that made it. */
	#bindSelf(self, cells, call) {
		const address = classOf(self).upcast(addressOfObject(self), this.owner);
		setWords(cells + Layout.self, address);
		call.self = self;
		call.lend(self, address);
		const peer = peerOf(self[REGION]);
		return peer?.object === self && this.traits.virtual !== void 0 && peer.overridden.has(this.traits.virtual);
	}
	#finish(cells, status, { read }, call) {
		call.temporaries = wordAt(cells + Layout.target, 1);
		try {
			if (status & (Status.cppException | Status.jsException)) return void 0;
			call.frame.returned();
			return read ? read(cells + Layout.result, call) : this.result.read(cells + Layout.result, call);
		} finally {
			if (status !== 0) this.gateway.conclude(cells, status, call.temporaries);
		}
	}
};
// src/cpp/calls/overload-set.ts
const USUAL = {};
const RAW = { isRaw: true };
const MOST_LISTED = 12;
/** All the C++ functions of one name. It does nothing until the first call. */
var OverloadSet = class {
	#gateway;
	#define;
	#overloads;
	/** For an object that is not const, and for one that is. */
	#choices;
	constructor(gateway, name, owner, define) {
		this.name = name;
		this.owner = owner;
		this.#gateway = gateway;
		this.#define = define;
	}
	get overloads() {
		this.#overloads ??= this.#define().map((spec) => new Overload(this.#gateway, this.name, this.owner, spec));
		return this.#overloads;
	}
	choose(self, args) {
		const isConst = this.owner !== void 0 && this.#isConst(self);
		this.#choices ??= [new Choices(), new Choices()];
		const known = this.#choices[isConst ? 1 : 0].for(args);
		if (!known) return this.#best(isConst, args);
		known.chosen ??= this.#best(isConst, args);
		return known.chosen;
	}
	/** The first of equals wins. */
	#best(isConst, args) {
		const counted = this.overloads.filter((overload) => !Number.isNaN(overload.countOf(args)));
		const allowed = isConst ? counted.filter(({ traits }) => traits.const) : counted;
		if (allowed.length === 1) return allowed[0];
		let best;
		let bestRank = NO_MATCH;
		for (const overload of allowed) {
			const rank = overload.rank(args) + (overload.traits.const && !isConst ? .01 : 0);
			if (rank < bestRank) [best, bestRank] = [overload, rank];
		}
		if (best) return best;
		if (allowed.length < counted.length && (allowed.length === 0 || counted.some((it) => it.rank(args) !== NO_MATCH))) throw new TypeError(`${this.name}() is not const, and this object is; constCast(it) lifts that`);
		throw this.#noMatch(args);
	}
	/** Binds, and leaves the fast way in its own place, where V8 takes it for a constant. */
	call(self, ...args) {
		const general = (object, ...rest) => this.callWithChecks(object, rest);
		const call = compileCall(this) ?? general;
		Object.assign(this, { call });
		return call(self, ...args);
	}
	callWithChecks(self, args, variant = USUAL) {
		return this.choose(self, args).invoke(self, args, variant);
	}
	async callOffThread(self, args, variant) {
		return this.choose(self, args).invokeOffThread(self, args, variant);
	}
	#isConst(self) {
		const owner = this.owner;
		if ((classOf(self)?.distanceTo(owner) ?? NO_MATCH) === NO_MATCH) throw at(`${this.name}()`, mismatch(`this to be a ${owner.name}`, self));
		return !isWritable(self[REGION]);
	}
	#noMatch(args) {
		const signatures = this.overloads.map(({ signature }) => `\n  ${signature}`);
		const more = signatures.length > MOST_LISTED ? "\n  and more" : "";
		const listed = `${signatures.slice(0, MOST_LISTED).join("")}${more}`;
		return /* @__PURE__ */ new TypeError(`${this.name}() does not take (${args.map(describe).join(", ")}). It takes:${listed}`);
	}
};
/** The function that programs call. `raw` and `offThread` ask it for its variants. */
function functionOf(set, name) {
	const { method } = { method(...args) {
		return set.call(this, ...args);
	} };
	return withVariants(method, set, name, false, false);
}
function withVariants(fn, set, name, isRaw, isAsync) {
	const variants = (kind, bound) => {
		const [raw, async] = [isRaw || kind === "raw", isAsync || kind === "async"];
		const variant = raw ? RAW : USUAL;
		const self = bound ?? boundObjects.get(fn);
		function call(...args) {
			const object = self ?? this;
			return async ? set.callOffThread(object, args, variant) : set.callWithChecks(object, args, variant);
		}
		if (self !== void 0) boundObjects.set(call, self);
		return withVariants(call, set, name, raw, async);
	};
	return Object.defineProperties(fn, {
		name: { value: name },
		[VARIANTS]: { value: variants }
	});
}
/** So that `offThread(raw(object, 'method'))` still has its object. */
const boundObjects = /* @__PURE__ */ new WeakMap();
// src/cpp/calls/callback.ts
function runCallback(gateway, { name, result, parameters }, handler, cells, isRaw, last) {
	const call = new Call(gateway, name, isRaw, false);
	call.stack = cells;
	const cellOf = (index) => cells + Layout.arguments + index * 16;
	const resultCell = cells + Layout.result;
	try {
		const args = parameters.map((parameter, index) => parameter.read(cellOf(index), call));
		const value = handler(args);
		if (typeof value === "string" && last?.value === value && parameters.length === 0) {
			setWords(resultCell, ...last.words);
			return last;
		}
		try {
			result.write(resultCell, value, call);
			for (const [index, parameter] of parameters.entries()) parameter.reply?.(cellOf(index), args[index], call);
			call.frame.begin();
		} catch (error) {
			throw at(`the result of ${name}`, error);
		}
		return {
			value,
			words: typeof value === "string" ? [wordAt(resultCell), wordAt(resultCell, 1)] : [0, 0],
			call
		};
	} finally {
		call.spareConverted();
		call.frame.end();
	}
}
// src/cpp/declare/subclass.ts
/** Which virtual methods one JavaScript class overrides. */
var Overrides = class {
	/** A byte for each slot, by which C++ knows without asking. */
	#flags;
	constructor(type, virtuals, base, prototype) {
		this.keys = /* @__PURE__ */ new Set();
		this.#flags = allocate(virtuals.length, 1);
		this.methods = virtuals.map(([method, , result, parameters]) => ({
			name: `${type.name}::${method}()`,
			method,
			result,
			parameters
		}));
		for (const [slot, [method, key, , , isPure]] of virtuals.entries()) {
			if (!isPure && !isDefinedBetween(prototype, base, method)) continue;
			this.keys.add(key);
			this.#flags.view.setUint8(this.#flags.start + slot, 1);
		}
	}
	get flagsAddress() {
		return this.#flags.addressOf(this.#flags.start);
	}
};
function isDefinedBetween(prototype, base, name) {
	for (let step = prototype; step !== base && step !== null; step = Object.getPrototypeOf(step)) if (Object.hasOwn(step, name)) return true;
	return false;
}
/** What C++ holds of the object. It keeps the object alive only once the object is C++'s own. */
var PeerHandle = class {
	#type;
	#overrides;
	#base;
	#weak;
	#held;
	#addresses = [];
	#returned = /* @__PURE__ */ new WeakMap();
	constructor(type, overrides, base) {
		this.#type = type;
		this.#overrides = overrides;
		this.#base = base;
	}
	attach(object) {
		const type = this.#type;
		const address = addressOfObject(object);
		this.#weak = new WeakRef(object);
		this.#returned.set(object, []);
		object[REGION].peer = {
			object,
			overridden: this.#overrides.keys,
			setHeldByCpp: this.#hold
		};
		const bases = type.traits.ancestors?.map(([base]) => type.upcast(address, typeOf(base, type.name))) ?? [];
		this.#addresses = [address, ...bases];
		for (const each of this.#addresses) peersByAddress.set(each, this.#find);
	}
	answer(cells, slot) {
		const type = this.#overrides.methods[slot];
		const object = this.#find();
		if (!object) throw new Error(`C++ called ${type.name} on an object that was collected; keep() it while C++ holds it`);
		const method = object[type.method];
		if (typeof method !== "function" || method === this.#base[type.method]) throw new TypeError(`${type.name} is pure virtual, and ${object.constructor.name} does not define it`);
		const returned = this.#returned.get(object);
		const handler = (args) => method.apply(object, args);
		returned[slot] = runCallback(this.#type.gateway, type, handler, cells, false, returned[slot]);
	}
	/** The C++ object has been destroyed, by whomever. */
	released() {
		for (const address of this.#addresses) if (peersByAddress.get(address) === this.#find) peersByAddress.delete(address);
		const region = this.#find()?.[REGION];
		if (region && !region.ownership.ended) region.ownership.end();
		region?.bar();
	}
	#find = () => this.#held ?? this.#weak?.deref();
	#hold = (isHeld) => {
		this.#held = isHeld ? this.#find() : void 0;
	};
};
// src/cpp/declare/construct.ts
const LAST_RESORT = 1e3;
/** C++ applies one converting constructor to an argument, and never a second. */
let isConverting = false;
/** Makes the objects of one class. */
var Constructor = class {
	#type;
	#spec;
	#prototype;
	#fields;
	#plain;
	#derived;
	#overrides = /* @__PURE__ */ new WeakMap();
	constructor(type, spec, prototype, fields) {
		const setOf = (define) => define && new OverloadSet(type.gateway, `new ${type.name}`, void 0, define);
		this.#type = type;
		this.#spec = spec;
		this.#prototype = prototype;
		this.#fields = fields;
		this.#plain = setOf(spec.constructors);
		this.#derived = setOf(spec.subclass?.constructors);
	}
	/** Gives `object`, which `new` has just made, its C++ side. */
	construct(object, args) {
		const prototype = Object.getPrototypeOf(object);
		const { name } = this.#type;
		if (prototype !== this.#prototype) this.#refuseSealed(prototype);
		if (prototype !== this.#prototype && this.#derived) this.#constructDerived(object, prototype, args);
		else if (this.#plain) this.#constructWith(this.#plain.choose(void 0, args), object, args);
		else if (!this.#spec.abstract) throw new TypeError(`${name} has no public constructor that JavaScript can call`);
		else if (this.#derived) throw new TypeError(`${name} is abstract; extend it, and define its pure virtual methods`);
		else throw new TypeError(`${name} is abstract, and JavaScript cannot extend it`);
	}
	rank(value) {
		if (!this.#takesFields(value)) return this.#converting(value)?.[1] ?? NO_MATCH;
		return Object.keys(value).every((name) => this.#fields.has(name)) ? 0 : LAST_RESORT;
	}
	convert(value, call) {
		if (this.#takesFields(value)) return this.#fromFields(value, call);
		const object = Object.create(this.#prototype);
		const [overload] = this.#converting(value) ?? [];
		const read = (cell, inner) => call.addConverted(object, this.#place(object, cell, inner));
		overload?.invoke(void 0, [value], { read });
		return overload && object;
	}
	#refuseSealed(prototype) {
		const method = this.#spec.sealed?.find((name) => isDefinedBetween(prototype, this.#prototype, name));
		if (method === void 0) return;
		throw new TypeError(`C++ would never call ${prototype.constructor.name}'s ${method}(): ${this.#type.name}::${method} is private or final, or report.json says why it cannot be overridden. Rename the method, or override it in the recipe's "code"`);
	}
	#fromFields(value, call) {
		const object = Object.create(this.#prototype);
		this.construct(object, []);
		call.addConverted(object, void 0);
		try {
			for (const [name, field] of Object.entries(value)) {
				if (!this.#fields.has(name)) throw new TypeError(`${this.#type.name} has no field '${name}'; its fields are ${[...this.#fields].join(", ")}`);
				if (field !== void 0) Object.assign(object, { [name]: field });
			}
		} catch (error) {
			throw at(this.#type.name, error);
		}
		return object;
	}
	/** A plain object stands for a default object with those fields set. */
	#takesFields(value) {
		const hasDefault = this.#plain?.overloads.some(({ required }) => required === 0);
		return this.#fields.size > 0 && hasDefault === true && isPlainObject(value);
	}
	#converting(value) {
		if (isConverting || value === void 0) return void 0;
		isConverting = true;
		try {
			let best;
			for (const overload of this.#plain?.overloads ?? []) {
				const rank = overload.traits.converts ? overload.rank([value]) : NO_MATCH;
				if (rank < (best?.[1] ?? NO_MATCH)) best = [overload, rank];
			}
			return best;
		} finally {
			isConverting = false;
		}
	}
	#constructWith(overload, object, args) {
		overload.invoke(void 0, args, { read: (cell, call) => this.#adopt(object, cell, call) });
	}
	#constructDerived(object, prototype, args) {
		const { virtuals, destroy } = this.#spec.subclass;
		const overrides = this.#overrides.get(prototype) ?? new Overrides(this.#type, virtuals(), this.#prototype, prototype);
		this.#overrides.set(prototype, overrides);
		const peer = new PeerHandle(this.#type, overrides, this.#prototype);
		this.#derived?.choose(void 0, args).invoke(void 0, args, {
			begin: (cell) => setWords(cell, openHandle(peer), overrides.flagsAddress),
			read: (cell, call) => this.#adopt(object, cell, call, destroy)
		});
		peer.attach(object);
	}
	#adopt(object, cell, call, destroy) {
		const life = this.#place(object, cell, call, destroy);
		if (life) manage(object, life);
	}
	/** Points `object` at what a constructor made, and gives what will destroy that. */
	#place(object, cell, call, destroy = this.#type.traits.destroy) {
		const type = this.#type;
		const address = wordAt(cell);
		const window = regionAt(address, 0, true);
		object[REGION] = window;
		object[OFFSET] = offsetIn(window, address);
		if (destroy === void 0) return void 0;
		const life = type.lifeAt(address, destroy);
		if (type.traits.holdsPointers) call.anchor(life, type, true);
		return life;
	}
};
// src/cpp/declare/fields.ts
/** A pointer that still has what JavaScript assigned to it reads as that very value, which knows its memory. */
function asAssigned(object, key, read) {
	const assigned = asPointer(asManaged(rootOf(object[REGION]))?.assigned?.get(key)?.value);
	const found = typeof read === "object" ? asPointer(read) : void 0;
	if (!assigned || !found) return read;
	return assigned[REGION].view.origin + assigned[OFFSET] === addressAt(found) && (found[TARGET].behaviour || assigned[TARGET] === found[TARGET]) ? assigned : read;
}
var Field = class {
	#owner;
	#name;
	#spec;
	#type;
	#getter;
	#setter;
	constructor(owner, name, spec) {
		const { bit, width } = spec;
		const type = spec.type === void 0 ? void 0 : typeOf(spec.type, name);
		this.#owner = owner;
		this.#name = `${owner.name}::${name}`;
		this.#spec = spec;
		this.#type = type && width !== void 0 ? bitfieldOf(type, bit ?? 0, width) : type;
		this.#getter = spec.get && new Overload(owner.gateway, this.#name, owner, spec.get);
		this.#setter = spec.set && new Overload(owner.gateway, this.#name, owner, spec.set);
	}
	get(object) {
		const address = this.#addressIn(object);
		const type = this.#type;
		if (!type) return asAssigned(object, this.#keyAt(address), this.#getter?.invoke(object, [], {}));
		if (type.kind === "scalar") return loadAt(type, address);
		if (type.kind === "pointer") return asAssigned(object, this.#keyAt(address), loadAt(type, address));
		const { length, const: isConst } = this.#spec;
		const within = (start) => borrowed(type, start, isWritable(object[REGION]) && !isConst, object[REGION]);
		if (length !== void 0) {
			const { size = 0 } = type.traits;
			return Object.freeze(Array.from({ length }, (_, index) => within(address + index * size)));
		}
		const place = within(address);
		if (type.behaviour || type.kind === "record") return place;
		return type.load(place[REGION], offsetIn(place[REGION], address));
	}
	set(object, value) {
		const address = this.#addressIn(object);
		const type = this.#type;
		if (this.#spec.const || !isWritable(object[REGION])) throw new TypeError(`${this.#name} is const`);
		if (this.#setter) {
			const begin = (_, call) => {
				call.spareConverted();
				this.#hold(object, address, value, call.frame.regions.slice(1));
			};
			this.#setter.invoke(object, [value], this.#spec.points ? { begin } : {});
			return;
		}
		if (!type || type.behaviour) throw new TypeError(`${this.#name} cannot be assigned, in C++ either`);
		try {
			if (type.kind === "pointer") this.#setPointer(object, address, type, value);
			else storeAt(type, address, value);
		} catch (error) {
			throw at(this.#name, error);
		}
	}
	#setPointer(object, address, { name, pointee, writable }, value) {
		const place = locate({
			name,
			target: pointee,
			writable
		}, value, true);
		const target = place ? addressAt(place) : 0;
		this.#hold(object, address, place && pointee.kind !== "function" && pointee.at(place[REGION], place[OFFSET]), place ? [place[REGION]] : []);
		const region = regionAt(address, 0, true);
		writeAddress(region.view, offsetIn(region, address), target);
	}
	/** What is assigned to a pointer lives as long as the object. One of C++'s can keep nothing alive. */
	#hold(object, address, value, regions) {
		const mortal = regions.filter((region) => region.mortal);
		for (const region of mortal) pinRegion(region);
		const root = asManaged(rootOf(object[REGION]));
		if (root) root.assigned = (root.assigned ?? /* @__PURE__ */ new Map()).set(this.#keyAt(address), {
			value,
			regions: mortal
		});
		else if (mortal.some((region) => !region.kept)) throw new TypeError("C++ owns this object, so it cannot keep a JavaScript value alive; assign keep(value), and dispose that when C++ is done");
	}
	/** With the name, since a field that only the gateway can find has no address of its own here. */
	#keyAt(address) {
		return `${address} ${this.#name}`;
	}
	#addressIn(object) {
		const type = classOf(object);
		if (!type || type.distanceTo(this.#owner) === NO_MATCH || object[REGION] === void 0) throw at(this.#name, mismatch(`this to be a ${this.#owner.name}`, object));
		return type.upcast(addressOfObject(object), this.#owner) + this.#spec.offset;
	}
};
function fieldAccessor(owner, name, define) {
	let known;
	const field = () => {
		known ??= new Field(owner, name, define());
		return known;
	};
	return {
		get() {
			return field().get(this);
		},
		set(value) {
			field().set(this, value);
		},
		enumerable: true,
		configurable: true
	};
}
// src/cpp/declare/iteration.ts
/**
* Walks from `begin()` to `end()`. Each step is a method that takes the gateway's pair of iterators, or 0 at
* first. Its result has the cell of the element, or 0 at the end, and that pair.
*/
function* iterate(steps, object) {
	const step = steps.choose(object, [0]);
	let iterators = 0;
	let holder;
	try {
		for (let isDone = false; !isDone;) {
			const element = step.invoke(object, [iterators], { read(cell, call) {
				iterators = wordAt(cell, 1);
				holder ??= held(step.gateway.freeing(iterators), iterators, object);
				isDone = wordAt(cell) === 0;
				return isDone ? void 0 : step.result.read(wordAt(cell), call);
			} });
			if (!isDone) yield element;
		}
	} finally {
		if (holder) disposeValue(holder);
	}
}
/** Managed, since a generator that is dropped half way never runs its `finally`. */
function held(free, address, container) {
	const life = new Life(free);
	life.anchors = [container[REGION]];
	return manage(void_.atAddress(address, true), life);
}
// src/cpp/declare/classes.ts
const FIELDS = Symbol.for("ffipkg.cppFields");
/** What every C++ object inherits. */
var CppRoot = class {
	[DISPOSE]() {
		if (!disposeValue(this)) throw new TypeError("this object is unmanaged; own() it first, if it is yours to destroy");
	}
	[INSPECT](depth, options, inspect) {
		const object = this;
		if (object[REGION] === void 0) return object[TARGET].name;
		const brief = `${isWritable(object[REGION]) ? "" : "const "}${object[TARGET].name}(${showAddress(object)})`;
		if (depth < 0 || this[FIELDS].size === 0) return brief;
		try {
			return `${brief} ${inspect(Object.fromEntries([...this[FIELDS]].map((name) => [name, object[name]])), {
				...options,
				depth: 0
			})}`;
		} catch {
			return brief;
		}
	}
};
function define(target, key, value) {
	Object.defineProperty(target, key, {
		value,
		writable: true,
		configurable: true
	});
}
/** JavaScript has one chain of prototypes, so the members of the other bases are copied. */
function mixIn(target, source, end) {
	const isTaken = (key) => key in target && (Object.hasOwn(target, key) || !(key in end) || Reflect.get(target, key) !== Reflect.get(end, key));
	for (let step = source; step !== end; step = Object.getPrototypeOf(step)) for (const key of Reflect.ownKeys(step)) {
		if (isTaken(key)) continue;
		Object.defineProperty(target, key, Object.getOwnPropertyDescriptor(step, key));
	}
}
function defineMembers(Class, type, spec) {
	const { gateway, name } = type;
	const { prototype } = Class;
	for (const hidden of spec.hides ?? []) define(prototype, hidden, void 0);
	for (const [method, overloads] of Object.entries(spec.methods ?? {})) define(prototype, method, functionOf(new OverloadSet(gateway, `${name}::${method}`, type, overloads), method));
	for (const [method, overloads] of Object.entries(spec.statics ?? {})) define(Class, method, functionOf(new OverloadSet(gateway, `${name}::${method}`, void 0, overloads), method));
	for (const [field, fieldSpec] of Object.entries(spec.fields ?? {})) Object.defineProperty(prototype, field, fieldAccessor(type, field, fieldSpec));
	for (const [member, get] of Object.entries(spec.nested ?? {})) Object.defineProperty(Class, member, {
		get,
		enumerable: true,
		configurable: true
	});
	if (!spec.steps) return;
	const steps = new OverloadSet(gateway, `${name}::begin`, type, spec.steps);
	define(prototype, Symbol.iterator, function() {
		return iterate(steps, this);
	});
}
function declareClass(gateway, name, spec) {
	const [first, ...others] = spec.bases ?? [];
	const Declared = class {
		constructor(...args) {
			maker.construct(this, args);
		}
	};
	const Class = Declared;
	const { prototype } = Declared;
	Object.setPrototypeOf(prototype, first?.prototype ?? CppRoot.prototype);
	if (first) Object.setPrototypeOf(Class, first);
	define(Class, "name", name.replace(/^(?:\w+::)+/, ""));
	const type = new ClassType(gateway, name, spec, prototype);
	const inherited = (spec.bases ?? []).flatMap((base) => [...base.prototype[FIELDS]]);
	const fields = /* @__PURE__ */ new Set([...inherited, ...Object.keys(spec.fields ?? {})]);
	const maker = new Constructor(type, spec, prototype, fields);
	type.converter = maker;
	gateway.classes.set(name, type);
	Object.defineProperties(Class, {
		[TYPE]: { value: type },
		[GATEWAY]: { value: gateway }
	});
	Object.defineProperties(prototype, {
		[TARGET]: { value: type },
		[FIELDS]: { value: fields }
	});
	defineMembers(Class, type, spec);
	for (const base of others) {
		mixIn(prototype, base.prototype, CppRoot.prototype);
		mixIn(Class, base, Function.prototype);
	}
	return Class;
}
// src/cpp/codecs/elements.ts
/**
* `T *`, which takes what it does in C. Where bytes can be copied, an array is copied in, and back out unless it is
* const. For a const one, a plain object stands for an object.
*/
var ElementsCodec = class extends ReferenceCodec {
	#element;
	rank(value) {
		if (this.#isFields(value)) return 1 + this.#elementCodec().rank(value);
		if (!this.#isElements(value)) return super.rank(value);
		return value.length === 0 ? NO_MATCH : 2 + this.#elementCodec().rank(value[0]);
	}
	write(cell, value, call) {
		if (this.#isFields(value)) this.#elementCodec().write(cell, value, call);
		else if (this.#isElements(value)) this.#writeElements(cell, value, call);
		else super.write(cell, value, call);
	}
	#writeElements(cell, value, call) {
		const { size = 0, alignment = 1 } = this.type.traits;
		const memory = allocate(size * value.length, alignment);
		const scratch = call.cells(1);
		const originals = value.map((element, index) => {
			try {
				this.#elementCodec().write(scratch, element, call);
			} catch (error) {
				throw at(`element ${index}`, error);
			}
			memory.view.write(memory.start + index * size, bytesAt(wordAt(scratch), size));
			return wordAt(scratch);
		});
		call.frame.borrow(memory);
		setWords(cell, memory.addressOf(memory.start));
		if (this.rules.const) return;
		call.frame.afterReturn(() => {
			for (const [index, address] of originals.entries()) {
				const start = memory.start + index * size;
				const window = regionAt(address, size, true);
				window.view.write(offsetIn(window, address), memory.view.read(start, start + size));
			}
		});
	}
	#isFields(value) {
		return this.rules.const === true && !this.rules.kept && isPlainObject(value);
	}
	#isElements(value) {
		return Array.isArray(value) && this.type.traits.trivial === true;
	}
	#elementCodec() {
		const rules = {
			const: this.rules.const,
			nonnull: true
		};
		this.#element ??= new (rules.const ? TemporaryCodec : ReferenceCodec)(this.type, rules);
		return this.#element;
	}
};
// src/cpp/codecs/extras.ts
/** The gateway passes this many of each, the doubles last. In memory they come first. */
const [DOUBLES, WORDS] = [8, 16];
const FIRST_WORD = DOUBLES * 8;
const SIZE = FIRST_WORD + WORDS * POINTER_SIZE;
/** As in C++, `...` ranks behind every conversion. */
const RANK = 64;
/** The `...` of a variadic function. Where doubles have no registers of their own, they travel as words. */
var ExtrasCodec = class extends Codec {
	constructor(..._args) {
		super(..._args);
		this.name = "...";
	}
	get takesRest() {
		return true;
	}
	rank() {
		return RANK;
	}
	write(cell, values, call) {
		const memory = allocate(SIZE, 8);
		const { view, start } = memory;
		let [nextDouble, nextWord] = [0, FIRST_WORD];
		for (const { native, raw } of promoteAll(values, call.frame)) {
			const isApart = native === "double" && VA_LIST !== "pointer";
			const size = native.endsWith("32") ? POINTER_SIZE : 8;
			const offset = isApart ? nextDouble : nextWord;
			if (offset + size > (isApart ? FIRST_WORD : SIZE)) throw new RangeError(`a C++ function takes at most ${DOUBLES} extra doubles, and ${WORDS} other extra arguments`);
			if (native === "double") view.setFloat64(start + offset, raw, true);
			else if (size === 8) view.setBigInt64(start + offset, BigInt(raw), true);
			else view.setInt32(start + offset, raw, true);
			if (isApart) nextDouble += size;
			else nextWord += size;
		}
		call.frame.borrow(memory);
		setWords(cell, memory.addressOf(start));
	}
	read() {
		throw new TypeError("C++ cannot hand on extra arguments");
	}
};
// src/cpp/codecs/function.ts
/** `std::function`. C++ counts its copies, so a JavaScript function lives exactly as long as one of them. */
var FunctionCodec = class extends Codec {
	constructor(name, result, parameters) {
		super();
		this.name = name;
		this.result = result;
		this.parameters = parameters;
	}
	rank(value) {
		if (value === null) return .5;
		if (typeof value !== "function") return NO_MATCH;
		return value.length === this.parameters.length ? 0 : .5;
	}
	write(cell, value, call) {
		if (this.rank(value) === NO_MATCH) throw mismatch(`a function for ${this.name}`, value);
		setWords(cell, 0);
		if (value === null) return;
		const handle = handleOf(call.gateway, this, value, call.isRaw);
		call.frame.hasCallbacks = true;
		call.frame.beforeCall(() => setWords(cell, openHandle(handle)));
	}
	/** The cell has the gateway's copy of the function, and the unit that calls one. */
	read(cell, call) {
		const copy = wordAt(cell);
		if (copy === 0) return null;
		const life = new Life(call.gateway.freeing(copy));
		call.anchor(life, void_, false);
		const parameters = Object.fromEntries(this.parameters.map((codec, index) => [`arg${index + 1}`, codec]));
		return callableOf(new Overload(call.gateway, this.name, void 0, [
			0,
			this.result,
			parameters
		], wordAt(cell, 1)), manage(void_.atAddress(copy, true), life), copy);
	}
};
function handleOf(gateway, type, handler, isRaw) {
	let last;
	return { answer(cells) {
		last = runCallback(gateway, type, (args) => handler(...args), cells, isRaw, last);
	} };
}
function callableOf(overload, holder, copy) {
	const callable = (...args) => {
		holder[REGION].addressOf(0);
		if (Number.isNaN(overload.countOf(args))) throw new TypeError(`${overload.name} takes ${overload.required} arguments, and got ${args.length}`);
		return overload.invoke(void 0, args, { context: [copy, 0] });
	};
	return Object.defineProperties(callable, {
		length: { value: overload.required },
		[Symbol.dispose]: { value: () => holder[REGION].dispose() }
	});
}
// src/cpp/declare/codecs.ts
const nothing = /* @__PURE__ */ new VoidCodec();
const nullPointer = /* @__PURE__ */ new NullCodec();
const vaList = /* @__PURE__ */ new VaListCodec(vaList$1);
const extras = /* @__PURE__ */ new ExtrasCodec();
const scalar = (type, enumName) => new ScalarCodec(type, enumName);
const address = (pointer, rules = {}) => new PointerCodec(pointer, rules);
const copy = (type) => new CopyCodec(type);
const pointer = (type, rules = {}) => new (rules.nonnull ? ReferenceCodec : ElementsCodec)(type, rules);
const temporary = (type, rules = {}) => new TemporaryCodec(type, {
	...rules,
	nonnull: true
});
const value = (type, rules = {}) => new ValueCodec(type, {
	...rules,
	nonnull: true
});
const unique = (type, rules = {}) => new UniqueCodec(type, rules, true);
const owned = (type, rules = {}) => new UniqueCodec(type, rules, false);
const shared = (type, rules = {}) => new SharedCodec(type, rules);
const pointers = (element, isNullable, isWritten) => new PointersCodec(element, isNullable, isWritten);
const text = (name, size = 1) => new TextCodec(name, size, false);
const bytes = (name) => new TextCodec(name, 1, true);
const sequence = (name, element, collection, length) => new SequenceCodec(name, element, collection, length);
const packed = (name, element) => new PackedCodec(name, element);
const tuple = (name, ...parts) => new TupleCodec(name, parts);
const optional = (name, inner) => new MaybeCodec(name, inner, void 0);
const nullable = (name, inner) => new MaybeCodec(name, inner, null);
const out = (name, inner, isNullable) => new OutCodec(name, inner, isNullable);
const callback = (name, result, ...parameters) => new FunctionCodec(name, result, parameters);
// src/cpp/gateway/gateway.ts
/** What C++ is told of a call into JavaScript. A callback that throws gives zero. */
const Answer = {
	returned: 1,
	unwind: 2
};
/** The slot by which the gateway reports an exception that left an `extern "C"` function. */
const ESCAPED = -1;
const ENTRY = {
	result: "int32",
	parameters: [NATIVE_ADDRESS]
};
const textAt = (address) => readCString(placeInC(address, 1, false), 1);
function exceptionIn(gateway, cells, status) {
	const result = cells + Layout.result;
	if (status & Status.jsException) return handleAt(wordAt(result))?.error;
	const typeName = textAt(wordAt(result));
	const what = wordAt(result, 1);
	const message = what ? textAt(what) : `C++ threw an exception of type ${typeName}`;
	const type = gateway?.classes.get(typeName);
	const pointer = wordAt(cells + Layout.self);
	if (!gateway || !type || wordAt(pointer) === 0) return new CppException(message, typeName);
	const cause = type.adopt(wordAt(pointer), gateway.freeing(gateway.run("thrown", pointer)));
	return new CppException(message, typeName, { cause });
}
function answer(cells) {
	const slot = wordAt(cells + Layout.detail);
	if (slot === ESCAPED) throw exceptionIn(void 0, cells, wordAt(cells + Layout.target));
	const mayUnwind = wordAt(cells + Layout.detail, 1) !== 0;
	try {
		handleAt(wordAt(cells + Layout.target))?.answer?.(cells, slot);
		return Answer.returned;
	} catch (error) {
		if (!mayUnwind) throw error;
		setWords(cells + Layout.result, openHandle({ error }));
		return Answer.unwind;
	}
}
let answerer;
/** One C function answers for all the JavaScript that C++ calls. */
function answererAddress() {
	answerer ??= new FunctionType("C++", () => [int, { cells: ssize_t }]).lease((cells) => answer(cells), true);
	return answerer.addressOf(0);
}
/** A package's C++ gateway. Every call enters by one function, which catches whatever is thrown. */
var Gateway = class {
	#library;
	#addresses;
	#enter;
	#enterOffThread;
	#scratch;
	#isClosing;
	constructor(library) {
		this.classes = /* @__PURE__ */ new Map();
		this.#addresses = /* @__PURE__ */ new Map();
		this.#isClosing = false;
		this.#library = library;
	}
	/** Takes the address of a call's cells, and returns its status. */
	get enter() {
		return this.#enter ?? this.connect();
	}
	/** Loads the gateway, and tells it how to call JavaScript. */
	connect() {
		if (this.#enter) return this.#enter;
		this.#enter = nativeFunction(this.addressOf("enter"), ENTRY);
		this.run("connect", answererAddress(), threadId);
		return this.#enter;
	}
	get enterOffThread() {
		this.connect();
		this.#enterOffThread ??= nativeFunction(this.addressOf("enter"), ENTRY, true);
		return this.#enterOffThread;
	}
	/** A unit has a number if it was generated for the library, and a name if every gateway has it. */
	addressOf(unit) {
		let address = this.#addresses.get(unit);
		if (address === void 0) {
			address = this.#library.functionAddress(`ffipkg_cpp_${unit}`);
			if (address === void 0) throw new Error(`the gateway of ${this.#library.name} is not the one that was built with it`);
			this.#addresses.set(unit, address);
		}
		return address;
	}
	hasSymbol(symbol) {
		return this.#library.functionAddress(symbol) !== void 0;
	}
	/** Runs a unit that takes up to three words and gives one. */
	run(unit, self = 0, first = 0, second = 0) {
		const { enter } = this;
		this.#scratch ??= allocate(Layout.arguments + 16, 16);
		const { view, start } = this.#scratch;
		writeAddress(view, start + Layout.target, this.addressOf(unit));
		writeAddress(view, start + Layout.self, self);
		writeAddress(view, start + Layout.arguments, first);
		writeAddress(view, start + Layout.arguments + 8, second);
		const cells = view.origin + start;
		const status = enter(cells);
		const result = readAddress(view, start + Layout.result);
		if (status !== 0) this.conclude(cells, status);
		return result;
	}
	/** Runs a unit that destroys something, and so may call back. */
	destroy(unit, address) {
		const earlier = afterCall.failure;
		this.run(unit, address);
		if (afterCall.due && !earlier) settle();
	}
	/** What frees a list of the gateway's. It is made here, so that it holds nothing of a call. */
	freeing(list) {
		return () => this.destroy("free", list);
	}
	/** Frees what a call left behind, and throws what it threw. */
	conclude(cells, status, temporaries = wordAt(cells + Layout.target, 1)) {
		const hasThrown = status & (Status.cppException | Status.jsException);
		const error = hasThrown ? exceptionIn(this, cells, status) : void 0;
		if (temporaries !== 0) this.run("free", temporaries);
		if (status & Status.released) this.#closeReleased();
		if (hasThrown) throw error;
	}
	/** C++ may let go on any thread, and while the process exits, so it only makes a list. */
	#closeReleased() {
		if (this.#isClosing) return;
		this.#isClosing = true;
		for (let number = this.run("released"); number !== 0; number = this.run("released")) try {
			closeHandle(number);
		} catch (error) {
			warn(error);
		}
		this.#isClosing = false;
	}
};
// src/cpp/declare/values.ts
function gateway(library) {
	return new Gateway(library);
}
/** For the `extern "C"` functions, whose wrappers can report an exception only once the gateway is connected. */
function connected(library, to) {
	return new Proxy(library, { get(target, key) {
		if (key === "functionAddress") to.connect();
		const member = Reflect.get(target, key);
		return typeof member === "function" ? member.bind(target) : member;
	} });
}
/** `forwarder` is a plain function that forwards to the result, and stands for it: only such a one can be marked as pure. */
function func(to, name, define, forwarder) {
	const fn = functionOf(new OverloadSet(to, name, void 0, define), name);
	for (const each of [fn, forwarder ?? fn]) Object.defineProperties(each, {
		[VARIANTS]: { value: Reflect.get(fn, VARIANTS) },
		[GATEWAY]: { value: to }
	});
	return fn;
}
/** A variable of a class is that object, which is looked up when it is first used. */
function object(to, name, type, define) {
	let known;
	const found = () => {
		known ??= new Overload(to, name, void 0, define()).invoke(void 0, [], {});
		return known;
	};
	return Object.create(type.prototype, {
		[REGION]: { get: () => found()[REGION] },
		[OFFSET]: { get: () => found()[OFFSET] }
	});
}
/** Any other variable has a `value`, as a pointer to one of C's has. */
function variable(to, name, define) {
	let accessors;
	const accessor = (index) => {
		accessors ??= define().map((spec) => spec && new Overload(to, name, void 0, spec));
		return accessors[index];
	};
	return Object.freeze({
		get value() {
			return accessor(0)?.invoke(void 0, [], {});
		},
		set value(value) {
			const setter = accessor(1);
			if (!setter) throw new TypeError(`${name} is const`);
			setter.invoke(void 0, [value], {});
		}
	});
}
function namespace(members) {
	return Object.freeze(Object.setPrototypeOf(members, null));
}
/** In C++ a plain struct is made with `new` too. */
function constructible(record) {
	const create = (init) => asDisposable(record.alloc(init));
	return Object.defineProperty(record, "construct", { value: create });
}
const twins = /* @__PURE__ */ new WeakMap();
/** What `<name>/async` has for a value: the same, except that functions and static methods run off the main thread. */
function asynchronous(value, ofC) {
	if (typeof value !== "function" && (typeof value !== "object" || value === null)) return value;
	if (!twins.has(value)) twins.set(value, twinOf(value, ofC));
	return twins.get(value);
}
function twinOf(value, ofC) {
	if (VARIANTS in value) return value[VARIANTS]("async");
	if (TYPE in value) {
		if (!typeOf(value, "a declaration").behaviour) return value;
		return new Proxy(value, { get: (target, key) => {
			const member = Reflect.get(target, key);
			return typeof member === "function" && (VARIANTS in member || TYPE in member) ? asynchronous(member, ofC) : member;
		} });
	}
	if (typeof value === "function") return REGION in value ? value : ofC(value);
	if (Object.getPrototypeOf(value) !== null) return value;
	return namespace(Object.fromEntries(Object.entries(value).map(([key, member]) => [key, asynchronous(member, ofC)])));
}
export { address, asynchronous, bytes, callback, declareClass as class, connected, constructible, copy, extras, func, gateway, namespace, nothing, nullPointer, nullable, object, optional, out, owned, packed, pointer, pointers, scalar, sequence, shared, temporary, text, tuple, unique, vaList, value, variable };
