import { BINDING, Binding, FlexibleType, FunctionType, INSPECT, OFFSET, REGION, Region, Ruled, TARGET, TYPE, Type, VoidType, addressAt, allocate, allocateArray, arrayOf, asyncFunction, at, bindingOf, bitfieldOf, bool, c, char, complexOf, copyRecord, createInitializer, double, float, float128, float16, incompleteError, initializeInOrder, int, int128, isInitializer, isPlainObject, library, long, longdouble, longlong, mismatch, normalizeAddress, placeAt, placeInC, platformModule, pointerTo, requireCount, schar, short, showAddress, size_t, storeThroughCopy, syncFunction, typeOf, uchar, uint, uint128, ulong, ulonglong, unmappedView, ushort, vaList, void_, wchar_t } from "./shared-parts.js";
import { StorableArray } from "@ffipkg/storable";
import { compile } from "@ffipkg/storable/internal";
// src/declare/constants.ts
/** A pointer constant. A result with its address is that very object. */
function address(type, value) {
	return type.pointee.marker(normalizeAddress(value));
}
function initializer(...values) {
	return createInitializer(values);
}
const frozen = Object.freeze;
/** A string that is not UTF-8. A NUL lies just behind the bytes, so that they pass for a C string. */
function bytes(...values) {
	return Uint8Array.of(...values, 0).subarray(0, values.length);
}
// src/declare/sources.ts
function lacks(library, symbol) {
	return /* @__PURE__ */ new Error(`the library lacks the symbol ${symbol}, which its header declares (looked in ${library.describe()}); it needs a version or a build of the library that has it`);
}
function symbolAddress(library, symbol, uses = []) {
	const reached = new Set(uses);
	for (const used of reached) if (typeof used !== "string") for (const inner of used) reached.add(inner);
	else if (library.variableAddress(used) === void 0) throw lacks(library, used);
	const address = library.functionAddress(symbol);
	if (address === void 0) throw lacks(library, symbol);
	return address;
}
function addressGetter(library, name, { getter, uses }) {
	const type = new FunctionType(name, () => [pointerTo(void_, true)]);
	const binding = new Binding(name, {
		type: () => type,
		locate: () => symbolAddress(library, getter, uses)
	});
	return () => binding.call();
}
function locateFunction(library, name, source) {
	return source.getter ? addressAt(addressGetter(library, name, source)()) : symbolAddress(library, source.symbol ?? name, source.uses);
}
// src/types/record-compiler.ts
/** Beyond this, finding a key among the cases costs more than the general way. */
const MOST_FILLED_FIELDS = 48;
function storeSource({ type, offset }, index, region, start) {
	const general = `record.storeField(fields[${index}], ${region}, ${start}, value);`;
	const { shortcuts } = type;
	if (!shortcuts?.write) return general;
	const write = shortcuts.write(`${region}.view`, `${start} + ${offset}`, "value");
	return `if (${shortcuts.accepts("value")}) ${write}; else ${general}`;
}
function accessorSource(field, index) {
	const position = `this[OFFSET] + ${field.offset}`;
	return `[fields[${index}].name, {
    get() { return ${field.type.shortcuts?.read?.("this[REGION].view", position) ?? `type${index}.load(this[REGION], ${position})`}; },
    set(value) { ${storeSource(field, index, "this[REGION]", "this[OFFSET]")} },
  }]`;
}
function fillSource(record, fields) {
	if (!record.complete || fields.length > MOST_FILLED_FIELDS) return "return false;";
	return `
    if (typeof object !== 'object' || object === null || object.constructor !== Object || object[REGION] !== undefined) return false;
    for (const key in object) {
      const value = object[key];
      switch (key) {
        ${fields.map((field, index) => `case ${JSON.stringify(field.name)}: if (value !== undefined) { ${storeSource(field, index, "region", "offset")} } break;`).join("\n")}
        default: return false;
      }
    }
    return true;`;
}
/** The two instances that it throws away widen the fields, as in ptr.ts. */
function compileRecord(record) {
	const fields = [...record.fields.values()];
	const types = Object.fromEntries(fields.map((field, index) => [`type${index}`, field.type]));
	return compile({
		REGION,
		OFFSET,
		record,
		fields,
		...types
	}, `function Instance(region, offset) { this[REGION] = region; this[OFFSET] = offset; }
    Instance.prototype = record.prototype;
    new Instance(0, 0), new Instance(null, null);
    return {
      accessors: [${fields.map(accessorSource).join(",\n")}],
      at: (region, offset) => new Instance(region, offset),
      fill(region, offset, object) { ${fillSource(record, fields)} },
    };`);
}
// src/types/record.ts
/** A struct or a union. Its values are live instances, which are also the pointers to it. */
var RecordType = class extends Type {
	#define;
	#fields;
	#slots;
	constructor(definition, prototype) {
		super();
		this.kind = "record";
		this.name = definition.name;
		this.id = `record ${definition.tag}`;
		this.size = definition.size ?? 0;
		this.alignment = definition.alignment ?? 1;
		this.transparent = definition.transparent ?? false;
		this.prototype = prototype;
		this.#define = definition.fields;
	}
	get complete() {
		return this.#define !== void 0;
	}
	get fields() {
		this.#fields ??= new Map(this.#define?.().map((field) => [field.name, field]));
		return this.#fields;
	}
	get pointerSlots() {
		this.#slots ??= [...new Set([...this.fields.values()].flatMap(({ offset, type }) => type.pointerSlots.map((slot) => offset + slot)))];
		return this.#slots;
	}
	matches(other) {
		if (other.id === "storable") return other.size === this.size;
		return other.id === this.id && (other.size === this.size || !other.complete || !this.complete);
	}
	field(name) {
		const field = this.fields.get(name);
		if (field) return field;
		if (!this.complete) throw incompleteError(this);
		throw new TypeError(`${this.name} has no field '${name}'; its fields are ${[...this.fields.keys()].join(", ")}`);
	}
	at(region, offset) {
		this.prepare();
		return this.at(region, offset);
	}
	/** As `initialize`, for the common values alone. Returns whether it could. */
	fill(region, offset, value) {
		this.prepare();
		return this.fill(region, offset, value);
	}
	prepare() {
		if (Object.hasOwn(this, "at")) return;
		const { at: create, fill, accessors } = compileRecord(this) ?? interpretRecord(this);
		for (const [name, accessor] of accessors) Object.defineProperty(this.prototype, name, {
			...accessor,
			enumerable: true,
			configurable: true
		});
		Object.defineProperties(this.prototype, {
			[TARGET]: { value: this },
			[INSPECT]: { value: inspectInstance }
		});
		Object.assign(this, {
			at: create,
			fill
		});
	}
	load(region, offset) {
		if (!this.complete) throw incompleteError(this);
		return this.at(region, offset);
	}
	store(region, offset, value) {
		if (this.isInstance(value)) copyRecord(this, value, region, offset);
		else storeThroughCopy(this, region, offset, (copy) => this.initialize(copy, copy.start, value));
	}
	initialize(region, offset, value) {
		if (this.fill(region, offset, value)) return;
		if (!this.complete) throw incompleteError(this);
		if (this.isInstance(value)) copyRecord(this, value, region, offset);
		else if (isInitializer(value)) initializeInOrder(this, region, offset, value);
		else if (isPlainObject(value)) for (const name in value) {
			const field = this.field(name);
			if (value[name] !== void 0) this.storeField(field, region, offset, value[name]);
		}
		else {
			const cure = typeof value === "object" && value !== null && REGION in value && !(TARGET in value) ? `spreading an instance copies no field, so use ${this.name}.alloc(instance)` : void 0;
			throw mismatch(`a ${this.name} or a plain object with its fields`, value, cure);
		}
	}
	isInstance(value) {
		const type = value?.[TARGET];
		return type === this || type?.complete === true && this.matches(type);
	}
	storeField(field, region, offset, value) {
		try {
			field.type.store(region, offset + field.offset, value);
		} catch (error) {
			throw at(`${this.name}.${field.name}`, error);
		}
	}
};
/** The same behaviour as the compiled form, for where code cannot be generated. */
function interpretRecord(type) {
	return {
		accessors: [...type.fields.values()].map((field) => [field.name, {
			get() {
				return field.type.load(this[REGION], this[OFFSET] + field.offset);
			},
			set(value) {
				type.storeField(field, this[REGION], this[OFFSET], value);
			}
		}]),
		at: (region, offset) => Object.assign(Object.create(type.prototype), placeAt(region, offset)),
		fill: () => false
	};
}
function inspectInstance(depth, options, inspect) {
	const type = this[TARGET];
	const brief = `${type.name}(${showAddress(this)})`;
	if (!type.complete || depth < 0) return brief;
	try {
		const entries = [...type.fields.values()].filter((field) => !field.alias).map(({ name, type: { kind } }) => {
			const value = this[name];
			if (kind !== "pointer" || value === null) return [name, value];
			const pointer = value;
			return [name, { [INSPECT]: () => `Ptr(${pointer[TARGET].pointerName} ${showAddress(pointer)})` }];
		});
		return `${type.name} ${inspect(Object.fromEntries(entries), {
			...options,
			depth
		})}`;
	} catch {
		return brief;
	}
}
// src/types/record-class.ts
/** The statics that every record's class inherits. */
var RecordClass = class {
	static get size() {
		return completeType(this).size;
	}
	static get alignment() {
		return completeType(this).alignment;
	}
	static [Symbol.hasInstance](value) {
		const type = value?.[TARGET];
		return type?.kind === "record" && this[TYPE].matches(type);
	}
	static offsetOf(field) {
		return this[TYPE].field(field).offset;
	}
	static alloc(init) {
		const type = completeType(this);
		const region = allocate(type.size, type.alignment);
		if (init !== void 0) type.initialize(region, region.start, init);
		return type.at(region, region.start);
	}
	static array(length) {
		const type = completeType(this);
		requireCount(length, `${type.name}.array()`);
		const region = allocateArray(type.size, length, type.alignment);
		return StorableArray.over(this, region.show(), region.start, length);
	}
	static peek(view, offset) {
		return this[TYPE].peek(view, offset);
	}
	static poke(view, offset, value) {
		this[TYPE].poke(view, offset, value);
	}
};
function completeType(Class) {
	const type = Class[TYPE];
	if (!type.complete) throw incompleteError(type);
	return type;
}
function createRecordClass(definition) {
	const Class = class extends RecordClass {
		constructor(init) {
			super();
			if (Class.construct) return Class.construct(init);
			throw new TypeError(`use ${definition.name}.alloc() to make a ${definition.name}`);
		}
	};
	Object.defineProperty(Class, "name", { value: definition.name });
	Class[TYPE] = new RecordType(definition, Class.prototype);
	return Class;
}
// src/declare/types.ts
function record(name, layout, fields) {
	const { size, alignment, tag = name, transparent, positional = Number.POSITIVE_INFINITY } = layout;
	const define = () => Object.entries(fields()).map(([field, [offset, spec, traits = {}]], index) => {
		const { bit = 0, width, alias = false } = traits;
		const declared = typeOf(spec, field);
		return {
			name: field,
			offset,
			type: width === void 0 ? declared : bitfieldOf(declared, bit, width),
			alias,
			positional: !alias && index < positional
		};
	});
	return createRecordClass({
		name,
		tag,
		size,
		alignment,
		transparent,
		fields: define
	});
}
function opaque(name, tag = name) {
	return createRecordClass({
		name,
		tag
	});
}
/** An integer type that is also an object of its members. */
function enumeration(integer, members) {
	const { size, alignment, lane } = integer;
	const storable = {
		size,
		alignment,
		lane,
		peek: integer.peek.bind(integer),
		poke: integer.poke.bind(integer)
	};
	for (const [key, value] of Object.entries(storable)) if (!Object.hasOwn(members, key)) Object.defineProperty(members, key, { value });
	return Object.freeze(Object.defineProperty(members, TYPE, { value: integer }));
}
function pointer(target) {
	return pointerTo(target, true);
}
function constPointer(target) {
	return pointerTo(target, false);
}
function array(element, ...dimensions) {
	return arrayOf(element, dimensions);
}
function vector(element, length, alignment) {
	return arrayOf(element, [length], alignment);
}
function flexible(element) {
	return new FlexibleType(typeOf(element, "a flexible array"));
}
function complex(part) {
	return complexOf(part);
}
/** A type that only pointers can refer to, since JavaScript has no value for it. */
function unknown(spelling) {
	return new VoidType(spelling);
}
/** A typedef with an alignment of its own. */
function aligned(target, alignment) {
	return createAligned(target, typeOf(target, "a typedef"), alignment);
}
function createAligned(target, type, alignment) {
	const realigned = new Proxy(type, { get(original, key) {
		if (key === "alignment") return alignment;
		if (key === TYPE) return realigned;
		const value = Reflect.get(original, key);
		return typeof value === "function" ? value.bind(original) : value;
	} });
	if (typeof target !== "function") return realigned;
	return Object.assign(class extends target {}, { [TYPE]: realigned });
}
function signature(label, define) {
	return new FunctionType(label, define);
}
function ruled(type, rules) {
	return new Ruled(type, rules);
}
function nonnull(type) {
	return new Ruled(type, { nonnull: true });
}
/** The results `const char *` and `const wchar_t *`. */
const string = /* @__PURE__ */ ruled(/* @__PURE__ */ constPointer(char), { string: true });
const wideString = /* @__PURE__ */ ruled(/* @__PURE__ */ constPointer(wchar_t), { string: true });
// src/declare/prototype.ts
/** None can be added: an older package passes that type after its text. */
const KEYWORDS = /* @__PURE__ */ new Map([
	["void", void_],
	["_Bool", bool],
	["char", char],
	["signed char", schar],
	["unsigned char", uchar],
	["short", short],
	["unsigned short", ushort],
	["int", int],
	["unsigned int", uint],
	["long", long],
	["unsigned long", ulong],
	["long long", longlong],
	["unsigned long long", ulonglong],
	["float", float],
	["double", double]
]);
const PROTOTYPE = /^(.*)\((.*)\)(?: as (\S+))?(?: with (.*))?$/;
const DECLARATION = /^(const )?([^*]*?) ((?:\*(?:const )?)*)(_Nonnull )?([^ *]+)$/;
const STRING_RESULT = /^const char \*[^ *]+$/;
/** This alone runs at import. */
function nameIn(text) {
	const end = text.indexOf("(");
	return text.slice(Math.max(text.lastIndexOf(" ", end), text.lastIndexOf("*", end)) + 1, end);
}
function signatureOf(text, types) {
	const named = /* @__PURE__ */ new Map();
	const typeNamed = (name) => {
		if (!KEYWORDS.has(name) && !named.has(name)) named.set(name, types[named.size]);
		return KEYWORDS.get(name) ?? named.get(name);
	};
	const read = (declaration) => {
		const [, firstConst = "", base = "", stars, isNonnull, name = ""] = DECLARATION.exec(declaration) ?? [];
		const type = `${firstConst}${stars}`.split("*").slice(0, -1).reduce((target, qualifier) => pointerTo(target, !qualifier), typeNamed(base));
		return [name, isNonnull ? nonnull(type) : type];
	};
	const [, head = "", list] = PROTOTYPE.exec(text) ?? [];
	const parameters = list ? list.split(", ") : [];
	const variadic = parameters.at(-1) === "...";
	return [
		STRING_RESULT.test(head) ? string : read(head)[1],
		Object.fromEntries(parameters.slice(0, variadic ? -1 : void 0).map(read)),
		{ variadic }
	];
}
var Prototype = class {
	#library;
	#text;
	#types;
	#type;
	constructor(library, text, types) {
		this.#library = library;
		this.#text = text;
		this.#types = types;
	}
	type() {
		this.#type ??= new FunctionType(nameIn(this.#text), () => signatureOf(this.#text, this.#types));
		return this.#type;
	}
	locate() {
		const [, , , symbol, uses] = PROTOTYPE.exec(this.#text) ?? [];
		return locateFunction(this.#library, nameIn(this.#text), {
			symbol,
			uses: uses?.split(", ")
		});
	}
};
// src/declare/functions.ts
/** The general form. */
function func(library, name, define, source = {}) {
	let type;
	return syncFunction(new Binding(name, {
		type: () => type ??= new FunctionType(name, define),
		locate: () => locateFunction(library, name, source)
	}));
}
/** Gives what declares a library's functions in the short form, which prototype.ts describes. */
function prototypes(library) {
	return (text, ...types) => syncFunction(new Binding(nameIn(text), new Prototype(library, text, types)));
}
/** Lets a plain function that forwards to `fn` stand for it: only such a one can be marked as pure. */
function forwarded(fn, forwarder) {
	Object.assign(forwarder, { [BINDING]: bindingOf(fn, "a declaration") });
	return fn;
}
function asynchronous(fn) {
	return asyncFunction(bindingOf(fn, "a declaration"));
}
// src/declare/variables.ts
function locateVariable(library, name, type, source, get) {
	const symbol = source.symbol ?? name;
	const found = get?.();
	const address = get ? found && addressAt(found) : library.variableAddress(symbol);
	if (address === void 0) throw lacks(library, symbol);
	if (address === null) throw new Error("its address is null");
	const length = source.length ?? 1;
	const size = type.size * Math.max(length, 1);
	const place = type.markers?.get(address) ?? placeInC(address, size, !source.const);
	if (length === 0 || size === 0 || type.kind === "record") return place;
	return placeAt(new Region(place[REGION].view, "static", place[OFFSET], place[OFFSET] + size), place[OFFSET]);
}
/** A pointer to a variable, which is looked up when the pointer is first used. A length of 0 is unknown. */
function variable(library, name, declared, source = {}) {
	const type = typeOf(declared, name);
	const get = source.getter ? addressGetter(library, name, source) : void 0;
	let known;
	const place = () => {
		try {
			known = (source.moves ? void 0 : known) ?? locateVariable(library, name, type, source, get);
		} catch (error) {
			throw at(name, error);
		}
		return known;
	};
	const pointer = type.at(new Region(unmappedView(0), "static", 0, 0), 0);
	return Object.defineProperties(pointer, {
		[REGION]: {
			get: () => place()[REGION],
			enumerable: false
		},
		[OFFSET]: {
			get: () => (known ?? place())[OFFSET],
			enumerable: false
		}
	});
}
export { address, aligned, array, asynchronous, bool, bytes, c, char, complex, constPointer, double, enumeration, flexible, float, float128, float16, forwarded, frozen, func, initializer, int, int128, library, long, longdouble, longlong, nonnull, opaque, platformModule, pointer, prototypes, record, ruled, schar, short, signature, size_t, string, uchar, uint, uint128, ulong, ulonglong, unknown, ushort, vaList, variable, vector, void_ as void, wchar_t, wideString };
