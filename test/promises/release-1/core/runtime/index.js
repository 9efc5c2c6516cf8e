import { CppException, DISPOSE, OFFSET, REGION, Region, TARGET, addressAt, allocateArray, arg, asPointer, at, c, canShare, char, copyText, disposeValue, errno, flags, incompleteError, isMarker, isWritable, keepFunction, keepRegion, keepUntilDisposed, locate, mismatch, normalizeAddress, offThread, ownPointer, ownedRegionOf, pinRegion, placeInC, raw, reach, readCString, readText, requireAlignment, requireCount, shareBytes, shared, systemError, typeOf, unsignedAddress, viewOfC, void_ } from "./shared-parts.js";
import { StorableArray } from "@ffipkg/storable";
// src/api/pointers.ts
const ANY_MEMORY = {
	name: "a pointer, an instance, a buffer or an array of the core packages",
	target: void_,
	writable: false
};
/** Where anything that passes for `void *` lies. `caller` is for the error. */
function placeOf(value, caller) {
	try {
		const place = asPointer(value) ?? locate(ANY_MEMORY, value, false);
		if (place === null) throw mismatch(ANY_MEMORY.name, null);
		return place;
	} catch (error) {
		throw at(caller, error);
	}
}
/** A pointer to `count` values of `type`: zeroed, garbage-collected and at a fixed address. Its bounds are checked. */
function alloc(type, count = 1) {
	const element = typeOf(type, "alloc()");
	requireCount(count, "alloc()");
	if (!element.complete) throw at("alloc()", incompleteError(element));
	if (count === 0 && element.kind === "record") throw new RangeError(`alloc(): an instance needs room for one ${element.name}`);
	const region = allocateArray(element.size, count, element.alignment);
	return element.at(region, region.start);
}
/** The address, unsigned. It does not keep the memory alive. */
function addressOf(pointer) {
	return pointer === null ? 0n : unsignedAddress(addressAt(placeOf(pointer, "addressOf()")));
}
/** A `T *` for an address. Nothing is known of the memory there, so nothing is checked. */
function pointerAt(address, type) {
	if (typeof address !== "bigint" && !Number.isSafeInteger(address)) throw at("pointerAt()", mismatch("an address", address));
	const wide = BigInt(address);
	if (BigInt.asUintN(64, wide) !== wide && BigInt.asIntN(64, wide) !== wide) throw new RangeError(`pointerAt(): ${address} is too large for an address`);
	return typeOf(type, "pointerAt()").atAddress(normalizeAddress(address), true);
}
function cast(pointer, type) {
	return type?.["@recast"]?.(pointer) ?? castWithChecks(pointer, type);
}
function castWithChecks(pointer, named) {
	const type = typeOf(named, "cast()");
	if (pointer === null) return null;
	const from = placeOf(pointer, "cast()");
	const { pointee } = type;
	const target = typeof pointer === "function" && pointee?.kind === "function" ? pointee : type;
	try {
		const object = target.behaviour?.cast(from);
		if (object !== void 0) return object;
		if (target.kind === "function" && from[REGION].kind === "collected") throw mismatch("the address of a function", pointer);
		if (!(TARGET in from)) {
			pinRegion(from[REGION]);
			requireAlignment(target, from);
		}
		const place = reach(from[REGION], from[OFFSET], target.kind === "record" ? target.size : 0);
		return target.at(place[REGION], place[OFFSET]);
	} catch (error) {
		throw at(`cast() to ${target.pointerName}`, error);
	}
}
function constCast(pointer) {
	const from = asPointer(pointer);
	if (!from) throw at("constCast()", mismatch("a pointer", pointer));
	if (isWritable(from[REGION])) return pointer;
	if (from[TARGET].behaviour) return from[TARGET].behaviour.constCast(from);
	const place = placeInC(addressAt(from), from[TARGET].size, true);
	return from[TARGET].at(place[REGION], place[OFFSET]);
}
/** Whether two pointers have the same address. */
function same(one, other) {
	return addressOf(one) === addressOf(other);
}
// src/api/lifetimes.ts
function keep(...args) {
	const [value, fn] = args;
	if (args.length > 1) return keepAs(value, fn);
	if (typeof value === "function" && !asPointer(value)) {
		keepFunction(value);
		return value;
	}
	const kept = typeof value === "string" ? copyOf(value) : value;
	keepRegion(kept, placeOf(kept, "keep()")[REGION]);
	return kept;
}
function copyOf(text) {
	try {
		const region = copyText(text, 1);
		return char.at(region, region.start);
	} catch (error) {
		throw at("keep()", error);
	}
}
function keepAs(type, fn) {
	const given = typeOf(type, "keep()");
	const target = given.pointee ?? given;
	if (target.kind !== "function") throw new TypeError(`keep(): ${given.name} is neither a function type nor a pointer to one`);
	if (typeof fn !== "function") throw at("keep()", mismatch("a function", fn));
	const lease = target.lease(fn, true);
	const callable = target.at(lease, 0);
	keepUntilDisposed(callable, () => lease.release());
	return callable;
}
function own(pointer, second, third) {
	const [destroy, options] = typeof second === "function" ? [second, third] : [void 0, third ?? second];
	if (pointer === null) throw new TypeError("own(): the pointer is null, so the call that should have made it failed");
	const owned = asPointer(pointer);
	if (!owned || typeof pointer === "function") throw at("own()", mismatch("a pointer or an instance", pointer));
	const { behaviour } = owned[TARGET];
	if (!destroy && !behaviour) throw at("own()", mismatch("a function that destroys it", second));
	const parent = options?.parent == null ? void 0 : placeOf(options.parent, "own(), parent");
	try {
		addressAt(owned);
		if (parent) addressAt(parent);
		behaviour?.own(owned, destroy, parent?.[REGION]);
	} catch (error) {
		throw at("own()", error);
	}
	if (!destroy || behaviour) return pointer;
	if (ownedRegionOf(owned)?.ownership.ended === false && Object.hasOwn(owned, DISPOSE)) throw new TypeError("own(): this is owned already; disown() it first");
	if (isMarker(owned)) throw new TypeError("own(): this pointer is a marker, so the call that should have made it failed");
	ownPointer(owned, destroy, parent?.[REGION]);
	return pointer;
}
/** Gives an owned pointer back to C: nothing will destroy it. Returns the same pointer. */
function disown(pointer) {
	const owned = asPointer(pointer);
	if (!owned) throw at("disown()", mismatch("a pointer or an instance", pointer));
	try {
		ownedRegionOf(owned)?.disown();
	} catch (error) {
		throw at("disown()", error);
	}
	return pointer;
}
/** Destroys what is owned, and lets go of what is kept. A second time, and for `null`, it does nothing. */
function dispose(value) {
	if (value === null) return;
	if ((typeof value === "object" || typeof value === "function") && disposeValue(value)) return;
	throw at("dispose()", mismatch("something from own() or keep()", value));
}
// src/api/startup.ts
const started = shared("started", () => /* @__PURE__ */ new Map());
/** Runs each package's start-up call, unless that has been done: `initialize(await import('c-curl'))`. */
function initialize(...packages) {
	for (const namespace of packages) {
		if (typeof namespace !== "object" || namespace === null) throw at("initialize()", mismatch("a package", namespace, "import it with import * as name from '…'"));
		const lifecycle = namespace["@lifecycle"];
		if (!lifecycle || started.has(lifecycle.name)) continue;
		lifecycle.init?.();
		started.set(lifecycle.name, lifecycle);
	}
}
/** Runs the shut-down calls of what `initialize` started, the last first. One that throws stops none. */
function shutdown() {
	const errors = [];
	for (const lifecycle of [...started.values()].reverse()) {
		started.delete(lifecycle.name);
		try {
			lifecycle.shutdown?.();
		} catch (error) {
			errors.push(error);
		}
	}
	if (errors.length > 0) throw errors.length === 1 ? errors[0] : new AggregateError(errors, "several shut-down calls failed");
}
// src/api/views.ts
function countOf(count, caller) {
	const number = typeof count === "bigint" ? Number(count) : count;
	requireCount(number, caller);
	return number;
}
function span(from, size, caller) {
	try {
		return reach(from[REGION], from[OFFSET], size);
	} catch (error) {
		throw at(caller, error);
	}
}
/** A view of `count` bytes, with no copy. Of C's memory, it is valid only until C frees that. */
function bytes(pointer, count) {
	const size = countOf(count, "bytes()");
	if (pointer === null && size === 0) return /* @__PURE__ */ new Uint8Array(0);
	const place = span(placeOf(pointer, "bytes()"), size, "bytes()");
	return shareBytes(place[REGION], place[OFFSET], size);
}
/** A copy of `count` bytes, which outlives the memory. */
function copyBytes(pointer, count) {
	const size = countOf(count, "copyBytes()");
	if (pointer === null && size === 0) return /* @__PURE__ */ new Uint8Array(0);
	const place = span(placeOf(pointer, "copyBytes()"), size, "copyBytes()");
	return new Uint8Array(place[REGION].view.read(place[OFFSET], place[OFFSET] + size));
}
function text(pointer, count) {
	if (pointer === null) return null;
	const from = placeOf(pointer, "text()");
	const memory = "@memory" in pointer ? pointer["@memory"]() : void 0;
	const element = memory ? typeOf(memory.element, "text()") : from[TARGET];
	if (element && !element.characterSize && element.kind !== "void" && element.id !== "byte") {
		const cure = element.kind === "pointer" ? "this points to a pointer, so pass its .value" : "cast it to c.char first";
		throw at("text()", mismatch("a pointer to characters", pointer, cure));
	}
	const size = element?.characterSize ?? 1;
	if (count === void 0) return readCString(from, size, memory?.length);
	const length = countOf(count, "text()");
	if (memory && length > memory.length) throw new RangeError(`text(): this array has only ${memory.length} characters`);
	const place = span(from, length * size, "text()");
	return readText(place[REGION].view, place[OFFSET], length, size);
}
function arrayAt(pointer, count) {
	const from = asPointer(pointer);
	if (!from) throw at("arrayAt()", mismatch("a pointer or an instance", pointer));
	const type = from[TARGET];
	if (!type.complete) throw at("arrayAt()", incompleteError(type));
	const length = countOf(count, "arrayAt()");
	const size = length * type.size;
	const { [REGION]: region, [OFFSET]: offset } = span(from, size, "arrayAt()");
	const over = (view, start) => StorableArray.over(type, view, start, length);
	if (region.kind === "collected" || size === 0 || !canShare()) return over(region.show(), offset);
	if (region.canBeDisposed) return over(new DataView(shareBytes(region, offset, size).buffer), 0);
	region.view.getUint8(offset);
	const view = viewOfC(region.addressOf(offset), size, isWritable(region));
	return over(new Region(view, "static", 0, size).anchoredTo(region.anchor).show(), 0);
}
export { CppException, addressOf, alloc, arg, arrayAt, bytes, c, cast, constCast, copyBytes, disown, dispose, errno, flags, initialize, keep, offThread, own, pointerAt, raw, same, shutdown, systemError, text };
