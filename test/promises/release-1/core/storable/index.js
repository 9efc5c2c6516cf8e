import { Code, INSPECT, IntegerRange, LITTLE_ENDIAN, allocate, badNumber, bitsAt, bytesOf, checkAlignment, checkContiguous, checkCount, checkIndex, checkIterable, checkObject, checkOptions, checkRoom, checkStorable, compile, copyBytes, copyElements, countToEnd, define, defineScalar, describe, frozenReader, isContiguous, iterate, laneFrom, listOf, located, mismatch, nameOf, narrow, pokeEach, preview, readSource, sameContents, sameElements, show, snapshot, takeExactly, traitsFrom, traitsOf, typedArrayOver, viewOf, within, writeWhole, zeroBytes } from "./shared-parts.js";
// src/containers/field.ts
/** Reads and writes one field, given the offset of its element. */
function fieldOf(element, key) {
	const composite = element;
	if (typeof composite.field === "function") return composite.field(key);
	if (typeof element !== "function") throw new TypeError(`${nameOf(element)} has no fields: use get and set`);
	const instance = (view, offset) => {
		const live = element.peek(view, offset);
		if (key in live) return live;
		throw mismatch("field", `a field of ${nameOf(element)}`, key);
	};
	const { size, alignment } = element;
	return {
		size,
		alignment,
		peek: (view, offset) => instance(view, offset)[key],
		poke(view, offset, value) {
			instance(view, offset)[key] = value;
		}
	};
}
// src/containers/readonly-array.ts
/** An argument of `slice`, as arrays take it: counted from the end if negative, and clamped. */
function position(index, length) {
	const whole = Math.trunc(index) || 0;
	return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}
/** What a `StorableArray` and a `StorableVector` share: everything that only reads. */
var ReadonlyStorableArray = class {
	/** @internal */
	constructor(element, view, offset, length, writable) {
		this.element = element;
		this.length = length;
		this.view = view;
		this.offset = offset;
		this.writable = writable;
		this.reader = writable ? element : frozenReader(element);
	}
	"@memory"() {
		const { element, view, offset, length, writable } = this;
		return {
			element,
			view,
			offset,
			length,
			writable
		};
	}
	get byteLength() {
		return this.length * this.element.size;
	}
	/** The elements' bytes: the memory itself if the container is mutable, and a copy if it is not. */
	get bytes() {
		const { view, offset, byteLength } = this;
		return this.writable ? bytesOf(view, offset, byteLength) : new Uint8Array(snapshot(view, offset, byteLength).buffer);
	}
	/** @internal */
	offsetAt(index) {
		return this.offset + checkIndex(index, this.length) * this.element.size;
	}
	/** The element at `index`. A bad index throws. */
	get(index) {
		return this.reader.peek(this.view, this.offsetAt(index));
	}
	/** Reads one field of an element, and nothing else. */
	getField(index, key) {
		const field = fieldOf(this.element, key);
		return (this.writable ? field : frozenReader(field)).peek(this.view, this.offsetAt(index));
	}
	/** As `Array.prototype.at`: it counts from the end if negative, and gives undefined outside. */
	at(index) {
		const whole = Math.trunc(index) || 0;
		const from = whole < 0 ? whole + this.length : whole;
		return from >= 0 && from < this.length ? this.get(from) : void 0;
	}
	[Symbol.iterator]() {
		return iterate(this.length, (index) => this.get(index));
	}
	entries() {
		return iterate(this.length, (index) => [index, this.get(index)]);
	}
	forEach(visit) {
		for (let i = 0; i < this.length; i++) visit(this.get(i), i);
	}
	reduce(step, ...initial) {
		return fold(this, step, initial, 0, 1);
	}
	reduceRight(step, ...initial) {
		return fold(this, step, initial, this.length - 1, -1);
	}
	findIndex(test) {
		for (let i = 0; i < this.length; i++) if (test(this.get(i), i)) return i;
		return -1;
	}
	findLastIndex(test) {
		for (let i = this.length - 1; i >= 0; i--) if (test(this.get(i), i)) return i;
		return -1;
	}
	find(test) {
		const index = this.findIndex(test);
		return index < 0 ? void 0 : this.get(index);
	}
	findLast(test) {
		const index = this.findLastIndex(test);
		return index < 0 ? void 0 : this.get(index);
	}
	some(test) {
		return this.findIndex(test) >= 0;
	}
	every(test) {
		return !this.some((value, index) => !test(value, index));
	}
	/** The first element that equals `value` as it would be stored, so records are found by content. Else -1. */
	indexOf(value, from = 0) {
		const { element, view, length } = this;
		const wanted = allocate(element.size);
		try {
			element.poke(wanted, 0, value);
		} catch (error) {
			if (error instanceof RangeError) return -1;
			throw error;
		}
		for (let i = position(from, length); i < length; i++) if (sameElements(element, wanted, 0, view, this.offsetAt(i), 1)) return i;
		return -1;
	}
	includes(value, from = 0) {
		return this.indexOf(value, from) >= 0;
	}
	/** Binary search: the first index that fails `test`, given that all which pass come before all which fail. */
	partitionPoint(test) {
		let low = 0;
		let high = this.length;
		while (low < high) {
			const middle = Math.floor((low + high) / 2);
			if (test(this.get(middle))) low = middle + 1;
			else high = middle;
		}
		return low;
	}
	/** Compares field by field: padding does not count, and NaN equals NaN. */
	equals(other) {
		return isContiguous(other) && sameContents(this["@memory"](), other["@memory"]());
	}
	toArray() {
		return Array.from({ length: this.length }, (_, index) => this.get(index));
	}
	toJSON() {
		return this.toArray();
	}
	toString() {
		return show(this.toArray());
	}
	/** @internal */
	[INSPECT](depth, options, inspect) {
		const list = preview(this.length, (index) => this.get(index), options);
		return `${this[Symbol.toStringTag]}<${nameOf(this.element)}>(${this.length}) ${inspect(list, {
			...options,
			depth
		})}`;
	}
};
function fold(list, step, initial, first, direction) {
	const seeded = initial.length > 0;
	if (!seeded && list.length === 0) throw new TypeError("reducing no elements needs an initial value");
	let total = seeded ? initial[0] : list.get(first);
	for (let i = seeded ? first : first + direction; i >= 0 && i < list.length; i += direction) total = step(total, list.get(i), i);
	return total;
}
// src/containers/array.ts
/** A mutable array whose elements lie side by side, as in C. */
var StorableArray = class StorableArray extends ReadonlyStorableArray {
	constructor(element, view, offset, length) {
		super(element, view, offset, length, true);
	}
	/** `length` elements in new, zeroed memory. */
	static of(element, length) {
		checkStorable("element", element);
		return new StorableArray(element, allocate(checkCount("length", length) * element.size), 0, length);
	}
	/** The values, in new memory. */
	static from(element, values) {
		const list = listOf("values", values);
		const array = StorableArray.of(element, list.length);
		pokeEach(element, array.view, 0, list);
		return array;
	}
	/** An array over existing memory, with no copy. By default it reaches to the end of `source`. */
	static over(element, source, byteOffset = 0, length) {
		checkStorable("element", element);
		const view = viewOf(source);
		const count = length === void 0 ? countToEnd(view, byteOffset, element.size) : checkCount("length", length);
		checkRoom(view, byteOffset, count * element.size);
		return new StorableArray(element, view, byteOffset, count);
	}
	get [Symbol.toStringTag]() {
		return "StorableArray";
	}
	/** Writes the element at `index`. A bad index or value throws, and writes nothing. */
	set(index, value) {
		this.element.poke(this.view, this.offsetAt(index), value);
	}
	/** Writes one field of an element, and nothing else. */
	setField(index, key, value) {
		fieldOf(this.element, key).poke(this.view, this.offsetAt(index), value);
	}
	/** Writes the values from `start` on: all of them, or none. */
	setAll(values, start = 0) {
		const { element, length } = this;
		const list = listOf("values", values);
		if (checkCount("start", start) + list.length > length) throw new RangeError(`${list.length} values from index ${start} do not fit in a length of ${length}`);
		const write = (view, at) => pokeEach(element, view, at, list);
		const at = this.offset + start * element.size;
		writeWhole(this.view, at, list.length * element.size, traitsOf(element).plain, write, void 0);
	}
	fill(value, start = 0, end = this.length) {
		for (let i = position(start, this.length), stop = position(end, this.length); i < stop; i++) this.set(i, value);
		return this;
	}
	/** A part of this array that shares its memory. */
	subarray(start = 0, end = this.length) {
		const first = position(start, this.length);
		const length = Math.max(position(end, this.length) - first, 0);
		return new StorableArray(this.element, this.view, this.offset + first * this.element.size, length);
	}
	/** A copy of a part of this array. */
	slice(start, end) {
		const { element, view, offset, length } = this.subarray(start, end);
		const copy = StorableArray.of(element, length);
		copyElements(element, copy.view, 0, view, offset, length);
		return copy;
	}
	/** The same memory as a typed array. Name the class that you expect, to have it checked and typed. */
	typedArray(expected) {
		return typedArrayOver(this["@memory"](), expected);
	}
};
// src/containers/packer.ts
/** Memory that grows as elements are added at its end. What is already there never changes. */
var Packer = class {
	element;
	capacity;
	length = 0;
	view;
	constructor(element, capacity = 0) {
		this.element = element;
		this.capacity = capacity;
		checkStorable("element", element);
		this.view = allocate(capacity * element.size);
	}
	push(value) {
		this.reserve(1);
		this.element.poke(this.view, this.length * this.element.size, value);
		this.length++;
	}
	/** Adds stored elements of this type as they are, with no conversion. */
	copy({ view, offset }, first, count) {
		const { size } = this.element;
		this.reserve(count);
		copyElements(this.element, this.view, this.length * size, view, offset + first * size, count);
		this.length += count;
	}
	/** Gives back the spare room. */
	trim() {
		if (this.length < this.capacity) this.resize(this.length);
	}
	reserve(count) {
		if (this.length + count > this.capacity) this.resize(Math.max(this.length + count, this.capacity * 2, 8));
	}
	resize(capacity) {
		const view = allocate(capacity * this.element.size);
		copyElements(this.element, view, 0, this.view, 0, this.length);
		this.view = view;
		this.capacity = capacity;
	}
};
// src/containers/steps.ts
function* unfolding(seed, step) {
	for (let next = step(seed); next; next = step(next[1])) yield next[0];
}
function* mapping(values, convert) {
	let index = 0;
	for (const value of values) yield convert(value, index++);
}
function* filtering(values, test) {
	let index = 0;
	for (const value of values) if (test(value, index++)) yield value;
}
function* flattening(lists) {
	for (const list of lists) yield* list;
}
/** The running total after each value. */
function scanning(values, step, initial) {
	let total = initial;
	return mapping(values, (value) => {
		total = step(total, value);
		return total;
	});
}
/** It asks for no value beyond the last one that it gives. */
function* taking(values, count) {
	let left = count;
	if (left === 0) return;
	for (const value of values) {
		yield value;
		if (--left === 0) return;
	}
}
function* takingWhile(values, test) {
	let index = 0;
	for (const value of values) {
		if (!test(value, index++)) return;
		yield value;
	}
}
function droppingWhile(values, test) {
	let dropping = true;
	return filtering(values, (value, index) => {
		dropping &&= Boolean(test(value, index));
		return !dropping;
	});
}
/** It ends with the shorter side, and closes the other. */
function* zipping(left, right, join) {
	const others = right[Symbol.iterator]();
	try {
		for (const value of left) {
			const other = others.next();
			if (other.done) return;
			yield join(value, other.value);
		}
	} finally {
		others.return?.();
	}
}
// src/containers/vector.ts
/** An immutable, packed list. An operation that changes the element type takes the new Storable first. */
var StorableVector = class StorableVector extends ReadonlyStorableArray {
	constructor(element, view, offset, length) {
		super(element, view, offset, length, false);
	}
	/** The values, packed as they come. */
	static from(element, values) {
		const packer = new Packer(element, Array.isArray(values) ? values.length : 0);
		for (const value of checkIterable("values", values)) packer.push(value);
		return StorableVector.packed(packer);
	}
	static generate(element, length, valueAt) {
		return StorableVector.create(element, length, (array) => {
			for (let i = 0; i < length; i++) array.set(i, valueAt(i));
		});
	}
	/** Calls `step` on a seed for a value and the next seed, until it returns nothing. */
	static unfold(element, seed, step) {
		return StorableVector.from(element, unfolding(seed, step));
	}
	/** Lends zeroed memory to `fill`, which may pass it to C, and keeps it with no copy. `fill` must not keep it. */
	static create(element, length, fill) {
		const array = StorableArray.of(element, length);
		fill(array);
		return new StorableVector(element, array.view, 0, length);
	}
	/** A vector over existing memory, with no copy. It is immutable only if nothing else writes there. */
	static over(element, source, byteOffset, length) {
		const array = StorableArray.over(element, source, byteOffset, length);
		return new StorableVector(element, array.view, array.offset, array.length);
	}
	/** A copy of any contiguous container, byte for byte. */
	static copyOf(source) {
		return StorableVector.joined(checkContiguous("copyOf", source).element, [source]);
	}
	/** @internal */
	static packed(packer) {
		packer.trim();
		return new StorableVector(packer.element, packer.view, 0, packer.length);
	}
	/** @internal Elements of another type are converted by reading and writing them. */
	static joined(element, parts) {
		const runs = parts.map((part) => checkContiguous("concat", part)["@memory"]());
		const packer = new Packer(element, runs.reduce((sum, run) => sum + run.length, 0));
		for (const run of runs) if (run.element === element) packer.copy(run, 0, run.length);
		else for (const value of StorableVector.over(run.element, run.view, run.offset, run.length)) packer.push(value);
		return StorableVector.packed(packer);
	}
	get [Symbol.toStringTag]() {
		return "StorableVector";
	}
	/** A part of this vector, with no copy. */
	slice(start = 0, end = this.length) {
		const first = position(start, this.length);
		const length = Math.max(position(end, this.length) - first, 0);
		return new StorableVector(this.element, this.view, this.offset + first * this.element.size, length);
	}
	/** The leading elements that pass `test`, and the rest, with no copy. */
	span(test) {
		const failing = this.findIndex((value, index) => !test(value, index));
		const cut = failing < 0 ? this.length : failing;
		return [this.slice(0, cut), this.slice(cut)];
	}
	/** Slices of `size` elements each, but for the last, with no copy. */
	chunks(size) {
		const length = Math.ceil(this.length / checkCount("chunk size", size, 1));
		return Array.from({ length }, (_, i) => this.slice(i * size, (i + 1) * size));
	}
	concat(...others) {
		return StorableVector.joined(this.element, [this, ...others]);
	}
	map(element, convert) {
		return StorableVector.generate(element, this.length, (i) => convert(this.get(i), i));
	}
	flatMap(element, expand) {
		return StorableVector.from(element, flattening(mapping(this, expand)));
	}
	filter(test) {
		const packer = new Packer(this.element);
		for (let i = 0; i < this.length; i++) if (test(this.get(i), i)) packer.copy(this, i, 1);
		return StorableVector.packed(packer);
	}
	/** The running total after each element: as long as this vector, and without `initial`. */
	scan(element, step, initial) {
		return StorableVector.from(element, scanning(this, step, initial));
	}
	/** As `scan`, from the last element to the first: element `i` is the total of those from `i` on. */
	scanRight(element, step, initial) {
		return StorableVector.create(element, this.length, (totals) => {
			this.reduceRight((total, value, index) => {
				const next = step(total, value);
				totals.set(index, next);
				return next;
			}, initial);
		});
	}
	/** Joins elements at equal indices, as far as the shorter side goes. */
	zip(element, other, join) {
		return StorableVector.from(element, zipping(this, other, join));
	}
	/** A copy with one element changed. A negative index counts from the end. */
	with(index, value) {
		const copy = StorableVector.copyOf(this);
		const at = checkIndex(index < 0 && index >= -this.length ? index + this.length : index, this.length);
		this.element.poke(copy.view, copy.offsetAt(at), value);
		return copy;
	}
	toReversed() {
		return this.picked((index) => this.length - 1 - index);
	}
	/** A stable sort. With no `compare`, elements go by `<`, so numbers go by size; NaN comes last. */
	toSorted(compare = ascending) {
		const values = this.toArray();
		const order = values.map((_, index) => index).sort((a, b) => compare(values[a], values[b]));
		return this.picked((index) => order[index]);
	}
	/** A mutable copy. */
	toStorableArray() {
		return StorableArray.over(this.element, this.view, this.offset, this.length).slice();
	}
	/** @internal */
	picked(sourceOf) {
		const packer = new Packer(this.element, this.length);
		for (let i = 0; i < this.length; i++) packer.copy(this, sourceOf(i), 1);
		return StorableVector.packed(packer);
	}
};
function ascending(a, b) {
	return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
// src/containers/builder.ts
/** A packed list that grows at its end, and freezes into a `StorableVector`. */
var StorableVectorBuilder = class {
	/** @internal */
	packer;
	/** With the right `capacity`, neither growing nor freezing copies anything. */
	constructor(element, capacity = 0) {
		this.packer = new Packer(element, checkCount("capacity", capacity));
	}
	get length() {
		return this.packer.length;
	}
	/** Adds all the values or none, and returns the new length. */
	push(...values) {
		return this.append(values).length;
	}
	/** Adds all the values or none. */
	append(values) {
		const { packer } = this;
		const { length } = packer;
		try {
			for (const value of checkIterable("values", values)) packer.push(value);
		} catch (error) {
			packer.length = length;
			throw error;
		}
		return this;
	}
	/** The elements so far. The builder can go on, and the vector stays as it is. */
	freeze() {
		return StorableVector.packed(this.packer);
	}
};
// src/containers/chunk-list.ts
/**
* A list that pulls each item from an iterator once, when it is first needed. Each link points only
* forwards, so what a reader has passed can be collected unless someone holds an earlier link.
*/
var ChunkList = class ChunkList {
	source;
	outcome;
	constructor(source) {
		this.source = source;
	}
	/** Remembers a failure too: a generator that threw would afterwards seem merely to have ended. */
	force() {
		if (!this.outcome) try {
			const next = this.source.next();
			this.outcome = next.done ? {} : { link: {
				item: next.value,
				rest: new ChunkList(this.source)
			} };
		} catch (error) {
			this.outcome = { error };
		}
		if ("error" in this.outcome) throw this.outcome.error;
		return this.outcome.link;
	}
};
/** No generator, since one would hold on to its argument, and with it the whole list. */
function walk(list) {
	let cursor = list;
	return {
		next() {
			const link = cursor.force();
			if (!link) return {
				done: true,
				value: void 0
			};
			cursor = link.rest;
			return {
				done: false,
				value: link.item
			};
		},
		[Symbol.iterator]() {
			return this;
		}
	};
}
// src/containers/lazy.ts
const CHUNK_SIZE = 1024;
/**
* An immutable list of packed chunks, possibly endless. Each chunk is computed once, when it is first
* needed. For searches and folds, which need no chunks, pass it to `Pipeline.from`.
*/
var LazyStorableVector = class LazyStorableVector {
	element;
	/** @internal */
	list;
	constructor(element, chunks) {
		checkStorable("element", element);
		this.element = element;
		this.list = new ChunkList(filtering(chunks, (chunk) => chunk.length > 0));
	}
	/** Reads `values` once, `chunkSize` at a time. */
	static from(element, values, chunkSize = CHUNK_SIZE) {
		checkCount("chunk size", chunkSize, 1);
		return new LazyStorableVector(element, packing(element, checkIterable("values", values), chunkSize));
	}
	/** Takes each vector as a chunk, with no copy. */
	static fromChunks(element, chunks) {
		return new LazyStorableVector(element, mapping(checkIterable("chunks", chunks), vectorOf));
	}
	/** Calls `step` on a seed for a value and the next seed, until it returns nothing, if it ever does. */
	static unfold(element, seed, step, chunkSize) {
		return LazyStorableVector.from(element, unfolding(seed, step), chunkSize);
	}
	/** The chunks, none of them empty. Each passes to C with no copy. */
	chunks() {
		return walk(this.list);
	}
	[Symbol.iterator]() {
		return flattening(this.chunks());
	}
	/** The element at `index`, found by walking the chunks. A bad index throws. */
	get(index) {
		let left = checkCount("index", index);
		for (const chunk of this.chunks()) {
			if (left < chunk.length) return chunk.get(left);
			left -= chunk.length;
		}
		throw new RangeError(`index: expected an integer below the length ${index - left}, got ${index}`);
	}
	map(element, convert) {
		let index = 0;
		const chunks = mapping(this.chunks(), (chunk) => chunk.map(element, (value) => convert(value, index++)));
		return new LazyStorableVector(element, chunks);
	}
	filter(test) {
		let index = 0;
		return this.of(mapping(this.chunks(), (chunk) => chunk.filter((value) => test(value, index++))));
	}
	/** The running total after each element. */
	scan(element, step, initial) {
		let total = initial;
		return this.map(element, (value) => {
			total = step(total, value);
			return total;
		});
	}
	/** Joins elements at equal indices, as far as the shorter side goes. */
	zip(element, other, join) {
		const others = checkIterable("other", other)[Symbol.iterator]();
		const unclosed = { [Symbol.iterator]: () => ({ next: () => others.next() }) };
		return new LazyStorableVector(element, untilShort(this.chunks(), (chunk) => chunk.zip(element, unclosed, join)));
	}
	take(count) {
		return this.of(leading(this.chunks(), checkCount("count", count)));
	}
	drop(count) {
		let left = checkCount("count", count);
		return this.of(mapping(this.chunks(), (chunk) => {
			const rest = chunk.slice(left);
			left -= chunk.length - rest.length;
			return rest;
		}));
	}
	takeWhile(test) {
		let index = 0;
		return this.of(untilShort(this.chunks(), (chunk) => chunk.span((value) => test(value, index++))[0]));
	}
	dropWhile(test) {
		let index = 0;
		let dropping = true;
		return this.of(mapping(this.chunks(), (chunk) => {
			const rest = dropping ? chunk.span((value) => test(value, index++))[1] : chunk;
			dropping &&= rest.length === 0;
			return rest;
		}));
	}
	concat(...others) {
		const parts = others.map((part) => isLazy(part) ? part.chunks() : [vectorOf(part)]);
		return this.of(flattening([this.chunks(), ...parts]));
	}
	/** All the elements in one vector. Like `toArray`, it never returns from an endless one: `take` first. */
	toVector() {
		return StorableVector.joined(this.element, [...this.chunks()]);
	}
	toArray() {
		return [...this];
	}
	/** @internal */
	of(chunks) {
		return new LazyStorableVector(this.element, chunks);
	}
	/** @internal Printing computes nothing. */
	[INSPECT]() {
		return `LazyStorableVector<${nameOf(this.element)}>`;
	}
};
/** By shape and not by class, so that one from another copy of this package counts too. */
function isLazy(part) {
	return typeof part?.toVector === "function" && "chunks" in part;
}
function vectorOf(chunk) {
	if (chunk?.[Symbol.toStringTag] === "StorableVector") return chunk;
	throw mismatch("chunk", "a StorableVector", chunk);
}
function* packing(element, values, size) {
	let packer = new Packer(element);
	for (const value of values) {
		packer.push(value);
		if (packer.length < size) continue;
		yield StorableVector.packed(packer);
		packer = new Packer(element, size);
	}
	yield StorableVector.packed(packer);
}
/** Converts chunks up to and including the first that comes out shorter than it went in. */
function* untilShort(chunks, convert) {
	for (const chunk of chunks) {
		const converted = convert(chunk);
		yield converted;
		if (converted.length < chunk.length) return;
	}
}
/** It forces no chunk beyond the one that completes `count`. */
function* leading(chunks, count) {
	let left = count;
	if (left === 0) return;
	for (const chunk of chunks) {
		yield chunk.slice(0, left);
		left -= chunk.length;
		if (left <= 0) return;
	}
}
// src/containers/pipeline.ts
/**
* A chain of list operations over any iterable. Each value goes through the whole chain before the
* next is read, so nothing is stored on the way. It runs anew each time that it is iterated.
*/
var Pipeline = class Pipeline {
	/** @internal */
	start;
	constructor(start) {
		this.start = start;
	}
	static from(values) {
		checkIterable("values", values);
		return new Pipeline(() => values);
	}
	/** Calls `step` on a seed for a value and the next seed, until it returns nothing, if it ever does. */
	static unfold(seed, step) {
		return new Pipeline(() => unfolding(seed, step));
	}
	[Symbol.iterator]() {
		return this.start()[Symbol.iterator]();
	}
	map(convert) {
		return new Pipeline(() => mapping(this, convert));
	}
	flatMap(expand) {
		return new Pipeline(() => flattening(mapping(this, expand)));
	}
	filter(test) {
		return new Pipeline(() => filtering(this, test));
	}
	/** The running total after each value. */
	scan(step, initial) {
		return new Pipeline(() => scanning(this, step, initial));
	}
	/** Joins values at equal positions, as far as the shorter side goes. */
	zip(other, join) {
		return new Pipeline(() => zipping(this, other, join));
	}
	concat(...others) {
		return new Pipeline(() => flattening([this, ...others]));
	}
	take(count) {
		checkCount("count", count);
		return new Pipeline(() => taking(this, count));
	}
	drop(count) {
		checkCount("count", count);
		return this.filter((_, index) => index >= count);
	}
	takeWhile(test) {
		return new Pipeline(() => takingWhile(this, test));
	}
	dropWhile(test) {
		return new Pipeline(() => droppingWhile(this, test));
	}
	reduce(step, ...totals) {
		this.forEach((value, index) => {
			totals[0] = totals.length > 0 ? step(totals[0], value, index) : value;
		});
		if (totals.length === 0) throw new TypeError("reducing no elements needs an initial value");
		return totals[0];
	}
	forEach(visit) {
		let index = 0;
		for (const value of this) visit(value, index++);
	}
	find(test) {
		const [found] = this.filter(test);
		return found;
	}
	some(test) {
		return this.filter(test).take(1).toArray().length > 0;
	}
	every(test) {
		return !this.some((value, index) => !test(value, index));
	}
	toArray() {
		return [...this];
	}
	toVector(element) {
		return StorableVector.from(element, this);
	}
};
// src/records/convert.ts
/** Lifts a Storable through two conversions: for branded types, dates, units and the like. */
function wrap(type, fromStored, toStored) {
	checkStorable("wrap", type);
	const parts = [{
		type,
		offset: 0
	}];
	const { write } = traitsOf(type);
	const wrapped = {
		name: `wrap(${nameOf(type)})`,
		size: type.size,
		alignment: type.alignment,
		...laneFrom(parts, type.size),
		peek: (view, offset = 0) => fromStored(type.peek(view, offset)),
		poke: (view, offset, value) => type.poke(view, offset, toStored(value))
	};
	return define(wrapped, {
		...traitsFrom(parts),
		read: (code, at) => `${code.bind(fromStored)}(${readSource(code, type, at)})`,
		write: write && ((code, at, value) => write(code, at, code.local(`${code.bind(toStored)}(${value})`)))
	});
}
/** An integer that reads and writes as the name of one of `members`. Of two names for a value, the first is read. */
function enumeration(type, members) {
	const values = new Map(Object.entries(members));
	const names = new Map([...values].reverse().map(([name, value]) => [BigInt(value), name]));
	const choices = `one of ${[...values.keys()].map(describe).join(", ")}`;
	return wrap(type, (stored) => {
		const name = names.get(BigInt(stored));
		if (name === void 0) throw new RangeError(`enumeration: ${stored} is not the value of ${choices}`);
		return name;
	}, (name) => {
		if (!values.has(name)) throw mismatch("enumeration", choices, name);
		return values.get(name);
	});
}
/** Memory that is written as one type and read as another, like the argument of an `ioctl`. */
function asymmetric(types) {
	const { read, write } = types;
	checkStorable("asymmetric: read", read);
	checkStorable("asymmetric: write", write);
	const alignment = Math.max(read.alignment, write.alignment);
	const type = {
		name: `asymmetric(${nameOf(write)}, ${nameOf(read)})`,
		size: Math.ceil(Math.max(read.size, write.size) / alignment) * alignment,
		alignment,
		peek: (view, offset = 0) => read.peek(view, offset),
		poke: (view, offset, value) => write.poke(view, offset, value)
	};
	return define(type, traitsFrom([read, write].map((part) => ({
		type: part,
		offset: 0
	}))));
}
// src/scalars/machine.ts
function isLittle(order) {
	return order === "" ? LITTLE_ENDIAN : order === "le";
}
/** The members that describe a scalar of `size` bytes. */
function header(base, order, size, lane) {
	const native = isLittle(order) === LITTLE_ENDIAN;
	return {
		name: base + order,
		size,
		alignment: size,
		...lane && native && { lane }
	};
}
/**
* A scalar that DataView reads and writes in one call.
* `fits` is the source of a test that a number needs no further check.
*/
function machineScalar(lane, order, size, fits, access) {
	const method = lane.charAt(0).toUpperCase() + lane.slice(1);
	const little = isLittle(order);
	return define({
		...header(lane, order, size, lane),
		...access
	}, {
		plain: true,
		typed: little === LITTLE_ENDIAN,
		read: (_, at) => `view.get${method}(${at}, ${little})`,
		write(code, at, value) {
			code.require(`typeof ${value} === 'number' && ${fits(value)}`);
			code.stores.push(`view.set${method}(${at}, ${value}, ${little});`);
		}
	});
}
// src/scalars/integers.ts
function accessFor(lane, little, range) {
	switch (lane) {
		case "int8": return {
			peek: (view, at = 0) => view.getInt8(at),
			poke: (view, at, n) => view.setInt8(at, range.toNumber(n))
		};
		case "uint8": return {
			peek: (view, at = 0) => view.getUint8(at),
			poke: (view, at, n) => view.setUint8(at, range.toNumber(n))
		};
		case "int16": return {
			peek: (view, at = 0) => view.getInt16(at, little),
			poke: (view, at, n) => view.setInt16(at, range.toNumber(n), little)
		};
		case "uint16": return {
			peek: (view, at = 0) => view.getUint16(at, little),
			poke: (view, at, n) => view.setUint16(at, range.toNumber(n), little)
		};
		case "int32": return {
			peek: (view, at = 0) => view.getInt32(at, little),
			poke: (view, at, n) => view.setInt32(at, range.toNumber(n), little)
		};
		default: return {
			peek: (view, at = 0) => view.getUint32(at, little),
			poke: (view, at, n) => view.setUint32(at, range.toNumber(n), little)
		};
	}
}
function small(base, width, order) {
	const lane = `${base}${width}`;
	const range = new IntegerRange(lane + order, width, base === "int");
	const spare = 32 - width;
	const fits = (n) => `(${n} << ${spare} ${range.signed ? ">>" : ">>>"} ${spare}) === ${n}`;
	return machineScalar(lane, order, width / 8, fits, accessFor(lane, isLittle(order), range));
}
function wide64(lane, order) {
	const signed = lane === "int64";
	const range = new IntegerRange(lane + order, 64, signed);
	const little = isLittle(order);
	const low = little ? 0 : 4;
	const high = 4 - low;
	const type = {
		...header(lane, order, 8, lane),
		peek(view, at = 0) {
			const value = (signed ? view.getInt32(at + high, little) : view.getUint32(at + high, little)) * 2 ** 32 + view.getUint32(at + low, little);
			if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
			return signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little);
		},
		poke(view, at, value) {
			const checked = range.check(value);
			if (typeof checked === "bigint") return view.setBigUint64(at, checked, little);
			view.getFloat64(at);
			view.setInt32(at + low, checked | 0, little);
			view.setInt32(at + high, Math.floor(checked / 2 ** 32) | 0, little);
		}
	};
	return define(type, {
		plain: true,
		read(code, at) {
			const upper = `view.get${signed ? "Int" : "Uint"}32(${at} + ${high}, ${little})`;
			return `(Math.abs(${upper}) < 2 ** 21 ? ${`${upper} * 2 ** 32 + view.getUint32(${at} + ${low}, ${little})`} : ${code.bind(type.peek)}(view, ${at}))`;
		},
		write(code, at, n) {
			const isBig = `typeof ${n} === 'bigint'`;
			const fitsBig = `BigInt.as${signed ? "Int" : "Uint"}N(64, ${n}) === ${n}`;
			code.require(`${isBig} ? ${fitsBig} : Number.isSafeInteger(${n}) && ${n} >= ${range.start}`);
			code.stores.push(`if (${isBig}) view.setBigUint64(${at}, ${n}, ${little}); else {
        view.setInt32(${at} + ${low}, ${n} | 0, ${little});
        view.setInt32(${at} + ${high}, Math.floor(${n} / 2 ** 32) | 0, ${little});
      }`);
		}
	});
}
function wide128(base, order) {
	const range = new IntegerRange(base + order, 128, base === "int128");
	const little = isLittle(order);
	const type = {
		...header(base, order, 16),
		peek(view, at = 0) {
			const bits = get128(view, at, little);
			return narrow(range.signed ? BigInt.asIntN(128, bits) : bits);
		},
		poke: (view, at, value) => set128(view, at, BigInt(range.check(value)), little)
	};
	return defineScalar(type, (value) => range.has(value));
}
function get128(view, at, little) {
	const first = view.getBigUint64(at, little);
	const second = view.getBigUint64(at + 8, little);
	return little ? second << 64n | first : first << 64n | second;
}
function set128(view, at, bits, little) {
	checkRoom(view, at, 16);
	view.setBigUint64(at, little ? bits : bits >> 64n, little);
	view.setBigUint64(at + 8, little ? bits >> 64n : bits, little);
}
/** C's `_Bool`: one byte, of which any value but 0 reads as true. */
const bool = /* @__PURE__ */ define({
	name: "bool",
	size: 1,
	alignment: 1,
	peek: (view, at = 0) => view.getUint8(at) !== 0,
	poke: (view, at, value) => view.setUint8(at, bitOf(value))
}, {
	plain: true,
	read: (_, at) => `(view.getUint8(${at}) !== 0)`,
	write(code, at, value) {
		code.require(`typeof ${value} === 'boolean'`);
		code.stores.push(`view.setUint8(${at}, ${value} ? 1 : 0);`);
	}
});
function bitOf(value) {
	if (typeof value !== "boolean") throw mismatch("bool", "true or false", value);
	return value ? 1 : 0;
}
const int8 = /* @__PURE__ */ small("int", 8, "");
const uint8 = /* @__PURE__ */ small("uint", 8, "");
const int16 = /* @__PURE__ */ small("int", 16, "");
const int16le = /* @__PURE__ */ small("int", 16, "le");
const int16be = /* @__PURE__ */ small("int", 16, "be");
const uint16 = /* @__PURE__ */ small("uint", 16, "");
const uint16le = /* @__PURE__ */ small("uint", 16, "le");
const uint16be = /* @__PURE__ */ small("uint", 16, "be");
const int32 = /* @__PURE__ */ small("int", 32, "");
const int32le = /* @__PURE__ */ small("int", 32, "le");
const int32be = /* @__PURE__ */ small("int", 32, "be");
const uint32 = /* @__PURE__ */ small("uint", 32, "");
const uint32le = /* @__PURE__ */ small("uint", 32, "le");
const uint32be = /* @__PURE__ */ small("uint", 32, "be");
const int64 = /* @__PURE__ */ wide64("int64", "");
const int64le = /* @__PURE__ */ wide64("int64", "le");
const int64be = /* @__PURE__ */ wide64("int64", "be");
const uint64 = /* @__PURE__ */ wide64("uint64", "");
const uint64le = /* @__PURE__ */ wide64("uint64", "le");
const uint64be = /* @__PURE__ */ wide64("uint64", "be");
const int128 = /* @__PURE__ */ wide128("int128", "");
const int128le = /* @__PURE__ */ wide128("int128", "le");
const int128be = /* @__PURE__ */ wide128("int128", "be");
const uint128 = /* @__PURE__ */ wide128("uint128", "");
const uint128le = /* @__PURE__ */ wide128("uint128", "le");
const uint128be = /* @__PURE__ */ wide128("uint128", "be");
// src/records/layout.ts
/** C's `type name : width`, for a native integer type or `bool`. */
function bitfield(type, width) {
	return {
		type,
		width: checkWidth(type, width, 1)
	};
}
/** C's `type : width`, which is left out of the value. A width of 0 moves on to the next unit of `type`. */
function unnamedBits(type, width) {
	return {
		type,
		width: checkWidth(type, width, 0),
		unnamed: true
	};
}
/** A member with `__attribute__((aligned(alignment)))`. */
function aligned(type, alignment) {
	checkStorable("aligned", type);
	return {
		type,
		align: checkAlignment("aligned", alignment)
	};
}
function checkWidth(type, width, least) {
	checkStorable("bitfield", type);
	const kind = kindOf(type);
	if (!kind) throw new TypeError(`bitfield: expected a native-endian integer type or bool, got ${nameOf(type)}`);
	const most = kind === "bool" ? 1 : type.size * 8;
	if (checkCount("bitfield: width", width, least) <= most) return width;
	throw badNumber("bitfield: width", `at most ${most} for ${nameOf(type)}`, width);
}
/** Found by reading a value with every bit set, so that it works for anyone's integer type. */
function kindOf(type) {
	const bytes = new Uint8Array(type.size).fill(255);
	const view = new DataView(bytes.buffer);
	const ones = type.peek(view, 0);
	if (ones === true) return "bool";
	bytes.fill(0).fill(1, 0, 1);
	if (type.peek(view, 0) !== 1) return void 0;
	return ones === -1 ? "signed" : "unsigned";
}
function bitsOf(type, shift, width) {
	const kind = kindOf(type);
	const bits = bitsAt(shift, width, kind === "signed");
	return kind === "bool" ? {
		...wrap(bits, (bit) => bit === 1, bitOf),
		name: "bool:1"
	} : bits;
}
function roundUp(value, step) {
	return Math.ceil(value / step) * step;
}
function memberOf(key, field) {
	const member = typeof field === "object" && field !== null && !("peek" in field) && "type" in field ? field : { type: field };
	checkStorable(`field ${key}`, member.type);
	return member;
}
/** The bit at which a member starts, given the first free one. */
function startOf({ type, width }, free, alignment, packed) {
	if (width === void 0) return roundUp(free, alignment * 8);
	const unit = type.alignment * 8;
	const straddles = free % unit + width > type.size * 8;
	return width === 0 || straddles && !packed ? roundUp(free, unit) : free;
}
function entriesOf(what, fields) {
	checkObject(what, fields);
	return Object.entries(fields);
}
function layOut(kind, fields, options = {}) {
	checkOptions(options, ["packed", "align"]);
	const { packed = false, align = 1 } = options;
	const cap = typeof packed === "boolean" ? 1e400 : checkAlignment("packed", packed);
	const members = [];
	let alignment = checkAlignment("align", align);
	let end = 0;
	for (const [key, field] of fields) {
		const member = memberOf(key, field);
		const { type, width } = member;
		const own = Math.min(cap, Math.max(packed === true ? 1 : type.alignment, member.align ?? 1));
		const start = kind === "union" ? 0 : startOf(member, end, own, packed !== false);
		end = Math.max(end, start + (width ?? type.size * 8));
		if (member.unnamed) continue;
		alignment = Math.max(alignment, own);
		members.push({
			key,
			type: width === void 0 ? type : bitsOf(type, start % 8, width),
			offset: Math.floor(start / 8),
			isBitfield: width !== void 0
		});
	}
	return {
		size: roundUp(Math.ceil(end / 8), alignment),
		alignment,
		members
	};
}
function memberNamed({ members }, key) {
	const name = String(key);
	const member = members.find((candidate) => candidate.key === name);
	if (member) return member;
	throw mismatch("field", `one of ${members.map((candidate) => candidate.key).join(", ")}`, key);
}
// src/records/product.ts
/** A larger value is called from the code of one that holds it, so that code cannot grow without bound. */
const INLINE_BYTES = 256;
function signature(kind, { members }) {
	return `${kind} { ${members.map(({ key, type }) => `${key}: ${nameOf(type)}`).join(", ")} }`.slice(0, 200);
}
/** The members that every composite type has, whatever its values look like. */
function fieldAccess(layout) {
	const fields = /* @__PURE__ */ new Map();
	return {
		size: layout.size,
		alignment: layout.alignment,
		offsetOf(key) {
			const { offset, isBitfield } = memberNamed(layout, key);
			if (isBitfield) throw new TypeError(`${String(key)} is a bitfield, which has no byte offset: use field()`);
			return offset;
		},
		field(key) {
			let field = fields.get(key);
			if (!field) {
				const { type, offset } = memberNamed(layout, key);
				field = {
					name: nameOf(type),
					size: layout.size,
					alignment: layout.alignment,
					peek: (view, at = 0) => type.peek(view, at + offset),
					poke: (view, at, value) => type.poke(view, at + offset, value)
				};
				fields.set(key, define(field, traitsFrom([{
					type,
					offset
				}])));
			}
			return field;
		}
	};
}
function product(name, layout, form) {
	const traits = traitsFrom(layout.members);
	const source = sourceOf(layout, form);
	const general = interpreted(layout, form, traits.plain);
	const type = {
		name,
		...fieldAccess(layout),
		...laneFrom(layout.members, layout.size),
		...compiled(layout, source, general) ?? general
	};
	return define(type, layout.size <= INLINE_BYTES ? {
		...traits,
		...source
	} : traits);
}
/** Needs no code generation, takes every value, and explains every failure. */
function interpreted({ members, size }, form, plain) {
	const writeMembers = (view, at, value) => {
		let index = 0;
		for (const { key, type, offset } of members) try {
			type.poke(view, at + offset, form.take(value, index++));
		} catch (error) {
			throw located(`field ${key}`, error);
		}
	};
	return {
		peek: (view, at = 0) => form.build(members.map(({ type, offset }) => type.peek(view, at + offset))),
		poke(view, at, value) {
			if (!form.accepts(value)) throw mismatch("value", form.expected, value);
			writeWhole(view, at, size, plain, writeMembers, value);
		}
	};
}
function sourceOf({ members }, form) {
	const read = (code, at) => form.buildSource(code, members.map(({ type, offset }) => readSource(code, type, `${at} + ${offset}`)));
	if (!members.every(({ type }) => traitsOf(type).write)) return { read };
	const write = (code, at, value) => {
		code.require(form.acceptsSource(value));
		members.forEach(({ type, offset }, index) => {
			traitsOf(type).write?.(code, `${at} + ${offset}`, code.local(form.takeSource(code, value, index)));
		});
	};
	return {
		read,
		write
	};
}
/** Straight-line code for the usual values. Whatever fails a guard goes to the general writer. */
function compiled({ size }, { read, write }, general) {
	const code = new Code();
	const peek = `(view, offset = 0) => ${read(code, "offset")}`;
	let poke = code.bind(general.poke);
	if (write && size > 0) {
		code.require("(offset >>> 0) === offset");
		code.stores.push(`view.getUint8(offset + ${size - 1});`);
		write(code, "offset", "value");
		poke = `(view, offset, value) => { ${code.guardedWrite()} ${poke}(view, offset, value); }`;
	}
	return compile(code.bindings, `return { peek: ${peek}, poke: ${poke} };`);
}
// src/records/record.ts
/**
* A C struct, read as your own class: `construct` takes the members in order, and each has an accessor.
* A member goes by the name of its property, or by its position if its accessor is a function.
*/
function record(construct, accessors, options) {
	const pairs = accessors;
	if (typeof construct !== "function") throw mismatch("record", "a function that builds a value", construct);
	if (!Array.isArray(accessors) || !pairs.every((pair) => ["function", "string"].includes(typeof pair?.[1]))) throw mismatch("record", "an array of [Storable, accessor] pairs", accessors);
	const getters = pairs.map(([, get]) => get);
	const layout = layOut("struct", pairs.map(([type, get], index) => [typeof get === "string" ? get : `${index}`, type]), options);
	return product(signature("record", layout), layout, {
		expected: "a value of the record",
		accepts: (value) => value !== void 0 && value !== null,
		build: (members) => construct(...members),
		take(value, index) {
			const get = getters[index];
			return typeof get === "string" ? value[get] : get?.(value);
		},
		acceptsSource: (value) => `${value} !== undefined && ${value} !== null`,
		buildSource: (code, members) => `${code.bind(construct)}(${members})`,
		takeSource(code, value, index) {
			const get = getters[index];
			return typeof get === "string" ? `${value}[${JSON.stringify(get)}]` : `${code.bind(get)}(${value})`;
		}
	});
}
/** One frame of two-channel sound. */
var Stereo = class {
	constructor(left, right) {
		this.left = left;
		this.right = right;
	}
};
/** Two samples side by side, left first, as sound files interleave them. */
function stereo(sample) {
	const channel = sample;
	return record((left, right) => new Stereo(left, right), [[channel, "left"], [channel, "right"]]);
}
/**
* Any container that always has `length` elements, stored one after another: a matrix, a full tree.
* `build` makes one from its elements, and `elementsOf` lists them in the same order.
*/
function container(element, length, build, elementsOf) {
	checkStorable("element", element);
	const size = checkCount("length", length) * element.size;
	const name = `container(${nameOf(element)}, ${length})`;
	const parts = [{
		type: element,
		offset: 0,
		count: length
	}];
	const traits = traitsFrom(parts);
	const write = (view, offset, value) => pokeEach(element, view, offset, takeExactly(name, elementsOf(value), length));
	const type = {
		name,
		size,
		alignment: element.alignment,
		...laneFrom(parts, size),
		peek: (view, offset = 0) => build(Array.from({ length }, (_, i) => element.peek(view, offset + i * element.size))),
		poke: (view, offset, value) => writeWhole(view, offset, size, traits.plain, write, value)
	};
	return define(type, traits);
}
// src/records/struct.ts
function objectForm(keys) {
	const quoted = keys.map((key) => JSON.stringify(key));
	const literal = quoted.map((key) => key === "\"__proto__\"" ? `[${key}]` : key);
	return {
		expected: `an object with ${keys.join(", ") || "no fields"}`,
		accepts: (value) => typeof value === "object" && value !== null,
		build: (members) => Object.fromEntries(keys.map((key, index) => [key, members[index]])),
		take: (value, index) => value[keys[index]],
		acceptsSource: (value) => `typeof ${value} === 'object' && ${value} !== null`,
		buildSource: (_, members) => `({ ${members.map((member, index) => `${literal[index]}: ${member}`)} })`,
		takeSource: (_, value, index) => `${value}[${quoted[index]}]`
	};
}
/** A C struct, read as a plain object. Its members lie in the order of `Object.keys(fields)`. */
function struct(fields, options) {
	const layout = layOut("struct", entriesOf("struct", fields), options);
	return product(signature("struct", layout), layout, objectForm(layout.members.map(({ key }) => key)));
}
/** A C struct, read as an array of its members. */
function tuple(fields, options) {
	if (!Array.isArray(fields)) throw mismatch("tuple", "an array of Storables", fields);
	const layout = layOut("struct", Object.entries(fields), options);
	const { length } = layout.members;
	return product(signature("tuple", layout), layout, {
		expected: `an array of ${length}`,
		accepts: (value) => Array.isArray(value) && value.length === length,
		build: (members) => members,
		take: (value, index) => value[index],
		acceptsSource: (value) => `Array.isArray(${value}) && ${value}.length === ${length}`,
		buildSource: (_, members) => `[${members}]`,
		takeSource: (_, value, index) => `${value}[${index}]`
	});
}
/** C99's `T _Complex`. */
function complex(part) {
	checkStorable("complex", part);
	const layout = layOut("struct", Object.entries({
		re: part,
		im: part
	}));
	return product(`complex(${nameOf(part)})`, layout, objectForm(["re", "im"]));
}
// src/records/union.ts
/** A member that cannot be read from these bytes, such as an enumeration, throws only when it is asked for. */
function reading({ type }, view, offset) {
	try {
		return {
			value: type.peek(view, offset),
			enumerable: true
		};
	} catch (error) {
		return { get() {
			throw error;
		} };
	}
}
/** A C union. It reads as every member at once; it is written from exactly one, and the rest is zeroed. */
function union(fields, options) {
	const layout = layOut("union", entriesOf("union", fields), options);
	const { members, size } = layout;
	const name = signature("union", layout);
	const traits = traitsFrom(members);
	function writeMember(view, offset, value) {
		const [key, ...others] = Object.keys(value).filter((given) => value[given] !== void 0);
		if (key === void 0 || others.length > 0) throw new TypeError(`${name}: expected exactly one member, got ${key ? [key, ...others].join(", ") : "none"}`);
		const { type, isBitfield } = memberNamed(layout, key);
		if (isBitfield) zeroBytes(view, offset, type.size);
		within(`field ${key}`, () => type.poke(view, offset, value[key]));
		zeroBytes(view, offset + type.size, size - type.size);
	}
	function writeBack(view, offset, bytes) {
		if (bytes.byteLength !== size) throw new TypeError(`${name}: this value was read from another union`);
		copyBytes(view, offset, bytes, 0, size);
	}
	const type = {
		name,
		...fieldAccess(layout),
		peek(view, offset = 0) {
			const bytes = snapshot(view, offset, size);
			const value = Object.defineProperty({}, "@bytes", { value: bytes });
			for (const member of members) {
				const property = traits.plain ? reading(member, bytes, 0) : reading(member, view, offset);
				Object.defineProperty(value, member.key, property);
			}
			return Object.freeze(value);
		},
		poke(view, offset, value) {
			checkObject(name, value);
			if ("@bytes" in value) writeWhole(view, offset, size, true, writeBack, value["@bytes"]);
			else writeWhole(view, offset, size, traits.plain, writeMember, value);
		}
	};
	return define(type, { plain: traits.plain });
}
// src/scalars/float-formats.ts
const BIAS = 16383;
const SPECIAL = 32767;
let scratch;
function doubleBits() {
	scratch ??= /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
	return scratch;
}
/** Exact from 2^-1074 up, which the language does not promise of `2 ** exponent`. */
function powerOfTwo(exponent) {
	if (exponent > 1023) return 1e400;
	if (exponent < -1022) return powerOfTwo(exponent + 52) * Number.EPSILON;
	const view = doubleBits();
	view.setUint32(0, exponent + 1023 << 20);
	view.setUint32(4, 0);
	return view.getFloat64(0);
}
function bitLength(value) {
	return value.toString(2).length;
}
/** The double nearest to `significand * 2^exponent`, ties to even. It rounds once, subnormals included. */
function nearestDouble(significand, exponent) {
	if (significand === 0n) return 0;
	const length = bitLength(significand);
	const dropped = Math.max(length - 53, -1074 - exponent, 0);
	if (dropped > length) return 0;
	let kept = significand >> BigInt(dropped);
	const twiceRest = BigInt.asUintN(dropped, significand) << 1n;
	const unit = 1n << BigInt(dropped);
	if (twiceRest > unit || twiceRest === unit && (kept & 1n) === 1n) kept++;
	return Number(kept) * powerOfTwo(exponent + dropped);
}
function decodeWide(bits, { fraction, explicitOne }) {
	const stored = fraction + Number(explicitOne);
	const head = Number(BigInt.asUintN(16, bits >> BigInt(stored)));
	const sign = head > SPECIAL ? -1 : 1;
	const exponent = head & SPECIAL;
	if (exponent === SPECIAL) return BigInt.asUintN(fraction, bits) === 0n ? sign * 1e400 : NaN;
	const impliedOne = explicitOne || exponent === 0 ? 0n : 1n << BigInt(fraction);
	return sign * nearestDouble(BigInt.asUintN(stored, bits) | impliedOne, Math.max(exponent, 1) - BIAS - fraction);
}
/** Always exact, as both wide formats hold every double. */
function encodeWide(value, { fraction, explicitOne }) {
	const stored = fraction + Number(explicitOne);
	const sign = isNegative(value) ? 32768 : 0;
	const pack = (exponent, significand) => BigInt(sign | exponent) << BigInt(stored) | BigInt.asUintN(stored, significand);
	if (value === 0) return pack(0, 0n);
	if (Number.isNaN(value)) return pack(SPECIAL, 3n << BigInt(fraction - 1));
	if (!Number.isFinite(value)) return pack(SPECIAL, 1n << BigInt(fraction));
	const exponent = biasedExponent(value);
	const significand = BigInt.asUintN(52, doubleBits().getBigUint64(0)) | (exponent === 0 ? 0n : 1n << 52n);
	const top = bitLength(significand) - 1;
	return pack(Math.max(exponent, 1) - 1075 + top + BIAS, significand << BigInt(fraction - top));
}
/** Also leaves the value's bits in `doubleBits()`. */
function biasedExponent(value) {
	const view = doubleBits();
	view.setFloat64(0, value);
	return view.getUint16(0) >> 4 & 2047;
}
function isNegative(value) {
	return value < 0 || Object.is(value, -0);
}
function decodeHalf(bits) {
	const sign = bits & 32768 ? -1 : 1;
	const exponent = bits >> 10 & 31;
	const fraction = bits & 1023;
	if (exponent === 31) return fraction === 0 ? sign * 1e400 : NaN;
	return sign * (exponent === 0 ? fraction : (fraction + 1024) * (1 << exponent - 1)) / 16777216;
}
/** Rounds to nearest, ties to even. A finite value must be below 65520 in magnitude. */
function encodeHalf(value) {
	if (Number.isNaN(value)) return 32256;
	const sign = isNegative(value) ? 32768 : 0;
	if (!Number.isFinite(value)) return sign | 31744;
	const exponent = Math.max(biasedExponent(value) - 1023, -14);
	const significand = Math.abs(value) * powerOfTwo(10 - exponent) + 2 ** 52 - 2 ** 52;
	return sign | (exponent + 14 << 10) + significand;
}
// src/scalars/floats.ts
const HALF_LIMIT = 65520;
const SINGLE_LIMIT = 34028235677973366e22;
/** Rounding is what floats are for, but a finite number must stay finite. */
function fits(value, limit) {
	return typeof value === "number" && (Math.abs(value) < limit || !Number.isFinite(value));
}
function checked(name, value, limit = 1e400) {
	if (fits(value, limit)) return value;
	throw badNumber(name, typeof value === "number" ? `a magnitude below ${limit}` : "a number", value);
}
function half(order) {
	const little = isLittle(order);
	const type = {
		...header("float16", order, 2),
		peek: (view, at = 0) => decodeHalf(view.getUint16(at, little)),
		poke: (view, at, value) => view.setUint16(at, encodeHalf(checked("float16", value, HALF_LIMIT)), little)
	};
	return defineScalar(type, (value) => fits(value, HALF_LIMIT));
}
function single(order) {
	const little = isLittle(order);
	return machineScalar("float32", order, 4, (value) => `!(Math.abs(${value}) >= ${SINGLE_LIMIT})`, {
		peek: (view, at = 0) => view.getFloat32(at, little),
		poke: (view, at, value) => view.setFloat32(at, checked("float32", value, SINGLE_LIMIT), little)
	});
}
function double(order) {
	const little = isLittle(order);
	return machineScalar("float64", order, 8, () => "true", {
		peek: (view, at = 0) => view.getFloat64(at, little),
		poke: (view, at, value) => view.setFloat64(at, checked("float64", value), little)
	});
}
function wide(name, order, format) {
	const little = isLittle(order);
	const type = {
		...header(name, order, 16),
		peek: (view, at = 0) => decodeWide(get128(view, at, little), format),
		poke: (view, at, value) => set128(view, at, encodeWide(checked(name, value), format), little)
	};
	return defineScalar(type, (value) => typeof value === "number");
}
const QUAD = {
	fraction: 112,
	explicitOne: false
};
const float16 = /* @__PURE__ */ half("");
const float16le = /* @__PURE__ */ half("le");
const float16be = /* @__PURE__ */ half("be");
const float32 = /* @__PURE__ */ single("");
const float32le = /* @__PURE__ */ single("le");
const float32be = /* @__PURE__ */ single("be");
const float64 = /* @__PURE__ */ double("");
const float64le = /* @__PURE__ */ double("le");
const float64be = /* @__PURE__ */ double("be");
/** The x87's extended format in 16 bytes: `long double` on x86-64. It reads as the nearest number. */
const float80 = /* @__PURE__ */ wide("float80", "", {
	fraction: 63,
	explicitOne: true
});
/** IEEE quadruple precision: `long double` on 64-bit ARM Linux. It reads as the nearest number. */
const float128 = /* @__PURE__ */ wide("float128", "", QUAD);
const float128le = /* @__PURE__ */ wide("float128", "le", QUAD);
const float128be = /* @__PURE__ */ wide("float128", "be", QUAD);
// src/scalars/text.ts
let encoder;
let decoder;
function encodeUtf8(what, text) {
	if (typeof text !== "string") throw mismatch(what, "a string", text);
	if (/\p{Surrogate}/u.test(text)) throw new RangeError(`${what}: ${describe(text)} holds half of a surrogate pair, which UTF-8 cannot store`);
	encoder ??= new TextEncoder();
	return encoder.encode(text);
}
function readUtf8(view, offset, size) {
	const bytes = new Uint8Array(size);
	for (let i = 0; i < size; i++) bytes[i] = view.getUint8(offset + i);
	decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
	return decoder.decode(bytes);
}
function writeBytes(view, offset, bytes) {
	for (let i = 0; i < bytes.length; i++) view.setUint8(offset + i, bytes[i]);
}
/** C's `char[size]` as a string: UTF-8, padded with NULs. As in C, text that fills it has no NUL. */
function fixedText(size) {
	const name = `fixedText(${checkCount("fixedText: size", size)})`;
	return define({
		name,
		size,
		alignment: 1,
		peek(view, offset = 0) {
			checkRoom(view, offset, size);
			let length = 0;
			while (length < size && view.getUint8(offset + length) !== 0) length++;
			return readUtf8(view, offset, length);
		},
		poke(view, offset, text) {
			const bytes = encodeUtf8(name, text);
			if (bytes.length > size) throw new RangeError(`${name}: ${describe(text)} takes ${bytes.length} bytes`);
			if (bytes.includes(0)) throw new RangeError(`${name}: ${describe(text)} holds a NUL, which would end it`);
			checkRoom(view, offset, size);
			writeBytes(view, offset, bytes);
			zeroBytes(view, offset + bytes.length, size - bytes.length);
		}
	}, { plain: true });
}
// src/variable/variable.ts
function slotOf(what, piece, options = {}) {
	checkOptions(options, ["packed"]);
	const { packed = false } = options;
	if (typeof packed !== "boolean") throw mismatch("packed", "true or false", packed);
	const variable = piece;
	const fixed = piece;
	const isVariable = typeof variable?.sizeOf === "function";
	if (!isVariable) checkStorable(what, fixed);
	const alignment = packed ? 1 : piece.alignment;
	return {
		alignment,
		plain: traitsOf(piece).plain,
		after: (used) => Math.ceil(used / alignment) * alignment,
		sizeOf: (value) => isVariable ? variable.sizeOf(value) : fixed.size,
		read: (view, at) => isVariable ? variable.read(view, at) : {
			value: fixed.peek(view, at),
			size: fixed.size
		},
		write(view, at, value) {
			if (isVariable) return variable.poke(view, at, value);
			fixed.poke(view, at, value);
			return fixed.size;
		}
	};
}
/** Completes a type from its steps. `write` may stop halfway; the `poke` made from it does not. */
function variable(slots, steps) {
	const { sizeOf, write } = steps;
	const read = (view, offset = 0) => {
		const result = steps.read(view, offset);
		checkRoom(view, offset, result.size);
		return result;
	};
	const plain = slots.every((slot) => slot.plain);
	const type = {
		alignment: Math.max(1, ...slots.map((slot) => slot.alignment)),
		sizeOf,
		read,
		peek: (view, offset) => read(view, offset).value,
		poke(view, offset, value) {
			const size = sizeOf(value);
			writeWhole(view, offset, size, plain, write, value);
			return size;
		}
	};
	return define(type, { plain });
}
// src/variable/prefixed.ts
/** Everything counted takes a byte or more, so a corrupt length fails here, before anything is allocated. */
function readLength(prefix, view, offset) {
	const length = checkCount("length prefix", Number(prefix.peek(view, offset)));
	within("length prefix", () => checkRoom(view, offset + prefix.size, length));
	return length;
}
function writeLength(prefix, view, offset, length) {
	within("length prefix", () => prefix.poke(view, offset, length));
}
function itemsOf(list) {
	if (typeof list !== "object" || typeof list?.length !== "number") throw mismatch("prefixedArray", "an array", list);
	return takeExactly("prefixedArray", list, list.length);
}
/** A count, then that many elements, which may themselves vary in size. */
function prefixedArray(prefix, element, options) {
	checkStorable("length prefix", prefix);
	const slot = slotOf("element", element, options);
	if ("size" in element) checkCount("element size", element.size, 1);
	const first = slot.after(prefix.size);
	return variable([slotOf("length prefix", prefix, options), slot], {
		sizeOf: (list) => itemsOf(list).reduce((used, item) => slot.after(used) + slot.sizeOf(item), first),
		read(view, offset) {
			const value = [];
			let size = first;
			for (let left = readLength(prefix, view, offset); left > 0; left--) {
				const item = slot.read(view, offset + slot.after(size));
				size = slot.after(size) + item.size;
				value.push(item.value);
			}
			return {
				value,
				size
			};
		},
		write(view, offset, list) {
			writeLength(prefix, view, offset, list.length);
			let used = first;
			for (const [index, item] of itemsOf(list).entries()) {
				const at = slot.after(used);
				used = at + within(`element ${index}`, () => slot.write(view, offset + at, item));
			}
		}
	});
}
/** A count of bytes, then that much UTF-8, with no NUL after it. */
function prefixedText(prefix) {
	checkStorable("length prefix", prefix);
	return variable([slotOf("length prefix", prefix)], {
		sizeOf: (text) => prefix.size + encodeUtf8("prefixedText", text).length,
		read(view, offset) {
			const length = readLength(prefix, view, offset);
			return {
				value: readUtf8(view, offset + prefix.size, length),
				size: prefix.size + length
			};
		},
		write(view, offset, text) {
			const bytes = encodeUtf8("prefixedText", text);
			writeLength(prefix, view, offset, bytes.length);
			writeBytes(view, offset + prefix.size, bytes);
		}
	});
}
// src/variable/struct.ts
/** A record of fields that may vary in size. Each starts after the one before, and no padding follows the last. */
function variableStruct(fields, options) {
	const members = entriesOf("variableStruct", fields).map(([key, piece]) => {
		const label = `field ${key}`;
		return {
			key,
			label,
			slot: slotOf(label, piece, options)
		};
	});
	return variable(members.map(({ slot }) => slot), {
		sizeOf(value) {
			checkObject("variableStruct", value);
			let used = 0;
			for (const { key, label, slot } of members) used = slot.after(used) + within(label, () => slot.sizeOf(value[key]));
			return used;
		},
		read(view, offset) {
			let size = 0;
			const entries = members.map(({ key, label, slot }) => {
				const member = within(label, () => slot.read(view, offset + slot.after(size)));
				size = slot.after(size) + member.size;
				return [key, member.value];
			});
			return {
				value: Object.fromEntries(entries),
				size
			};
		},
		write(view, offset, value) {
			let used = 0;
			for (const { key, label, slot } of members) {
				const at = slot.after(used);
				used = at + within(label, () => slot.write(view, offset + at, value[key]));
			}
		}
	});
}
export { LazyStorableVector, Pipeline, Stereo, StorableArray, StorableVector, StorableVectorBuilder, aligned, asymmetric, bitfield, bool, complex, container, enumeration, fixedText, float128, float128be, float128le, float16, float16be, float16le, float32, float32be, float32le, float64, float64be, float64le, float80, int128, int128be, int128le, int16, int16be, int16le, int32, int32be, int32le, int64, int64be, int64le, int8, prefixedArray, prefixedText, record, stereo, struct, tuple, uint128, uint128be, uint128le, uint16, uint16be, uint16le, uint32, uint32be, uint32le, uint64, uint64be, uint64le, uint8, union, unnamedBits, variableStruct, wrap };
