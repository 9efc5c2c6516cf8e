// src/core/checks.ts
/** A value as an error message shows it. */
function describe(value) {
	if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
	if (typeof value === "bigint") return `${value}n`;
	if (typeof value === "function") return value.name ? `a function named ${value.name}` : "a function";
	if (Array.isArray(value)) return `an array of ${value.length}`;
	return typeof value === "object" && value !== null ? "an object" : String(value);
}
function nameOf(type) {
	return type.name || "storable";
}
function mismatch(what, expected, value) {
	return /* @__PURE__ */ new TypeError(`${what}: expected ${expected}, got ${describe(value)}`);
}
/** A RangeError for the wrong number, and a TypeError for what is no number at all. */
function badNumber(what, expected, value) {
	const error = mismatch(what, expected, value);
	return typeof value === "number" ? new RangeError(error.message) : error;
}
/** The same complaint, prefixed with the field or element that caused it. */
function located(place, error) {
	for (const Kind of [TypeError, RangeError]) if (error instanceof Kind && error.constructor === Kind) return new Kind(`${place}: ${error.message}`);
	return error;
}
/** Runs one step of a larger read or write, and names its place if it fails. */
function within(place, step) {
	try {
		return step();
	} catch (error) {
		throw located(place, error);
	}
}
function checkCount(what, count, least = 0) {
	if (Number.isSafeInteger(count) && count >= least) return count;
	throw badNumber(what, `an integer of ${least} or more`, count);
}
function checkIndex(index, length, what = "index") {
	if (Number.isInteger(index) && index >= 0 && index < length) return index;
	throw badNumber(what, length > 0 ? `an integer from 0 to ${length - 1}` : "none, as the length is 0", index);
}
function checkAlignment(what, alignment) {
	if (Number.isInteger(Math.log2(checkCount(what, alignment, 1)))) return alignment;
	throw badNumber(what, "a power of two", alignment);
}
function checkStorable(what, type) {
	if (typeof type?.peek !== "function" || typeof type.poke !== "function" || type.size === void 0) throw mismatch(what, "a Storable of fixed size, such as int32", type);
	checkCount(`${what}: size`, type.size);
	checkAlignment(`${what}: alignment`, type.alignment);
}
function checkObject(what, value) {
	if (typeof value !== "object" || value === null) throw mismatch(what, "an object", value);
}
/** A misspelt option would otherwise give another layout in silence. */
function checkOptions(options, known) {
	checkObject("options", options);
	const unknown = Object.keys(options).find((key) => !known.includes(key));
	if (unknown !== void 0) throw mismatch("options", known.join(" or "), unknown);
}
function checkIterable(what, values) {
	if (typeof values?.[Symbol.iterator] === "function") return values;
	throw mismatch(what, "an array or iterable", values);
}
function listOf(what, values) {
	return Array.isArray(values) ? values : [...checkIterable(what, values)];
}
/** By shape and not by class, so that containers from another copy of this package count too. */
function isContiguous(value) {
	return typeof value?.["@memory"] === "function";
}
function checkContiguous(what, value) {
	if (isContiguous(value)) return value;
	throw mismatch(what, "a packed array or vector, such as StorableVector.from makes", value);
}
/** Exactly `count` values. It reads at most one more, so an endless iterable is refused too. */
function takeExactly(what, values, count) {
	let taken = [];
	if (Array.isArray(values)) taken = values;
	else for (const value of checkIterable(what, values)) if (taken.push(value) > count) throw new RangeError(`${what}: expected ${count} values, got more`);
	if (taken.length !== count) throw new RangeError(`${what}: expected ${count} values, got ${taken.length}`);
	return taken;
}
// src/core/bytes.ts
const LITTLE_ENDIAN = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();
/** Marks a view of memory that may be freed, which only the view's own methods may touch. */
const REGION = /* @__PURE__ */ Symbol.for("ffipkg.region");
/** Below this many bytes, a loop is faster than making typed arrays. */
const BULK = 128;
function allocate(size) {
	return new DataView(new ArrayBuffer(size));
}
function viewOf(source) {
	if (typeof source?.getUint8 === "function") return source;
	if (ArrayBuffer.isView(source)) return new DataView(source.buffer, source.byteOffset, source.byteLength);
	if (typeof source?.byteLength === "number") return new DataView(source);
	throw mismatch("source", "a DataView, a typed array or an ArrayBuffer", source);
}
/** Throws unless `size` bytes at `offset` lie inside the view. */
function checkRoom(view, offset, size) {
	if (checkCount("byte offset", offset) + size <= view.byteLength) return;
	throw new RangeError(`${size} bytes at offset ${offset} do not fit in a view of ${view.byteLength} bytes`);
}
/** How many elements of `size` bytes the view holds from `offset` on. */
function countToEnd(view, offset, size) {
	checkRoom(view, offset, 0);
	const bytes = view.byteLength - offset;
	if (bytes % size === 0) return bytes / size;
	throw badNumber("bytes to view", `a multiple of the element size ${size}, or an explicit length`, bytes);
}
/** The same memory as a Uint8Array. */
function bytesOf(view, offset, size) {
	checkRoom(view, offset, size);
	if (view.buffer) return new Uint8Array(view.buffer, view.byteOffset + offset, size);
	throw new TypeError("this memory has no ArrayBuffer to share: use get and set, or copy it first");
}
function allowsTypedArrays(view) {
	return ArrayBuffer.isView(view) && !(REGION in view);
}
/** Copies between stretches that do not overlap. */
function copyBytes(to, at, from, start, size) {
	if (size >= BULK && allowsTypedArrays(to) && allowsTypedArrays(from)) {
		bytesOf(to, at, size).set(bytesOf(from, start, size));
		return;
	}
	let done = 0;
	for (; done + 4 <= size; done += 4) to.setInt32(at + done, from.getInt32(start + done, true), true);
	for (; done < size; done++) to.setUint8(at + done, from.getUint8(start + done));
}
/** A copy of some bytes, in memory of its own. */
function snapshot(view, offset, size) {
	checkRoom(view, offset, size);
	const copy = allocate(size);
	copyBytes(copy, 0, view, offset, size);
	return copy;
}
function zeroBytes(view, offset, size) {
	for (let i = 0; i < size; i++) view.setUint8(offset + i, 0);
}
function sameBytes(a, atA, b, atB, size) {
	for (let i = 0; i < size; i++) if (a.getUint8(atA + i) !== b.getUint8(atB + i)) return false;
	return true;
}
// src/core/traits.ts
const FOREIGN = { plain: false };
const known = /* @__PURE__ */ new WeakMap();
function define(type, traits) {
	known.set(type.peek, {
		poke: type.poke,
		traits
	});
	return type;
}
function traitsOf(type) {
	const entry = known.get(type.peek);
	return entry?.poke === type.poke ? entry.traits : FOREIGN;
}
/** The traits that a value takes from its parts. */
function traitsFrom(parts) {
	return {
		plain: parts.every(({ type }) => traitsOf(type).plain),
		live: parts.some(({ type }) => traitsOf(type).live),
		parts
	};
}
/** The lane of a value whose parts fill all `size` bytes with one kind of scalar. */
function laneFrom(parts, size) {
	const lane = parts[0]?.type.lane;
	const filled = parts.reduce((sum, { type, count = 1 }) => sum + type.size * count, 0);
	return lane && filled === size && parts.every(({ type }) => type.lane === lane) ? { lane } : {};
}
/** An expression that reads any Storable. */
function readSource(code, type, at) {
	return traitsOf(type).read?.(code, at) ?? `${code.bind(type)}.peek(view, ${at})`;
}
/** Defines a scalar whose `poke` cannot fail on a value that `accepts` has passed. */
function defineScalar(type, accepts) {
	return define(type, {
		plain: true,
		write(code, at, value) {
			code.require(`${code.bind(accepts)}(${value})`);
			code.stores.push(`${code.bind(type.poke)}(view, ${at}, ${value});`);
		}
	});
}
// src/core/elements.ts
/** Writes values side by side. A failure names the element, and leaves the earlier ones written. */
function pokeEach(type, view, at, values) {
	let index = 0;
	try {
		for (; index < values.length; index++) type.poke(view, at + index * type.size, values[index]);
	} catch (error) {
		throw located(`element ${index}`, error);
	}
}
const sources = /* @__PURE__ */ new WeakMap();
/** Copies `count` elements into memory that the caller has just allocated. */
function copyElements(type, to, at, from, start, count) {
	if (typeof type === "function") {
		const record = type;
		for (let i = 0; i < count; i++) record.poke(to, at + i * record.size, record.peek(from, start + i * record.size));
		return;
	}
	copyBytes(to, at, from, start, count * type.size);
	if (!traitsOf(type).plain) sources.set(to, (sources.get(to) ?? /* @__PURE__ */ new Set()).add(from));
}
/** Compares two runs field by field: padding does not count, NaN equals NaN, and 0 equals -0. */
function sameElements(type, a, atA, b, atB, count) {
	const { parts } = traitsOf(type);
	for (let i = 0; i < count; i++) {
		const x = atA + i * type.size;
		const y = atB + i * type.size;
		if (!(parts ? parts.every((part) => sameElements(part.type, a, x + part.offset, b, y + part.offset, part.count ?? 1)) : sameBytes(a, x, b, y, type.size) || sameValue(type.peek(a, x), type.peek(b, y)))) return false;
	}
	return true;
}
function sameValue(a, b) {
	return a === b || Object.is(a, b);
}
/** Whether two element types have one layout. They may come from two calls, or two copies of this package. */
function sameLayout(a, b) {
	return a === b || a.name !== void 0 && a.name === b.name && a.size === b.size && a.alignment === b.alignment;
}
function sameContents(a, b) {
	if (a.length !== b.length) return false;
	if (sameLayout(a.element, b.element)) return sameElements(a.element, a.view, a.offset, b.view, b.offset, a.length);
	for (let i = 0; i < a.length; i++) if (!sameValue(elementAt(a, i), elementAt(b, i))) return false;
	return true;
}
function elementAt({ element, view, offset }, index) {
	return element.peek(view, offset + index * element.size);
}
/** How an immutable container reads: a live value is read from a copy, so that it cannot write back. */
function frozenReader(type) {
	const { plain, live } = traitsOf(type);
	if (!plain || !live) return type;
	return {
		...type,
		peek: (view, offset = 0) => type.peek(snapshot(view, offset, type.size), 0)
	};
}
/** An iterator over `itemAt(0)`, `itemAt(1)` and so on. It is several times faster than a generator. */
function iterate(length, itemAt) {
	let index = 0;
	const iterator = Object.create(ITERATOR);
	iterator.next = () => index < length ? {
		done: false,
		value: itemAt(index++)
	} : {
		done: true,
		value: void 0
	};
	return iterator;
}
/** What the language's own iterators inherit from, which brings iterator helpers where the host has them. */
const ITERATOR = /* @__PURE__ */ (() => Object.getPrototypeOf(Object.getPrototypeOf([].values())))();
// src/core/whole.ts
const SCRATCH_SIZE = 8192;
let scratch;
let scratchUsed = 0;
/**
* Runs a write of several steps so that it changes all of its `size` bytes or none.
*
* A plain value is put together aside, so it may be made from live views of its own destination.
* Any other is written in place and undone on failure, as its `poke` may care which view it is given.
*/
function writeWhole(view, offset, size, plain, write, value) {
	checkRoom(view, offset, size);
	scratch ??= allocate(SCRATCH_SIZE);
	const mark = scratchUsed;
	const fits = mark + size <= SCRATCH_SIZE;
	const aside = fits ? scratch : allocate(size);
	const at = fits ? mark : 0;
	copyBytes(aside, at, view, offset, size);
	if (fits) scratchUsed += size;
	try {
		if (plain) {
			write(aside, at, value);
			copyBytes(view, offset, aside, at, size);
		} else write(view, offset, value);
	} catch (error) {
		if (!plain) copyBytes(view, offset, aside, at, size);
		throw error;
	} finally {
		scratchUsed = mark;
	}
}
// src/core/print.ts
/** The key under which Node's `console.log` looks for an object's own way of printing. */
const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
/** A list for Node to print. Only the elements that it will show are read. */
function preview(length, get, options) {
	const shown = Math.min(length, (options.maxArrayLength ?? length) + 1);
	const list = Array.from({ length: shown }, (_, index) => get(index));
	list.length = length;
	return list;
}
/** A value as `toString` shows it: like `String`, but with the contents of arrays and plain objects. */
function show(value) {
	if (typeof value === "string") return JSON.stringify(value);
	if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
	if (typeof value !== "object" || value === null) return String(value);
	if (value.toString && value.toString !== Object.prototype.toString) return String(value);
	const fields = [];
	for (const key in value) fields.push(`${key}: ${show(value[key])}`);
	return `{ ${fields.join(", ")} }`;
}
// src/containers/typed.ts
const CLASSES = {
	int8: Int8Array,
	uint8: Uint8Array,
	int16: Int16Array,
	uint16: Uint16Array,
	int32: Int32Array,
	uint32: Uint32Array,
	int64: BigInt64Array,
	uint64: BigUint64Array,
	float32: Float32Array,
	float64: Float64Array
};
/** The same memory as a typed array of the elements' lane, which must be `expected` if that is given. */
function typedArrayOver(memory, expected) {
	const { element, view, offset, length } = memory;
	const name = nameOf(element);
	if (!element.lane) throw new TypeError(`${name} has no typed array, as it is not one native-endian scalar throughout: use bytes`);
	const Class = CLASSES[element.lane];
	if (expected && expected.name !== Class.name) throw new TypeError(`the typed array of ${name} is ${Class.name}, not ${expected.name}`);
	const { buffer, byteOffset, byteLength } = bytesOf(view, offset, length * element.size);
	const width = Class.BYTES_PER_ELEMENT;
	if (byteOffset % width !== 0) throw new RangeError(`misaligned: a ${Class.name} must start at a multiple of ${width} bytes, and this array starts at byte ${byteOffset} of its buffer, ${byteOffset % width} past one. Copy it, or use get and set`);
	return new Class(buffer, byteOffset, byteLength / width);
}
/** Whether a typed array over this memory may stand in for the element's `peek`. */
function readsAsTypedArray(element, view, offset) {
	if (!traitsOf(element).typed || !element.lane || !allowsTypedArrays(view)) return false;
	return (view.byteOffset + offset) % element.size === 0;
}
// src/scalars/range.ts
/** The values of an integer of some width. */
var IntegerRange = class {
	name;
	width;
	signed;
	start;
	end;
	constructor(name, width, signed) {
		this.name = name;
		this.width = width;
		this.signed = signed;
		this.end = 2 ** (signed ? width - 1 : width);
		this.start = signed ? -this.end : 0;
	}
	has(value) {
		if (typeof value === "number") return Number.isInteger(value) && value >= this.start && value < this.end;
		if (typeof value !== "bigint") return false;
		if (this.width === 64) return value === (this.signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
		return value >= this.start && value < this.end;
	}
	check(value) {
		if (this.has(value)) return value;
		if (typeof value !== "number" && typeof value !== "bigint") throw mismatch(this.name, "a number or a bigint", value);
		const range = `${BigInt(this.start)} to ${BigInt(this.end) - 1n}`;
		throw new RangeError(`${this.name}: expected an integer from ${range}, got ${describe(value)}`);
	}
	/** For a width of at most 53 bits. */
	toNumber(value) {
		const checked = this.check(value);
		return typeof checked === "number" ? checked : Number(checked);
	}
};
/** A number where that is exact, so that `===` works on every integer. */
function narrow(value) {
	return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}
// src/scalars/bits.ts
/**
* A bitfield `bitOffset` bits after the offset given to `peek` and `poke`, lowest bit first.
* It touches only the bytes that it covers, and `size` reaches to the last of them.
*/
function bitsAt(bitOffset, width, signed) {
	checkCount("bit offset", bitOffset);
	if (checkCount("bit width", width, 1) > 128) throw badNumber("bit width", "at most 128", width);
	const range = new IntegerRange(`${signed ? "int" : "uint"}:${width}`, width, signed);
	const first = Math.floor(bitOffset / 8);
	const shift = bitOffset % 8;
	const count = Math.ceil((shift + width) / 8);
	const access = (count <= 4 ? inWord : inBigInt)(first, count, shift, range);
	return defineScalar({
		name: range.name,
		size: first + count,
		alignment: 1,
		...access
	}, (n) => range.has(n));
}
function inWord(first, count, shift, range) {
	const { signed } = range;
	const spare = 32 - range.width;
	const mask = -1 >>> spare << shift;
	const load = (view, at) => {
		let word = view.getUint8(at + first);
		for (let i = 1; i < count; i++) word |= view.getUint8(at + first + i) << 8 * i;
		return word;
	};
	return {
		peek(view, at = 0) {
			const top = load(view, at) << spare - shift;
			return signed ? top >> spare : top >>> spare;
		},
		poke(view, at, value) {
			const word = range.toNumber(value) << shift & mask | load(view, at) & ~mask;
			for (let i = 0; i < count; i++) view.setUint8(at + first + i, word >> 8 * i & 255);
		}
	};
}
function inBigInt(first, count, shift, range) {
	const { signed, width } = range;
	const low = BigInt(shift);
	const mask = BigInt.asUintN(width, -1n) << low;
	const load = (view, at) => {
		let word = 0n;
		for (let i = count - 1; i >= 0; i--) word = word << 8n | BigInt(view.getUint8(at + first + i));
		return word;
	};
	return {
		peek(view, at = 0) {
			const bits = load(view, at) >> low;
			return narrow(signed ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits));
		},
		poke(view, at, value) {
			let word = BigInt(range.check(value)) << low & mask | load(view, at) & ~mask;
			for (let i = 0; i < count; i++, word >>= 8n) view.setUint8(at + first + i, Number(word & 255n));
		}
	};
}
// src/core/compile.ts
let compiled = 0;
let forbidden = false;
/**
* Runs `body` as a strict function with `bindings` in scope, and returns its result.
* Returns undefined where code generation from strings is forbidden.
*/
function compile(bindings, body) {
	if (forbidden) return void 0;
	const source = `'use strict'; const { ${Object.keys(bindings)} } = arguments[0];\n${body}\n// ${compiled++}`;
	let run;
	try {
		run = new Function(source);
	} catch (error) {
		if (error instanceof SyntaxError) throw error;
		forbidden = true;
		return;
	}
	return run(bindings);
}
/**
* Straight-line code being put together. It reads and writes a DataView named `view`.
* A write has two phases, so that nothing is stored until every value has passed its guard.
*/
var Code = class {
	bindings = {};
	stores = [];
	guards = [];
	names = 0;
	/** A name by which the code can refer to `value`. */
	bind(value) {
		const name = `bound${this.names++}`;
		this.bindings[name] = value;
		return name;
	}
	/** Evaluates an expression once, ahead of the stores, and names the result. */
	local(expression) {
		const name = `local${this.names++}`;
		this.guards.push(`const ${name} = ${expression};`);
		return name;
	}
	require(condition) {
		this.guards.push(`if (!(${condition})) break guarded;`);
	}
	/** A statement that stores and returns if every guard holds, and otherwise falls through. */
	guardedWrite() {
		return `guarded: {\n${this.guards.join("\n")}\n${this.stores.join("\n")}\nreturn;\n}`;
	}
};
export { Code, INSPECT, IntegerRange, LITTLE_ENDIAN, allocate, badNumber, bitsAt, bytesOf, checkAlignment, checkContiguous, checkCount, checkIndex, checkIterable, checkObject, checkOptions, checkRoom, checkStorable, compile, copyBytes, copyElements, countToEnd, define, defineScalar, describe, elementAt, frozenReader, isContiguous, iterate, laneFrom, listOf, located, mismatch, nameOf, narrow, pokeEach, preview, readSource, readsAsTypedArray, sameContents, sameElements, show, snapshot, takeExactly, traitsFrom, traitsOf, typedArrayOver, viewOf, within, writeWhole, zeroBytes };
