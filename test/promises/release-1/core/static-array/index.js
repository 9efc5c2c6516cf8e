import { StorableArray, StorableVector } from "@ffipkg/storable";
import { Code, INSPECT, allocate, checkCount, checkIndex, checkIterable, checkRoom, checkStorable, compile, copyBytes, copyElements, define, elementAt, frozenReader, isContiguous, iterate, laneFrom, mismatch, nameOf, pokeEach, preview, readSource, readsAsTypedArray, sameContents, show, takeExactly, traitsFrom, traitsOf, typedArrayOver, viewOf, within, writeWhole } from "@ffipkg/storable/internal";
// src/shape.ts
function shapeOf(element, dims) {
	checkStorable("element", element);
	if (!Array.isArray(dims) || dims.length === 0) throw mismatch("dims", "an array of one or more lengths", dims);
	const copy = Object.freeze(Array.from(dims, (dim, axis) => checkCount(`dimension ${axis}`, dim)));
	const length = countOf(copy);
	return {
		element,
		dims: copy,
		length,
		size: checkCount("size in bytes", length * element.size)
	};
}
function countOf(dims) {
	return dims.reduce((count, dim) => count * dim, 1);
}
function sameDims(a, b) {
	return Array.isArray(b) && a.length === b.length && a.every((dim, axis) => dim === b[axis]);
}
function bracketed(dims) {
	return `[${dims.join("][")}]`;
}
/** As C would declare it: `int32[4][4]`. */
function declaration({ element, dims }) {
	return nameOf(element) + bracketed(dims);
}
/** The position in memory order that the first `count` of `indices` name. Bad indices throw. */
function flatIndex({ dims }, indices, count) {
	if (count !== dims.length) throw new TypeError(`an array of ${bracketed(dims)} takes ${dims.length} indices, got ${Math.max(count, 0)}`);
	let flat = 0;
	for (let axis = 0; axis < count; axis++) {
		const dim = dims[axis];
		const index = indices[axis];
		const valid = Number.isInteger(index) && index >= 0 && index < dim;
		flat = flat * dim + (valid ? index : checkIndex(index, dim, `index in dimension ${axis} of ${bracketed(dims)}`));
	}
	return flat;
}
/** The inverse of `flatIndex`. */
function indicesAt({ dims }, flat) {
	const indices = [...dims];
	let rest = flat;
	for (let axis = dims.length - 1; axis >= 0; axis--) {
		const dim = dims[axis];
		indices[axis] = rest % dim;
		rest = Math.floor(rest / dim);
	}
	return indices;
}
// src/base.ts
/** What a `StaticArray` and a `FixedStorableArray` share: everything that only reads. */
var ShapedArray = class {
	/** @internal */
	constructor(shape, view, offset) {
		this.shape = shape;
		this.view = view;
		this.offset = offset;
	}
	/** @internal */
	get writable() {
		return this[Symbol.toStringTag] === "FixedStorableArray";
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
	get element() {
		return this.shape.element;
	}
	get dims() {
		return this.shape.dims;
	}
	/** The number of elements, over all dimensions. */
	get length() {
		return this.shape.length;
	}
	get byteLength() {
		return this.shape.size;
	}
	/** The first and the last valid indices. */
	get bounds() {
		const { dims } = this.shape;
		return [dims.map(() => 0), dims.map((dim) => dim - 1)];
	}
	/** The element at these indices, one for each dimension. A bad index throws. */
	get(...indices) {
		return this.read(flatIndex(this.shape, indices, indices.length));
	}
	/** @internal */
	read(flat) {
		const { element } = this.shape;
		return (this.writable ? element : frozenReader(element)).peek(this.view, this.offset + flat * element.size);
	}
	/** The elements in memory order: the last index changes fastest. */
	[Symbol.iterator]() {
		return iterate(this.length, (flat) => this.read(flat));
	}
	/** Pairs of indices and element, in memory order. */
	entries() {
		return iterate(this.length, (flat) => [indicesAt(this.shape, flat), this.read(flat)]);
	}
	/** Compares dimensions, then elements field by field: padding does not count, and NaN equals NaN. */
	equals(other) {
		if (!isContiguous(other) || !sameDims(this.shape.dims, other.dims)) return false;
		return sameContents(this["@memory"](), other["@memory"]());
	}
	/** The elements as nested JavaScript arrays. */
	toArray() {
		return this.nest(this.shape.dims, 0, {});
	}
	toJSON() {
		return this.toArray();
	}
	/** The text of a row of characters; of any other array, its elements in nested brackets. */
	toString() {
		const { element, dims, length } = this.shape;
		if (dims.length === 1 && element.decodeText) return element.decodeText(this.view, this.offset, length);
		return show(this.toArray());
	}
	/** @internal */
	[INSPECT](depth, options, inspect) {
		const { dims, element } = this.shape;
		const label = `${this[Symbol.toStringTag]}<${declaration(this.shape)}>`;
		if (depth !== null && depth < 0) return `[${label}]`;
		return `${label} ${inspect(dims.length === 1 && element.decodeText ? String(this) : this.nest(dims, 0, options), {
			...options,
			depth: depth === null ? null : depth + dims.length - 1
		})}`;
	}
	/** @internal */
	nest([count = 0, ...inner], first, options) {
		const stride = countOf(inner);
		const item = (index) => inner.length === 0 ? this.read(first + index) : this.nest(inner, first + index * stride, options);
		return preview(count, item, options);
	}
	/** @internal */
	copyMemory() {
		const copy = allocate(this.byteLength);
		copyElements(this.element, copy, 0, this.view, this.offset, this.length);
		return copy;
	}
};
// src/write.ts
/**
* Writes nested rows, text, or another array of the same dimensions.
* A failure leaves the earlier elements written, so the caller either owns the memory or undoes them.
*/
function writeNested(element, dims, view, offset, value) {
	const [count = 0, ...inner] = dims;
	if (isContiguous(value) && "dims" in value) {
		if (!sameDims(dims, value.dims)) throw new RangeError(`expected an array of ${bracketed(dims)}, got one of ${bracketed(value.dims)}`);
		writeArray(element, view, offset, value);
	} else if (typeof value === "string") {
		if (inner.length > 0 || !element.encodeText) throw mismatch(bracketed(dims), `an array of ${count}`, value);
		element.encodeText(view, offset, count, value);
	} else {
		const items = takeExactly(bracketed(dims), value, count);
		if (inner.length === 0) pokeEach(element, view, offset, items);
		else writeRows(element, inner, view, offset, items);
	}
}
function writeRows(element, dims, view, offset, rows) {
	const stride = countOf(dims) * element.size;
	for (const [index, row] of rows.entries()) within(`row ${index}`, () => writeNested(element, dims, view, offset + index * stride, row));
}
function writeArray(element, view, offset, array) {
	const source = array["@memory"]();
	const { length } = source;
	if (source.element === element && traitsOf(element).plain) {
		copyBytes(view, offset, source.view, source.offset, length * element.size);
		return;
	}
	const backwards = (source.view.byteOffset ?? 0) + source.offset < (view.byteOffset ?? 0) + offset;
	for (let step = 0; step < length; step++) {
		const index = backwards ? length - 1 - step : step;
		element.poke(view, offset + index * element.size, elementAt(source, index));
	}
}
// src/fill.ts
function generated(shape, valueAt) {
	const { element, length, size } = shape;
	const view = allocate(size);
	for (let flat = 0; flat < length; flat++) element.poke(view, flat * element.size, valueAt(flat));
	return view;
}
function filled(shape, value) {
	return generated(shape, () => value);
}
function byIndices(shape, valueAt) {
	return generated(shape, (flat) => valueAt(...indicesAt(shape, flat)));
}
function inOrder(shape, values) {
	const { element, dims, length, size } = shape;
	const what = dims.length > 1 ? `${bracketed(dims)} in memory order (fromNested takes rows)` : bracketed(dims);
	const view = allocate(size);
	pokeEach(element, view, 0, takeExactly(what, values, length));
	return view;
}
function byRows({ element, dims, size }, rows) {
	const view = allocate(size);
	writeNested(element, dims, view, 0, rows);
	return view;
}
/** Writes index and value pairs over what `view` holds. */
function byEntries(shape, entries, view = allocate(shape.size)) {
	for (const [indices, value] of checkIterable("entries", entries)) {
		if (!Array.isArray(indices)) throw mismatch("entry", "an array of indices before the value", indices);
		shape.element.poke(view, flatIndex(shape, indices, indices.length) * shape.element.size, value);
	}
	return view;
}
// src/specialize.ts
/** Further classes of one element type are not made, so dimensions from data cannot fill memory with code. */
const MOST_CLASSES = 256;
const classes = /* @__PURE__ */ new WeakMap();
/** An array that will be kept, for which a typed array is worth making: it reads faster than a DataView. */
function instantiate(General, shape, view, offset) {
	return new (specialize(General, shape, readsAsTypedArray(shape.element, view, offset)))(shape, view, offset);
}
function specialize(General, shape, typed) {
	let known = classes.get(shape.element);
	if (!known) {
		known = /* @__PURE__ */ new Map();
		classes.set(shape.element, known);
	}
	const key = `${General.prototype[Symbol.toStringTag]} ${typed} ${shape.dims}`;
	if (!known.has(key) && known.size < MOST_CLASSES) known.set(key, generate(General, shape, typed));
	return known.get(key) ?? General;
}
function generate(General, shape, typed) {
	const { element, dims, size } = shape;
	if (size >= 2 ** 31) return void 0;
	const { writable, [Symbol.toStringTag]: name } = General.prototype;
	const code = new Code();
	const indices = dims.map((_, axis) => `i${axis}`);
	const valid = indices.map((i, axis) => `typeof ${i} === 'number' && (${i} | 0) === ${i} && ${i} >>> 0 < ${dims[axis]}`);
	const refuse = code.bind((count, ...given) => flatIndex(shape, given, count));
	const check = (extra) => `
    if (!(arguments.length === ${dims.length + extra} && ${valid.join(" && ")})) {
      throw ${refuse}(arguments.length - ${extra}, ${indices});
    }`;
	const position = (unit) => `(${indices.map((i, axis) => `Math.imul(${i}, ${countOf(dims.slice(axis + 1)) * unit})`).join(" + ")} | 0)`;
	const locate = `const view = this.view, at = this.offset + ${position(element.size)};`;
	const read = typed ? `const flat = ${position(1)}; return this.cells[flat] ?? this.read(flat);` : `${locate} return ${readSource(code, writable ? element : frozenReader(element), "at")};`;
	const members = [`constructor(shape, view, offset) { super(shape, view, offset); ${typed ? `this.cells = ${code.bind(typedArrayOver)}(this['@memory']());` : ""} }`, `get(${indices}) { ${check(0)} ${read} }`];
	if (writable) {
		const { write, typed: isScalar } = traitsOf(element);
		if (isScalar) write?.(code, "at", "value");
		const poke = `${code.bind(element)}.poke(view, at, value);`;
		members.push(`set(${indices}, value) { ${check(1)} ${locate} ${isScalar ? code.guardedWrite() : ""} ${poke} }`);
	}
	const general = code.bind(General);
	return compile(code.bindings, `return class ${name} extends ${general} { ${members.join("\n")} };`);
}
// src/fixed.ts
/** A mutable array with its dimensions in its type, laid out as C's `T[a][b][c]`. */
var FixedStorableArray = class extends ShapedArray {
	constructor(shape, view, offset) {
		super(shape, view, offset);
	}
	/** An array in new, zeroed memory. */
	static of(element, dims) {
		const shape = shapeOf(element, dims);
		return fixedOver(shape, allocate(shape.size));
	}
	/** Every element the same. */
	static filled(element, dims, value) {
		const shape = shapeOf(element, dims);
		return fixedOver(shape, filled(shape, value));
	}
	/** From exactly as many values as there are elements, in memory order. */
	static from(element, dims, values) {
		const shape = shapeOf(element, dims);
		return fixedOver(shape, inOrder(shape, values));
	}
	/** From rows nested as deep as there are dimensions, or from another array of these dimensions. */
	static fromNested(element, dims, rows) {
		const shape = shapeOf(element, dims);
		return fixedOver(shape, byRows(shape, rows));
	}
	/** From pairs of indices and value. The last pair for an element wins, and the rest are zero. */
	static fromEntries(element, dims, entries) {
		const shape = shapeOf(element, dims);
		return fixedOver(shape, byEntries(shape, entries));
	}
	/** Each element computed from its indices. */
	static generate(element, dims, valueAt) {
		const shape = shapeOf(element, dims);
		return fixedOver(shape, byIndices(shape, valueAt));
	}
	/** An array over existing memory, with no copy. */
	static over(element, dims, source, byteOffset = 0) {
		const shape = shapeOf(element, dims);
		const view = viewOf(source);
		checkRoom(view, byteOffset, shape.size);
		return fixedOver(shape, view, byteOffset);
	}
	get [Symbol.toStringTag]() {
		return "FixedStorableArray";
	}
	/** The array's own memory. */
	get bytes() {
		return this.toStorableArray().bytes;
	}
	/** Writes the element at these indices. A bad index or value throws, and writes nothing. */
	set(...indicesAndValue) {
		const count = indicesAndValue.length - 1;
		const { element } = this;
		const at = this.offset + flatIndex(this.shape, indicesAndValue, count) * element.size;
		element.poke(this.view, at, indicesAndValue[count]);
	}
	fill(value) {
		this.toStorableArray().fill(value);
		return this;
	}
	/** C's `array[index]`, for two or more dimensions: an array of the remaining ones, over the same memory. */
	row(index) {
		const [count = 0, ...inner] = this.shape.dims;
		if (inner.length === 0) throw new TypeError("an array of one dimension has no rows: use get");
		const shape = shapeOf(this.element, inner);
		return fixedOver(shape, this.view, this.offset + checkIndex(index, count, "row") * shape.size);
	}
	/** A copy in new memory. */
	clone() {
		return fixedOver(this.shape, this.copyMemory());
	}
	/** The same memory as a flat array. */
	toStorableArray() {
		return StorableArray.over(this.element, this.view, this.offset, this.length);
	}
};
function fixedOver(shape, view, offset = 0) {
	return instantiate(FixedStorableArray, shape, view, offset);
}
// src/static.ts
/** An immutable array with its dimensions in its type, laid out as C's `const T[a][b][c]`. */
var StaticArray = class extends ShapedArray {
	constructor(shape, view, offset) {
		super(shape, view, offset);
	}
	/** An array in new, zeroed memory. */
	static of(element, dims) {
		const shape = shapeOf(element, dims);
		return staticOver(shape, allocate(shape.size));
	}
	/** Every element the same. */
	static filled(element, dims, value) {
		const shape = shapeOf(element, dims);
		return staticOver(shape, filled(shape, value));
	}
	/** From exactly as many values as there are elements, in memory order. */
	static from(element, dims, values) {
		const shape = shapeOf(element, dims);
		return staticOver(shape, inOrder(shape, values));
	}
	/** From rows nested as deep as there are dimensions, or from another array of these dimensions. */
	static fromNested(element, dims, rows) {
		const shape = shapeOf(element, dims);
		return staticOver(shape, byRows(shape, rows));
	}
	/** From pairs of indices and value. The last pair for an element wins, and the rest are zero. */
	static fromEntries(element, dims, entries) {
		const shape = shapeOf(element, dims);
		return staticOver(shape, byEntries(shape, entries));
	}
	/** Each element computed from its indices. */
	static generate(element, dims, valueAt) {
		const shape = shapeOf(element, dims);
		return staticOver(shape, byIndices(shape, valueAt));
	}
	get [Symbol.toStringTag]() {
		return "StaticArray";
	}
	/** A copy of the array's bytes. */
	get bytes() {
		return this.toStorableArray().bytes;
	}
	/** A copy with one element changed. */
	with(...indicesAndValue) {
		const entry = [indicesAndValue.slice(0, -1), indicesAndValue.at(-1)];
		return staticOver(this.shape, byEntries(this.shape, [entry], this.copyMemory()));
	}
	/** The same memory as a flat array, which is immutable too. */
	toStorableArray() {
		return StorableVector.over(this.element, this.view, this.offset, this.length);
	}
};
/** Takes over memory that nothing else will write. */
function staticOver(shape, view) {
	return instantiate(StaticArray, shape, view, 0);
}
// src/storables.ts
function arrayType(shape, live, peek) {
	const { element, dims, length, size } = shape;
	const parts = [{
		type: element,
		offset: 0,
		count: length
	}];
	const { plain } = traitsOf(element);
	const write = (view, offset, value) => writeNested(element, dims, view, offset, value);
	const type = {
		name: declaration(shape),
		size,
		alignment: element.alignment,
		...laneFrom(parts, size),
		peek,
		poke: (view, offset, value) => writeWhole(view, offset, size, plain, write, value)
	};
	return define(type, {
		...traitsFrom(parts),
		live
	});
}
function fixedArray(element, dims) {
	const shape = shapeOf(element, dims);
	let Class;
	return arrayType(shape, true, (view, offset = 0) => {
		checkRoom(view, offset, shape.size);
		Class ??= specialize(FixedStorableArray, shape, false);
		return new Class(shape, view, offset);
	});
}
function staticArray(element, dims) {
	const shape = shapeOf(element, dims);
	return arrayType(shape, false, (view, offset = 0) => {
		checkRoom(view, offset, shape.size);
		const copy = allocate(shape.size);
		copyElements(element, copy, 0, view, offset, shape.length);
		return staticOver(shape, copy);
	});
}
export { FixedStorableArray, StaticArray, fixedArray, staticArray };
