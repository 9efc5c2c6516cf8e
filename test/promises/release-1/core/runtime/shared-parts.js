const { createRequire } = process.getBuiltinModule("node:module");
const { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { basename, delimiter, dirname, isAbsolute, join, resolve } = process.getBuiltinModule("node:path");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const { isAnyArrayBuffer } = process.getBuiltinModule("node:util/types");
import { bitsAt, compile } from "@ffipkg/storable/internal";
import * as storable from "@ffipkg/storable";
const { getSystemErrorMap } = process.getBuiltinModule("node:util");
import { fixedArray } from "@ffipkg/static-array";
// \0rolldown/runtime.js
var __defProp = Object.defineProperty;
var __exportAll = (all, flags) => {
	let target = Object.setPrototypeOf({}, null);
	for (var name in all) __defProp(target, name, {
		get: all[name],
		enumerable: true
	});
	if (!(flags & 1)) __defProp(target, Symbol.toStringTag, { value: "Module" });
	return flags & 2 ? target : Object.preventExtensions(target);
};
// src/base/keys.ts
/** On a pointer: the `Region` that it points into. On a DataView: the region that it shows. */
const REGION = Symbol.for("ffipkg.region");
/** On a pointer: its position in the region's view. */
const OFFSET = Symbol.for("ffipkg.offset");
/** On a pointer: the `Type` that it points to. */
const TARGET = Symbol.for("ffipkg.target");
/** On a value that stands for a C type, such as a record class: its `Type`. */
const TYPE = Symbol.for("ffipkg.type");
/** On a function that calls C: its `Binding`. */
const BINDING = Symbol.for("ffipkg.binding");
/** On the result of `arg`: the `Parameter` that converts it. */
const VARIADIC = Symbol.for("ffipkg.variadic");
/** On a C++ function: gives its `raw` or `async` variant, bound to an object if one is given. */
const VARIANTS = Symbol.for("ffipkg.variants");
/** On a C++ function or class: the `Gateway` that it calls. */
const GATEWAY = Symbol.for("ffipkg.gateway");
/** Node's hook for `console.log`. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");
/** `Symbol.dispose`, with the stand-in that compilers use where a runtime lacks it. */
const DISPOSE = Symbol.dispose ?? Symbol.for("Symbol.dispose");
// src/base/errors.ts
/** A value as an error message names it. */
function describe(value) {
	if (value === null || value === void 0) return String(value);
	if (typeof value === "string") return "a string";
	if (typeof value === "bigint") return `the bigint ${value}`;
	if (typeof value !== "object" && typeof value !== "function") return `the ${typeof value} ${String(value)}`;
	if (TARGET in value) return value[TARGET].pointerName;
	if (BINDING in value) return `the C function ${value[BINDING].name}`;
	if (typeof value === "function") return "a function";
	if (Array.isArray(value)) return "an array";
	const kind = Object.getPrototypeOf(value)?.constructor?.name;
	if (!kind || kind === "Object") return "a plain object";
	return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}
function mismatch(expected, value, cure) {
	return /* @__PURE__ */ new TypeError(`expected ${expected}, but got ${describe(value)}${cure ? `; ${cure}` : ""}`);
}
/** The same error, saying where it arose: conversions know the type, and their callers know the place. */
function at(place, error) {
	for (const Kind of [
		TypeError,
		RangeError,
		Error
	]) if (error instanceof Kind && error.constructor === Kind) return new Kind(`${place}: ${error.message}`);
	return error;
}
function requireCount(count, place) {
	if (typeof count !== "number") throw at(place, mismatch("a number of elements", count));
	if (!Number.isSafeInteger(count) || count < 0) throw new RangeError(`${place}: the count must be a whole number that is not negative, but is ${count}`);
}
// src/base/platform.ts
const { arch, platform } = process;
const isAppleOrWindows = platform === "darwin" || platform === "win32";
const POINTER_SIZE = arch === "ia32" || arch === "arm" ? 4 : 8;
const LONG_SIZE = platform === "win32" ? 4 : POINTER_SIZE;
const WCHAR_SIZE = platform === "win32" ? 2 : 4;
const CHAR_IS_SIGNED = isAppleOrWindows || [
	"x64",
	"ia32",
	"loong64"
].includes(arch);
const WCHAR_IS_SIGNED = platform === "darwin" || platform !== "win32" && !arch.startsWith("arm");
/** On Windows, as mingw-w64 has it. */
const LONG_DOUBLE = arch === "x64" || arch === "ia32" ? "x87" : isAppleOrWindows || arch === "arm" ? "double" : "quad";
/** Whether extra arguments travel exactly as declared ones would. */
const VARIADIC_IS_PLAIN = arch === "ia32" || arch === "x64" && platform !== "win32" || arch === "arm64" && !isAppleOrWindows;
/** `va_list` is a record that tracks registers on two ABIs, and a plain pointer on the others. */
const VA_LIST = arch === "x64" && platform !== "win32" ? "sysv" : arch === "arm64" && !isAppleOrWindows ? "aapcs" : "pointer";
// src/base/installed.ts
/** pnpm keeps what an app depends on only indirectly in the second of these. */
const MODULE_FOLDERS = ["node_modules", "node_modules/.pnpm/node_modules"];
/** The names of the generated packages that this copy of the runtime serves. */
const servedPackages = /* @__PURE__ */ new Set();
/** The file of a module. A CommonJS bundle may have left its `import.meta.url` empty. */
function moduleFile(url) {
	return url ? fileURLToPath(url) : __filename;
}
/** The real folder of the package that is installed nearest to a folder. */
function installedNear(folder, name) {
	const found = MODULE_FOLDERS.map((modules) => join(folder, modules, name)).find((path) => existsSync(path));
	if (found) return realpathSync(found);
	return dirname(folder) === folder ? void 0 : installedNear(dirname(folder), name);
}
// src/base/find-koffi.ts
const MAJOR_VERSION = 3;
/** The files from which koffi may resolve. All but the first are for a runtime that was bundled. */
function* origins(file) {
	yield file;
	const near = (name, folder = dirname(file)) => {
		const found = installedNear(folder, name);
		return found ? [found] : [];
	};
	const packages = [...servedPackages].flatMap((name) => near(name));
	const runtimes = [...packages, dirname(file)].flatMap((folder) => near("@ffipkg/runtime", folder));
	for (const folder of [
		...packages,
		...runtimes,
		...near("koffi")
	]) yield join(folder, "package.json");
}
function canResolve(require) {
	try {
		return Boolean(require.resolve("koffi"));
	} catch {
		return false;
	}
}
/** A `require` that gives the right koffi. No bundler follows it, so none trips over the native addon. */
function findKoffi() {
	const file = moduleFile(import.meta.url);
	for (const origin of origins(file)) {
		const require = createRequire(origin);
		if (canResolve(require) && Number.parseInt(require("koffi").version, 10) === MAJOR_VERSION) return require;
	}
	const message = `C is called through koffi ${MAJOR_VERSION}, which is not installed for ${file}. No bundle can hold it: keep the app's node_modules beside or above that file, or run there: npm install koffi@${MAJOR_VERSION}`;
	throw Object.assign(new Error(message), { code: "MODULE_NOT_FOUND" });
}
// src/base/shared.ts
/** State that all copies of the runtime in one thread have in common. */
const registry$2 = globalThis;
function shared(name, create) {
	const key = Symbol.for(`ffipkg.shared.${name}`);
	if (!(key in registry$2)) Object.defineProperty(registry$2, key, { value: create() });
	return registry$2[key];
}
// src/base/koffi.ts
/** What C libraries expect of a thread. koffi's own default is 2 MiB, and 128 KiB off the main thread. */
const STACK_SIZE = 8388608;
/** All that koffi allows. A thread that waits in a callback counts as a call, and one too many crashes. */
const MOST_ASYNC_CALLS = 4096;
/** Returns whether it could: the settings are fixed once the program has loaded a library through koffi. */
function enlargeStacks(instance) {
	const { sync_stack_size = 0, async_stack_size = 0 } = instance.config();
	const size = Math.max(STACK_SIZE, sync_stack_size, async_stack_size);
	try {
		instance.config({
			sync_stack_size: size,
			async_stack_size: size,
			max_async_calls: MOST_ASYNC_CALLS
		});
		return true;
	} catch {
		return async_stack_size >= sync_stack_size;
	}
}
function load() {
	const require = findKoffi();
	const main = require("koffi");
	const addonPath = () => Object.keys(require.cache).find((path) => path.endsWith(".node") && require.cache[path]?.exports.config === main.config);
	return {
		main,
		offThread: enlargeStacks(main) ? main : void 0,
		addonPath
	};
}
let loaded;
function instances() {
	loaded ??= shared("koffi3", load);
	return loaded;
}
/** koffi, loaded on first use: importing a package for its types and constants loads no native code. */
function koffi() {
	return instances().main;
}
/** The koffi for asynchronous calls. Where the first one's stacks are fixed too small, its addon is opened again. */
function koffiForOtherThreads() {
	const all = instances();
	if (all.offThread) return all.offThread;
	try {
		const addon = { exports: {} };
		process.dlopen(addon, all.addonPath());
		if (enlargeStacks(addon.exports)) all.offThread = addon.exports;
	} catch {}
	if (!all.offThread) process.emitWarning(`asynchronous calls into C have a small stack, because koffi loaded a library before this package did; call koffi.config({ async_stack_size: ${STACK_SIZE} }) before that`);
	all.offThread ??= all.main;
	return all.offThread;
}
// src/loading/handles.ts
/** koffi unloads a library whose handle is collected, whatever still points into it. */
const opened = /* @__PURE__ */ new Map();
/** Opens a library for good; `null` is the process itself. `deep` counts only on a library's first load. */
function openHandle(file, deep = false) {
	let handle = opened.get(file);
	if (!handle) {
		handle = koffi().load(file, { deep });
		opened.set(file, handle);
	}
	return handle;
}
/** A 32-bit DLL may export a `stdcall` function with the size of its arguments after its name. */
function spellingsOf(symbol) {
	if (process.platform !== "win32" || process.arch !== "ia32") return [symbol];
	return [symbol, ...Array.from({ length: 33 }, (_, words) => words * 4).flatMap((size) => [`${symbol}@${size}`, `_${symbol}@${size}`])];
}
/** The address of a symbol of that library or, except on Windows, of one that it depends on. */
function addressIn(handle, symbol) {
	for (const spelling of spellingsOf(symbol)) try {
		return Number(koffi().address(handle.symbol(spelling)));
	} catch {}
}
/** The system loader's own words, from the error of a failed load. */
function loaderMessage(error) {
	return error.message.replace(/^Failed to load shared library: /, "");
}
// src/loading/locate.ts
/** `@scope/c-zlib` gives `FFIPKG_SCOPE_C_ZLIB_PATH`. */
function overrideVariable(packageName) {
	return `FFIPKG_${packageName.replace(/^@/, "").replace(/[^a-z0-9]/gi, "_").toUpperCase()}_PATH`;
}
/**
* Replaces libraries by those that `override` gives, a list of files and folders. A file stands for the
* library of its name, else for the first one that is left. Throws if the list is of no use, since
* loading another library than the one asked for would go unnoticed.
*/
function applyOverride(recorded, override) {
	const paths = override.split(delimiter).filter(Boolean);
	const missing = paths.find((path) => !existsSync(path));
	if (missing !== void 0) throw new Error(`${missing} does not exist`);
	const given = paths.map((path) => resolve(path));
	const files = given.filter((path) => !statSync(path).isDirectory());
	const folders = given.map((path) => files.includes(path) ? dirname(path) : path);
	const wanted = [...recorded.libraries, ...recorded.dependencies];
	const strangers = files.filter((file) => !wanted.some((entry) => stem(entry) === stem(file)));
	const named = (entry) => files.find((file) => stem(file) === stem(entry));
	const libraries = recorded.libraries.map((entry) => named(entry) ?? strangers.shift() ?? findLibrary(entry, folders));
	const dependencies = recorded.dependencies.map((entry) => named(entry) ?? findExact(entry, folders));
	if (files.length === 0 && [...libraries, ...dependencies].every((file) => file === void 0)) {
		const names = recorded.libraries.map((entry) => basename(entry));
		throw new Error(`there is no ${names.join(" or ") || "library to replace"} in ${folders.join(" or ")}`);
	}
	return {
		libraries: [...recorded.libraries.map((entry, index) => libraries[index] ?? entry), ...strangers],
		dependencies: recorded.dependencies.map((entry, index) => dependencies[index] ?? entry)
	};
}
function findExact(entry, folders) {
	return folders.map((folder) => join(folder, basename(entry))).find((file) => existsSync(file));
}
/** A build folder often has only `libz.so` or `libz.so.1.3` for `libz.so.1`. */
function findLibrary(entry, folders) {
	const name = basename(entry);
	const fits = (file) => file.startsWith(`${name}.`) || file === `${stem(name)}.so`;
	return findExact(entry, folders) ?? folders.flatMap((folder) => readdirSync(folder).filter(fits).map((file) => join(folder, file)))[0];
}
function stem(file) {
	return basename(file).replace(/(\.so(\.\d+)*|(\.\d+)*\.dylib|\.dll)$/i, "");
}
// src/loading/platform.ts
/** The files that make up the C library. musl answers to glibc's names too. */
function cLibraryFiles() {
	if (process.platform === "win32") return ["msvcrt.dll", "ucrtbase.dll"];
	if (process.platform === "darwin") return ["/usr/lib/libSystem.B.dylib"];
	return ["libc.so.6", "libm.so.6"];
}
/** The environment variable that lists more folders for the system's loader. */
function searchPathVariable() {
	if (process.platform === "win32") return "PATH";
	return process.platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
}
/** Whether this is a part of the C or C++ runtime, which every library shares with Node. */
function isSharedWithNode(file) {
	return /^lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so\.\d+$/.test(basename(file));
}
let glibc;
function hasGlibc() {
	glibc ??= process.platform === "linux" && addressIn(openHandle(null), "gnu_get_libc_version") !== void 0;
	return glibc;
}
// src/loading/platform-module.ts
const PLATFORM = `${process.platform}-${process.arch}`;
function requirePlatform(name, platforms) {
	if (platforms.includes(PLATFORM)) return;
	throw new Error(`${name} was built for ${platforms.join(", ")}, and this is ${PLATFORM}. Generate the package with ffipkg --target ${PLATFORM}.`);
}
/** An export cannot throw when it is read, so this throws when it is called, looked into or converted. */
function unusable(message) {
	const refuse = () => {
		throw Object.assign(new Error(message), { code: "ERR_FEATURE_UNAVAILABLE_ON_PLATFORM" });
	};
	const target = Object.assign(class {}, { [Symbol.for("nodejs.util.inspect.custom")]: () => `[${message}]` });
	return new Proxy(target, {
		apply: refuse,
		construct: refuse,
		get: refuse,
		has: refuse,
		set: refuse
	});
}
/** Loads this platform's module, and gives a function that takes an export from it. `where` lists who has that. */
function platformModule(name, platforms, load) {
	requirePlatform(name, platforms);
	const module = load(PLATFORM);
	return (exported, where) => where === void 0 || exported in module ? module[exported] : unusable(`${name} has ${exported} only on ${where}, and this is ${PLATFORM}`);
}
// src/loading/stub.ts
const MACHINES = {
	x64: 62,
	arm64: 183
};
const PT_LOAD = 1;
const PT_DYNAMIC = 2;
const PT_GNU_STACK = 0x6474e551;
const DT_NEEDED = 1;
const DT_HASH = 4;
const DT_STRTAB = 5;
const DT_SYMTAB = 6;
const DT_STRSZ = 10;
const DT_SYMENT = 11;
const DT_RPATH = 15;
const DT_FLAGS_1 = 0x6ffffffb;
const DF_1_NODELETE = 8;
const READ_WRITE = 6;
const HEADER_SIZE = 64;
const SEGMENT_SIZE = 56;
const SYMBOL_SIZE = 24;
const ENTRY_SIZE = 16;
const HASH_AT = 232;
const SYMBOLS_AT = 248;
const DYNAMIC_AT = 272;
/**
* An ELF shared object that holds no code and only depends on `needed`, in that order, which are also
* looked for in `folders`. Undefined on a processor for which none can be written.
*/
function stubObject(needed, folders) {
	const machine = MACHINES[process.arch];
	if (machine === void 0) return void 0;
	let strings = "\0";
	const intern = (text) => {
		const offset = Buffer.byteLength(strings);
		strings += `${text}\0`;
		return offset;
	};
	const entries = needed.map((name) => [DT_NEEDED, intern(name)]);
	if (folders.length > 0) entries.push([DT_RPATH, intern(folders.join(":"))]);
	const stringsSize = Buffer.byteLength(strings);
	entries.push([DT_HASH, HASH_AT], [DT_SYMTAB, SYMBOLS_AT], [DT_SYMENT, SYMBOL_SIZE], [DT_STRSZ, stringsSize], [DT_FLAGS_1, DF_1_NODELETE]);
	const dynamicSize = (entries.length + 2) * ENTRY_SIZE;
	entries.push([DT_STRTAB, DYNAMIC_AT + dynamicSize], [0, 0]);
	const file = Buffer.alloc(DYNAMIC_AT + dynamicSize + stringsSize);
	writeHeader(file, machine);
	writeSegment(file, 0, PT_LOAD, 0, file.length, 65536);
	writeSegment(file, 1, PT_DYNAMIC, DYNAMIC_AT, dynamicSize, 8);
	writeSegment(file, 2, PT_GNU_STACK, 0, 0, 16);
	file.writeUInt32LE(1, HASH_AT);
	file.writeUInt32LE(1, 236);
	entries.forEach(([tag, value], index) => {
		file.writeUInt32LE(tag, DYNAMIC_AT + index * ENTRY_SIZE);
		file.writeUInt32LE(value, DYNAMIC_AT + index * ENTRY_SIZE + 8);
	});
	file.write(strings, DYNAMIC_AT + dynamicSize);
	return file;
}
function writeHeader(file, machine) {
	file.write("ELF", "latin1");
	file.writeUInt16LE(3, 16);
	file.writeUInt16LE(machine, 18);
	file.writeUInt32LE(1, 20);
	file.writeUInt32LE(HEADER_SIZE, 32);
	file.writeUInt16LE(HEADER_SIZE, 52);
	file.writeUInt16LE(SEGMENT_SIZE, 54);
	file.writeUInt16LE(3, 56);
}
function writeSegment(file, index, type, at, size, align) {
	const start = HEADER_SIZE + index * SEGMENT_SIZE;
	file.writeUInt32LE(type, start);
	file.writeUInt32LE(READ_WRITE, start + 4);
	[
		at,
		at,
		at,
		size,
		size,
		align
	].forEach((value, field) => {
		file.writeUInt32LE(value, start + 8 + field * 8);
	});
}
// src/loading/stub-loader.ts
const MFD_CLOEXEC = 1;
/**
* Loads a shared object from its bytes, deep. Undefined if the system offers no place to load it from;
* throws if one of its dependencies fails to load.
*/
function loadStub(bytes) {
	return loadFromMemory(bytes) ?? loadFromTemporaryFile(bytes);
}
/** All through the C library, since Deno's `fs` knows only the descriptors that it has opened itself. */
function loadFromMemory(bytes) {
	const libc = openHandle(null);
	if (addressIn(libc, "memfd_create") === void 0) return void 0;
	const descriptor = libc.func("memfd_create", "int", ["str", "uint"])("ffipkg", MFD_CLOEXEC);
	if (descriptor < 0) return void 0;
	let handle;
	try {
		if (libc.func("write", "intptr_t", [
			"int",
			"void *",
			"size_t"
		])(descriptor, bytes, bytes.length) === bytes.length) handle = loadFile(`/proc/self/fd/${descriptor}`);
		return handle;
	} finally {
		if (!handle) libc.func("close", "int", ["int"])(descriptor);
	}
}
function loadFromTemporaryFile(bytes) {
	let folder;
	try {
		folder = mkdtempSync(join(process.env.TMPDIR || "/tmp", "ffipkg-"));
	} catch {
		return;
	}
	try {
		const file = join(folder, "scope.so");
		writeFileSync(file, bytes);
		return loadFile(file);
	} finally {
		rmSync(folder, {
			recursive: true,
			force: true
		});
	}
}
function loadFile(file) {
	try {
		return openHandle(file, true);
	} catch (error) {
		if (loaderMessage(error).startsWith(`${file}: `)) return void 0;
		throw error;
	}
}
// src/loading/system-copies.ts
const SYSTEM_FOLDERS = [
	"/lib",
	"/usr/lib",
	"/usr/local/lib"
];
/** Where the system keeps its libraries, which differs between distributions. */
function cLibraryFolder() {
	const { out, pointer, struct } = koffi();
	const info = struct({
		file: "str",
		base: "void *",
		symbol: "void *",
		address: "void *"
	});
	const found = { file: "" };
	openHandle(null).func("dladdr", "int", ["uintptr_t", out(pointer(info))])(addressIn(openHandle(null), "gnu_get_libc_version"), found);
	return dirname(found.file);
}
/** On glibc: replaces each name that Node's own folder would answer to by the path of the system's file. */
function withSystemCopies(located) {
	const nodeFolder = join(process.execPath, "../../lib");
	const isShadowed = (entry) => !isAbsolute(entry) && !isSharedWithNode(entry) && existsSync(join(nodeFolder, entry));
	if (SYSTEM_FOLDERS.includes(nodeFolder)) return located;
	if (![...located.libraries, ...located.dependencies].some(isShadowed)) return located;
	const folders = [...(process.env.LD_LIBRARY_PATH ?? "").split(delimiter).filter(Boolean).map((folder) => resolve(folder)), cLibraryFolder()];
	const replace = (entry) => isShadowed(entry) && findExact(entry, folders) || entry;
	const libraries = located.libraries.map(replace);
	if (libraries.some(isShadowed)) return located;
	return {
		libraries,
		dependencies: located.dependencies.map(replace)
	};
}
// src/loading/scope.ts
/** In a list of dependencies, glibc takes the empty name for the executable. */
const EXECUTABLE = "";
/**
* Loads libraries, each an absolute path or a name for the system's loader.
*
* Node exports its own zlib, OpenSSL and libuv, which win over a plainly loaded library's. Loading deep
* cures that, but then libc wins over Node, which holds the live `environ` and `std::cout`. So on glibc
* an empty object is loaded deep, whose dependencies spell out the order that is right for both: the
* libraries, what they need, the executable, the C library.
*/
function openScope(wanted) {
	const isolated = hasGlibc() && !wanted.libraries.every(isSharedWithNode);
	const { libraries: files, dependencies } = isolated ? withSystemCopies(wanted) : wanted;
	const stub = isolated ? openStub(files, dependencies, privateFolders(wanted)) : void 0;
	if (!stub) preloadPrivate([...dependencies, ...files.toReversed()], isolated);
	const handles = files.map((file) => openHandle(file, isolated));
	const owner = (symbol) => handles.find((handle) => addressIn(handle, symbol) !== void 0);
	if (stub) {
		const handleOf = (symbol) => owner(symbol) && stub;
		return {
			functionHandle: handleOf,
			variableHandle: handleOf
		};
	}
	const processFirst = (symbol) => {
		const handle = owner(symbol);
		if (!handle || process.platform !== "linux") return handle;
		return addressIn(openHandle(null), symbol) === void 0 ? handle : openHandle(null);
	};
	return {
		functionHandle: files.every(isSharedWithNode) ? processFirst : owner,
		variableHandle: processFirst
	};
}
function privateFolders({ libraries, dependencies }) {
	return [...new Set([...libraries, ...dependencies].filter(isAbsolute).map(dirname))];
}
function openStub(files, dependencies, folders) {
	const ordered = [
		...(process.env.LD_PRELOAD ?? "").split(/[: ]/).filter(Boolean),
		...files,
		...dependencies
	].filter((file) => !isSharedWithNode(file));
	const needed = /* @__PURE__ */ new Set([
		...ordered,
		EXECUTABLE,
		...cLibraryFiles()
	]);
	const added = /* @__PURE__ */ new Set();
	for (;;) {
		const bytes = stubObject([...needed, ...added], folders);
		try {
			return bytes && loadStub(bytes);
		} catch (error) {
			const culprit = loaderMessage(error).split(": ")[0] ?? EXECUTABLE;
			if (culprit === EXECUTABLE) return void 0;
			if (files.includes(culprit) || added.has(culprit)) throw error;
			if (needed.delete(culprit)) continue;
			if (culprit !== basename(culprit) || !folders.some((it) => existsSync(join(it, culprit)))) throw error;
			added.add(culprit);
		}
	}
}
/** The loader does not look beside a library for its dependencies, but it does reuse loaded ones. */
function preloadPrivate(files, deep) {
	let waiting = files.filter(isAbsolute);
	for (let before = 1e400; waiting.length < before;) {
		before = waiting.length;
		waiting = waiting.filter((file) => {
			try {
				openHandle(file, deep);
				return false;
			} catch {
				return true;
			}
		});
	}
}
// src/loading/shipped.ts
const RECIPE_FILE = "ffipkg.json";
/** A package for several platforms has a folder for each within `dist`. */
function isInPackage(folder) {
	return ["..", "../.."].some((up) => existsSync(join(folder, up, RECIPE_FILE)));
}
/** Electron reads within an `.asar` archive, but the system's loader needs the copy that was left unpacked. */
function outsideArchive(file) {
	const unpacked = file.replace(/\.asar(?=[\\/])/, ".asar.unpacked");
	return unpacked !== file && existsSync(unpacked) ? unpacked : file;
}
function findShipped(entry, { name, url }) {
	const folder = dirname(moduleFile(url));
	const beside = join(folder, entry);
	if (isInPackage(folder) && existsSync(beside)) return beside;
	const installed = installedNear(folder, name);
	if (installed === void 0) return beside;
	const forPlatform = join(installed, "dist", `${process.platform}-${process.arch}`);
	return join(existsSync(forPlatform) ? forPlatform : join(installed, "dist"), entry);
}
/** An entry that starts with `./` is a file that the package ships. Any other is for the system's loader. */
function locateEntry(entry, owner) {
	return entry.startsWith("./") ? outsideArchive(findShipped(entry, owner)) : entry;
}
// src/loading/library.ts
const GATEWAY_PREFIX = "ffipkg_";
/** Throws on a platform that the package was not built for. Loads nothing. */
function library(options) {
	requirePlatform(options.name, options.platforms);
	return new PackageLibrary(options);
}
let cScope;
function cLibraryScope() {
	cScope ??= openScope({
		libraries: cLibraryFiles(),
		dependencies: []
	});
	return cScope;
}
var ScopedLibrary = class {
	functionAddress(symbol) {
		return this.#find(symbol, "functionHandle");
	}
	variableAddress(symbol) {
		return this.#find(symbol, "variableHandle");
	}
	#find(symbol, lookUp) {
		for (const scope of this.scopes(symbol)) {
			const handle = scope[lookUp](symbol);
			if (handle) return addressIn(handle, symbol);
		}
	}
};
var SystemLibrary = class extends ScopedLibrary {
	constructor(..._args) {
		super(..._args);
		this.name = "the C library";
	}
	describe() {
		return cLibraryFiles().join(", ");
	}
	scopes() {
		return [cLibraryScope()];
	}
};
/** The C library that Node itself runs on. */
function systemLibrary() {
	return new SystemLibrary();
}
var PackageLibrary = class extends ScopedLibrary {
	#options;
	/** What was loaded, once that has succeeded. Until then the environment may still change. */
	#located;
	#libraries;
	#gateway;
	constructor(options) {
		super();
		this.name = options.name;
		this.#options = options;
		servedPackages.add(options.name);
	}
	describe() {
		const { libraries } = this.#located ?? this.#recorded();
		return [.../* @__PURE__ */ new Set([
			...libraries,
			...this.#gatewayFiles(),
			...cLibraryFiles()
		])].join(", ");
	}
	*scopes(symbol) {
		const { gateway, libraries } = this.#options;
		if (!(gateway !== void 0 && libraries.includes(gateway)) && !(gateway && symbol.startsWith(GATEWAY_PREFIX))) {
			this.#libraries ??= this.#open([]);
			yield this.#libraries;
		}
		if (gateway) {
			this.#gateway ??= this.#open(this.#gatewayFiles());
			yield this.#gateway;
		}
		yield cLibraryScope();
	}
	#gatewayFiles() {
		const { gateway } = this.#options;
		return gateway ? [locateEntry(gateway, this.#options)] : [];
	}
	#recorded() {
		const { libraries, dependencies = [], gateway } = this.#options;
		return {
			libraries: libraries.filter((entry) => entry !== gateway).map((entry) => locateEntry(entry, this.#options)),
			dependencies: dependencies.map((entry) => locateEntry(entry, this.#options))
		};
	}
	/** Loads the libraries, with `first` ahead of them, so that it binds to these very files. */
	#open(first) {
		const override = process.env[overrideVariable(this.name)];
		let located = this.#located ?? this.#recorded();
		try {
			if (override && !this.#located) located = applyOverride(located, override);
			const scope = openScope({
				...located,
				libraries: [...first, ...located.libraries]
			});
			this.#located = located;
			return scope;
		} catch (cause) {
			throw loadError(this.name, [...first, ...located.libraries], override, cause);
		}
	}
};
function loadError(name, files, override, cause) {
	const variable = overrideVariable(name);
	const searchPath = process.env[searchPathVariable()];
	const searched = `${searchPath ? `${searchPathVariable()} (${searchPath}) and ` : ""}the system's library folders`;
	const lines = [
		`${name} cannot load its library: ${loaderMessage(cause)}`,
		"Looked for:",
		`  ${variable}, which is ${override || "not set"}`,
		...files.map((file) => isAbsolute(file) ? `  ${file}` : `  ${file}, in ${searched}`),
		...!override && files.some((file) => isAbsolute(file) && !existsSync(file)) ? [`If the app is bundled, keep node_modules/${name} beside or above the bundle.`] : [],
		override ? `Set ${variable} to the library's file or folder, with its dependencies beside it, or unset it.` : `Install what is missing, or set ${variable} to the library's file or folder.`
	];
	return Object.assign(new Error(lines.join("\n"), { cause }), { code: "ERR_DLOPEN_FAILED" });
}
// src/memory/address.ts
/** The koffi type that an address travels as. It costs less than koffi's pointers, which are bigints. */
const NATIVE_ADDRESS = POINTER_SIZE === 8 ? "int64" : "uint32";
const WORD = 2 ** 32;
const SAFE_HIGH_WORD = 2 ** 21;
function normalizeAddress(address) {
	const signed = BigInt.asIntN(POINTER_SIZE * 8, BigInt(address));
	if (POINTER_SIZE === 4) return Number(BigInt.asUintN(32, signed));
	return Number.isSafeInteger(Number(signed)) ? Number(signed) : signed;
}
function unsignedAddress(address) {
	return BigInt.asUintN(POINTER_SIZE * 8, BigInt(address));
}
function formatAddress(address) {
	return `0x${unsignedAddress(address).toString(16)}`;
}
function readAddress(view, offset) {
	const low = view.getUint32(offset, true);
	if (POINTER_SIZE === 4) return low;
	const high = view.getInt32(offset + 4, true);
	if (high < SAFE_HIGH_WORD && high > -SAFE_HIGH_WORD) return high * WORD + low;
	return normalizeAddress(view.getBigInt64(offset, true));
}
function writeAddress(view, offset, address) {
	if (typeof address === "bigint") {
		view.setBigInt64(offset, address, true);
		return;
	}
	if (POINTER_SIZE === 8) view.setInt32(offset + 4, Math.floor(address / WORD), true);
	view.setUint32(offset, address, true);
}
// src/memory/views.ts
/** Up to this many bytes, a loop beats a call into `memchr`. */
const SHORT_SCAN = 64;
/**
* A DataView that knows its address. Every access to memory goes through a method of one, so memory
* becomes read-only, or gone, by a change of view, and an ordinary access pays for no check.
*/
var MemoryView = class extends DataView {
	#bytes;
	constructor(origin, buffer, byteOffset, byteLength) {
		super(buffer, byteOffset, byteLength);
		this.origin = origin;
	}
	/** The bytes from `start` to `end`, to be read at once. */
	read(start, end) {
		return this.#all().subarray(start, end);
	}
	write(offset, bytes) {
		this.#all().set(bytes, offset);
	}
	/** The offset of the first zero byte from `start` on, or `end`. */
	findNul(start, end) {
		const bytes = this.#all();
		const near = Math.min(end, start + SHORT_SCAN);
		for (let offset = start; offset < near; offset++) if (bytes[offset] === 0) return offset;
		const found = bytes.subarray(near, end).indexOf(0);
		return found < 0 ? end : near + found;
	}
	readUtf8(start, end) {
		return this.#all().toString("utf8", start, end);
	}
	/** Returns the number of bytes written. */
	writeUtf8(offset, text) {
		return this.#all().write(text, offset, "utf8");
	}
	/** Another view of the same memory. */
	twin() {
		return new this.constructor(this.origin, this.buffer, this.byteOffset, this.byteLength);
	}
	/** A window spans pages that are not mapped, so printing must not read it. */
	[INSPECT]() {
		return `MemoryView(${this.byteLength} bytes)`;
	}
	#all() {
		this.#bytes ??= Buffer.from(this.buffer, this.byteOffset, this.byteLength);
		return this.#bytes;
	}
};
/** What a DataView reads and writes, and koffi's name for each. */
const ELEMENTS = {
	Int8: "int8",
	Uint8: "uint8",
	Int16: "int16",
	Uint16: "uint16",
	Int32: "int32",
	Uint32: "uint32",
	BigInt64: "int64",
	BigUint64: "uint64",
	Float32: "float",
	Float64: "double"
};
const WRITERS = [
	...Object.keys(ELEMENTS).map((name) => `set${name}`),
	"write",
	"writeUtf8"
];
const READERS = [
	...Object.keys(ELEMENTS).map((name) => `get${name}`),
	"read",
	"readUtf8",
	"findNul"
];
function refuse(target, methods, error) {
	const value = () => {
		throw error();
	};
	for (const method of methods) Object.defineProperty(target, method, {
		value,
		configurable: true
	});
	return target;
}
function makeReadOnly(view) {
	const cure = "if C allows writing to it, write through constCast(pointer)";
	Object.defineProperty(view, "readOnly", { value: true });
	return refuse(view, WRITERS, () => /* @__PURE__ */ new TypeError(`this memory is const; ${cure}`));
}
var ReadOnlyView = class extends MemoryView {};
makeReadOnly(ReadOnlyView.prototype);
function barredView(barred) {
	return refuse({
		origin: NaN,
		barred,
		twin() {
			return Object.create(this);
		},
		get buffer() {
			throw barred();
		},
		get byteLength() {
			return Number.MAX_SAFE_INTEGER;
		},
		[INSPECT]: () => "MemoryView(none)"
	}, [...READERS, ...WRITERS], barred);
}
let unmapped;
/** For an address that cannot be memory, such as `(void *)-1` or a small number used as a token. */
function unmappedView(origin) {
	unmapped ??= barredView(() => /* @__PURE__ */ new RangeError("this pointer is a marker, and no memory lies behind it"));
	return Object.assign(Object.create(unmapped), typeof origin === "number" ? { origin } : { farOrigin: origin });
}
function outOfBoundsView(origin) {
	const view = barredView(() => /* @__PURE__ */ new RangeError("this record reaches beyond the end of the memory that it lies in"));
	return Object.assign(view, { origin });
}
// src/memory/region.ts
/** Searching more holds than this for one address would make a large array of pointers quadratic. */
const SEARCHED_HOLDS = 32;
/** A stretch of memory with one lifetime. Holding the region keeps the memory alive. */
var Region = class Region {
	#view;
	constructor(view, kind, start, end, whole) {
		this.#view = view;
		this.kind = kind;
		this.start = start;
		this.end = end;
		this.whole = whole;
		this.holds = void 0;
		this.busy = 0;
		this.anchor = void 0;
	}
	get view() {
		return this.#view;
	}
	set view(view) {
		this.#view = view;
	}
	/** Whether the collector may take it away, so that a pointer to it needs a hold. */
	get mortal() {
		return this.kind === "collected";
	}
	/** Such a region must stay itself wherever it is used, so that disposing it ends every use. */
	get canBeDisposed() {
		return false;
	}
	get disposed() {
		return Number.isNaN(this.#view.origin) && this.#view.farOrigin === void 0;
	}
	get kept() {
		const first = this.#view.origin + this.start;
		for (const part of (this.whole ?? this).keptParts ?? []) if (part === this || part.offsetOf(first) + this.end - this.start <= part.end) return true;
		return false;
	}
	/** Throws if the region has been disposed. */
	addressOf(offset) {
		const { origin, farOrigin } = this.#view;
		if (!Number.isNaN(origin)) return origin + offset;
		if (farOrigin !== void 0) return farOrigin + BigInt(offset);
		throw this.#view.barred();
	}
	/** The offset of an address in the region or just past its end, else NaN. */
	offsetOf(address) {
		const offset = address - this.#view.origin;
		return this.mortal && offset >= this.start && offset <= this.end ? offset : NaN;
	}
	/** For a pointer that was stored while the region was alive, and must now throw if it is not. */
	offsetEvenIfDisposed(address) {
		return this.offsetOf(address);
	}
	/** Makes the view reach `end`, where the bounds are only the view's and the region is worth staying in. */
	extendTo(_end) {
		return false;
	}
	/** For a pointer that is only good for comparing and for handing back to C. It keeps this region alive. */
	beyondEnd() {
		return new Region(outOfBoundsView(this.#view.origin), this.kind, this.start, this.end, this.whole ?? this);
	}
	/** The same stretch of C's memory, keeping another owned object alive, or none. */
	anchoredTo(anchor) {
		const region = new Region(this.#view, this.kind, this.start, this.end);
		region.anchor = anchor;
		return region;
	}
	/** A view that leads back to this region, for the arrays that are laid over it. */
	show() {
		if (this.shownView) return this.shownView;
		const view = this.#view.twin();
		Object.defineProperty(view, REGION, {
			value: this,
			configurable: true
		});
		this.shownView = view;
		return view;
	}
	heldAt(offset) {
		return (this.whole ?? this).holds?.get(this.#keyOf(offset));
	}
	/** Records what the pointer at `offset` points into. */
	hold(offset, target) {
		const root = this.whole ?? this;
		if (target === void 0 && root.holds === void 0) return;
		root.holds ??= /* @__PURE__ */ new Map();
		const key = this.#keyOf(offset);
		const previous = root.holds.get(key);
		if (previous === target) return;
		if (target) root.holds.set(key, target);
		else root.holds.delete(key);
		target?.retain();
		previous?.release();
	}
	/** The region of an address, if it is this one or one that this holds. */
	find(address) {
		const holds = (this.whole ?? this).holds;
		if (this.offsetOf(address) >= 0) return this;
		if (holds === void 0 || holds.size > SEARCHED_HOLDS) return void 0;
		for (const held of holds.values()) if (held.offsetOf(address) >= 0) return held;
	}
	/** Hooks for a region that counts its holders. */
	retain() {}
	release() {}
	/** A hook for a region that must take its typed arrays with it. */
	onShared(_buffer) {}
	#keyOf(offset) {
		return this.whole ? this.#view.origin - this.whole.view.origin + offset : offset;
	}
};
/** The region of an address, among these and what they hold. */
function findAmong(regions, address) {
	if (typeof address !== "number" || address === 0) return void 0;
	let behind;
	for (const region of regions) {
		const home = region?.find(address);
		if (home === void 0) continue;
		if (home.offsetOf(address) < home.end) return home;
		behind = home;
	}
	return behind;
}
/** The first owned object among these, or that one of them was reached through. */
function anchorAmong(regions) {
	for (const region of regions) if (region?.anchor) return region.anchor;
}
function placeAt(region, offset) {
	return {
		[REGION]: region,
		[OFFSET]: offset
	};
}
function addressAt(place) {
	return place[REGION].addressOf(place[OFFSET]);
}
// src/memory/heap.ts
const SLAB_SIZE = 8192;
const LARGEST_CARVED = 1024;
const SLAB_ALIGNMENT = 64;
const slab = {
	view: void 0,
	used: 8193
};
function newBuffer(size) {
	try {
		return new ArrayBuffer(size);
	} catch {
		throw new RangeError(`${size} bytes cannot be allocated at once; check the count`);
	}
}
function alignedView(size, alignment) {
	const buffer = newBuffer(size + alignment);
	const address = Number(koffi().address(buffer));
	const padding = (alignment - address % alignment) % alignment;
	return new MemoryView(address + padding, buffer, padding, size);
}
/** Zeroed, garbage-collected memory at a fixed address. */
function allocate(size, alignment) {
	const start = slab.used + alignment - 1 & -alignment;
	if (start + size > SLAB_SIZE || size > LARGEST_CARVED || alignment > SLAB_ALIGNMENT) return allocateAnew(size, alignment);
	slab.used = start + size + 1;
	return new Region(slab.view, "collected", start, start + size);
}
/** Room for `count` values. Where that is none, C's usual one value still harms no neighbour. */
function allocateArray(size, count, alignment) {
	const region = allocate(size * Math.max(count, 1), alignment);
	if (count === 0) region.end = region.start;
	return region;
}
function allocateAnew(size, alignment) {
	if (size > LARGEST_CARVED || alignment > SLAB_ALIGNMENT) return new Region(alignedView(size, Math.max(alignment, 16)), "collected", 0, size);
	slab.view = alignedView(SLAB_SIZE, SLAB_ALIGNMENT);
	slab.used = 0;
	return allocate(size, alignment);
}
/**
* Keeps a buffer's memory where it is for good. Transferring the buffer would hand the memory to an
* owner that we do not hold, while C still has its address.
*/
function pin(buffer) {
	if (buffer.resizable) throw new TypeError("a resizable ArrayBuffer could shrink while C uses it; use one of fixed length");
	try {
		process.getBuiltinModule("node:worker_threads").markAsUntransferable(buffer);
	} catch {}
}
// src/memory/external.ts
/** Beyond this, Node 20 refuses the buffer and koffi aborts the process. */
const LARGEST_VIEW$1 = 2 ** 32;
let externalBuffersWork;
/** Whether C's memory can be seen through an ArrayBuffer. It is known once any of it has been reached. */
function canShare() {
	return externalBuffersWork !== false;
}
/** An ArrayBuffer over C's memory, or nothing where the host forbids one, as Electron does. */
function externalBuffer(address, size) {
	if (size > LARGEST_VIEW$1) throw new RangeError(`${size} bytes are more than one view can have; check the length, or take parts of at most 4 GiB`);
	if (externalBuffersWork === false) return void 0;
	try {
		const buffer = koffi().view(address, size);
		externalBuffersWork = true;
		return buffer;
	} catch (error) {
		if (externalBuffersWork) throw error;
		externalBuffersWork = false;
		return;
	}
}
function viewOfC(address, size, writable) {
	const buffer = externalBuffer(address, size);
	if (buffer) return writable ? new MemoryView(address, buffer) : new ReadOnlyView(address, buffer);
	const view = copyingView(address, size);
	return writable ? view : makeReadOnly(view);
}
function notShareableError() {
	return /* @__PURE__ */ new Error("this host cannot show C's memory as a typed array; copy it with copyBytes(pointer, count)");
}
/** The slow way to C's memory: each access is a call into koffi. */
function copyingView(origin, byteLength) {
	const read = (start, end) => end > start ? koffi().decode(origin + start, koffi().array("uint8", end - start, "Typed")) : /* @__PURE__ */ new Uint8Array();
	const write = (offset, bytes) => {
		if (bytes.length > 0) koffi().encode(origin + offset, koffi().array("uint8", bytes.length), bytes);
		return bytes.length;
	};
	const view = {
		origin,
		byteLength,
		byteOffset: 0,
		read,
		write,
		readUtf8: (start, end) => Buffer.from(read(start, end)).toString(),
		writeUtf8: (offset, text) => write(offset, Buffer.from(text)),
		twin: () => Object.create(view),
		get buffer() {
			throw notShareableError();
		}
	};
	const staging = /* @__PURE__ */ new Uint8Array(8);
	const codec = new DataView(staging.buffer);
	for (const [name, type] of Object.entries(ELEMENTS)) {
		const size = koffi().sizeof(type);
		view[`get${name}`] = (offset, littleEndian) => {
			staging.set(read(offset, offset + size));
			return codec[`get${name}`](0, littleEndian);
		};
		view[`set${name}`] = (offset, value, littleEndian) => {
			codec[`set${name}`](0, value, littleEndian);
			write(offset, staging.subarray(0, size));
		};
	}
	return view;
}
// src/memory/windows.ts
const STRIDE = 2 ** 20;
/** Windows overlap by this much, so that anything up to this size lies whole in one. */
const OVERLAP = 2 ** 16;
/** No system maps the first page, nor anything this high. */
const LOWEST = 4096;
const HIGHEST = 2 ** 52;
/** As far as a small integer goes: a larger `end` would have V8 box that field in every region. */
const UNBOUNDED = 2 ** 30 - 1;
const RECENT_SLOTS = 512;
const MOST_WINDOWS = 2048;
/** By the number of their stretch, doubled, and one more if they are read-only. */
const windows = /* @__PURE__ */ new Map();
/** A cache in front of that map, small enough to be inlined where pointers are made. */
const recentKeys = /* @__PURE__ */ new Float64Array(RECENT_SLOTS).fill(NaN);
const recent = /* @__PURE__ */ new Array(RECENT_SLOTS).fill(void 0);
function openRegion(origin, size, writable) {
	return new Region(viewOfC(origin, size, writable), "open", 0, size);
}
function keyOf(address, writable) {
	return Math.floor(address / STRIDE) * 2 + (writable ? 0 : 1);
}
/** A region of C's memory in which `size` bytes from `address` can be reached, at `offsetIn` it. */
function regionAt(address, size, writable) {
	if (typeof address === "number" && size <= OVERLAP) {
		const key = keyOf(address, writable);
		const slot = key & 511;
		if (recentKeys[slot] === key) return recent[slot];
	}
	return findRegion(address, size, writable);
}
/** Whether a value of this size lies whole in a window. */
const isWindowed = (size) => size <= OVERLAP;
/** The first step of `regionAt`, as source for compiled code that has `WINDOW_CACHE`: the region, or undefined. */
function recentWindowSource(address, writable) {
	const key = `Math.floor(${address} / ${STRIDE}) * 2 + ${writable ? 0 : 1}`;
	return `(recentKeys[(${key}) & 511] === ${key} ? recent[(${key}) & 511] : undefined)`;
}
const WINDOW_CACHE = {
	recentKeys,
	recent
};
function findRegion(address, size, writable) {
	if (typeof address !== "number" || address < LOWEST || address >= HIGHEST) return new Region(unmappedView(address), "open", 0, UNBOUNDED);
	if (size > OVERLAP) return openRegion(address, size, writable);
	const key = keyOf(address, writable);
	let window = windows.get(key);
	if (!window) {
		if (windows.size === MOST_WINDOWS) windows.clear();
		window = openRegion(Math.max(address - address % STRIDE, LOWEST), STRIDE + OVERLAP, writable);
		windows.set(key, window);
	}
	if (address >= STRIDE) {
		recentKeys[key & 511] = key;
		recent[key & 511] = window;
	}
	return window;
}
function offsetIn(region, address) {
	return typeof address === "number" ? address - region.view.origin | 0 : 0;
}
function placeInC(address, size, writable) {
	const region = regionAt(address, size, writable);
	return placeAt(region, offsetIn(region, address));
}
/** The same position, in a region that reaches `size` bytes from it. Throws where that is out of bounds. */
function reach(region, offset, size) {
	const address = region.addressOf(offset);
	if (offset >= region.start && (offset + size <= region.end || region.extendTo(offset + size))) return placeAt(region, offset);
	if (region.kind === "open") {
		const place = placeInC(address, size, isWritable(region));
		return region.anchor ? placeAt(place[REGION].anchoredTo(region.anchor), place[OFFSET]) : place;
	}
	const from = offset - region.start;
	throw new RangeError(`bytes ${from} to ${from + size} are out of bounds: this memory has ${region.end - region.start} bytes`);
}
function isWritable(region) {
	return region.view.readOnly !== true;
}
/** The bytes that are left behind a place, where that is known. */
function roomAt(place) {
	const region = place[REGION];
	return region.kind === "open" ? Number.POSITIVE_INFINITY : region.end - place[OFFSET];
}
// src/memory/buffers.ts
/** For each buffer, and each view that we handed out, where its first byte lies. */
const known = shared("buffers", () => /* @__PURE__ */ new WeakMap());
/** Until one has been handed out, no call need look for a typed array that lies in an owned object. */
const ownedViews = shared("ownedViews", () => ({ exist: false }));
/** Room for C's usual one value, should it write through a pointer to an empty array after all. */
const EMPTY_PADDING = 64;
function isBufferSource(value) {
	return ArrayBuffer.isView(value) || isAnyArrayBuffer(value);
}
function placeOfWhole(buffer) {
	let place = known.get(buffer);
	if (place === void 0) {
		place = placeAt(new Region(new MemoryView(Number(koffi().address(new Uint8Array(buffer))), buffer), "collected", 0, buffer.byteLength), 0);
		known.set(buffer, place);
	}
	return place;
}
function placeOfEmpty(buffer) {
	try {
		new Uint8Array(buffer, 0, 0);
	} catch {
		throw new TypeError("this buffer is detached: it was transferred, or the memory behind it was disposed");
	}
	const padded = allocate(EMPTY_PADDING, 16);
	return placeAt(new Region(padded.view, "collected", padded.start, padded.start), padded.start);
}
/** Where a buffer's bytes lie, in a region that has its bounds. */
function placeOfBuffer(source) {
	const isView = ArrayBuffer.isView(source);
	const buffer = isView ? source.buffer : source;
	if (buffer.byteLength === 0 || source.byteLength === 0) return placeOfEmpty(buffer);
	const handedOut = isView ? known.get(source) : void 0;
	const first = handedOut ?? placeOfWhole(buffer);
	const region = first[REGION];
	const start = first[OFFSET] + (isView && !handedOut ? source.byteOffset : 0);
	region.addressOf(start);
	if (region.canBeDisposed) return placeAt(region, start);
	const kind = region.kind === "open" ? "static" : region.kind;
	return placeAt(new Region(region.view, kind, start, start + source.byteLength, region.whole ?? region), start);
}
/** Such a view must pass with its region, or the object could be destroyed during the call, or twice. */
function isOwnedView(view) {
	return ownedViews.exist && (known.get(view) ?? known.get(view.buffer))?.[REGION].canBeDisposed === true;
}
/** Where byte `offset` of a DataView lies: one of ours, or any other. */
function placeInView(view, offset) {
	const region = view[REGION];
	if (region) return placeAt(region, offset);
	const first = placeOfBuffer(view);
	pinRegion(first[REGION]);
	return placeAt(first[REGION], first[OFFSET] + offset);
}
/** Call this before C gets an address that it may use while JavaScript runs. */
function pinRegion(region) {
	if (region.kind === "collected" && region.whole && !region.whole.pinned) {
		pin(region.whole.view.buffer);
		region.whole.pinned = true;
	}
}
/** A typed array over exactly these bytes, which keeps them alive. */
function shareBytes(region, offset, size) {
	const { view } = region;
	const address = region.addressOf(offset);
	if (size === 0) return /* @__PURE__ */ new Uint8Array(0);
	view.getUint8(offset);
	ownedViews.exist ||= region.canBeDisposed;
	if (region.kind === "collected") {
		pin(view.buffer);
		const bytes = new Uint8Array(view.buffer, view.byteOffset + offset, size);
		known.set(bytes, placeAt(region, offset));
		return bytes;
	}
	const buffer = externalBuffer(address, size);
	if (!buffer) throw notShareableError();
	known.set(buffer, placeAt(region, offset));
	region.onShared(buffer);
	return new Uint8Array(buffer);
}
// src/memory/text.ts
/** Up to this length, a loop beats a call into Node's encoder. */
const SHORT_TEXT = 64;
function refuseNul(text) {
	if (text.includes("\0")) throw new TypeError("C would cut this string off at its NUL character; pass its bytes as a Uint8Array");
}
/** The number of C characters in a text, without the final NUL. */
function encodedLength(text, size) {
	refuseNul(text);
	if (size === 1) return Buffer.byteLength(text);
	return size === 2 ? text.length : Array.from(text).length;
}
function writeText(view, offset, text, size) {
	if (size === 1) {
		if ("writeUtf8" in view) view.writeUtf8(offset, text);
		else new Uint8Array(view.buffer, view.byteOffset + offset).set(Buffer.from(text));
	} else if (size === 2) for (let i = 0; i < text.length; i++) view.setUint16(offset + 2 * i, text.charCodeAt(i), true);
	else {
		let next = offset;
		for (const character of text) {
			view.setUint32(next, character.codePointAt(0), true);
			next += 4;
		}
	}
}
function copyShortAscii(text) {
	const region = allocate(text.length + 1, 1);
	const { view, start } = region;
	for (let i = 0; i < text.length; i++) {
		const code = text.charCodeAt(i);
		if (code === 0 || code > 127) return void 0;
		view.setUint8(start + i, code);
	}
	return region;
}
/** A garbage-collected copy that ends in NUL. */
function copyText(text, size) {
	const short = size === 1 && text.length <= SHORT_TEXT ? copyShortAscii(text) : void 0;
	if (short) return short;
	const region = allocate((encodedLength(text, size) + 1) * size, size);
	writeText(region.view, region.start, text, size);
	return region;
}
/** The same in UTF-8, for compiled code, which leaves the error to others. */
function copyTextWithoutNul(text) {
	return (text.length <= SHORT_TEXT ? copyShortAscii(text) : void 0) ?? (text.includes("\0") ? void 0 : copyText(text, 1));
}
function characterAt(view, offset, size) {
	if (size === 1) return view.getUint8(offset);
	return size === 2 ? view.getUint16(offset, true) : view.getUint32(offset, true);
}
/** The number of characters before the first NUL, at most `limit`. */
function lengthUpToNul(view, offset, limit, size) {
	if (size === 1 && "findNul" in view) return view.findNul(offset, offset + limit) - offset;
	let length = 0;
	while (length < limit && characterAt(view, offset + length * size, size) !== 0) length++;
	return length;
}
function readText(view, offset, length, size) {
	if (size === 1) {
		if ("readUtf8" in view) return view.readUtf8(offset, offset + length);
		return Buffer.from(view.buffer, view.byteOffset + offset, length).toString();
	}
	let text = "";
	for (let i = 0; i < length; i++) {
		const code = characterAt(view, offset + i * size, size);
		text += code <= 1114111 ? String.fromCodePoint(code) : "�";
	}
	return text;
}
/** The text up to its NUL, or up to the end of memory whose bounds are known, and `most` characters at most. */
function readCString(start, size, most = Number.POSITIVE_INFINITY) {
	let place = start;
	let length = 0;
	for (;;) {
		const region = place[REGION];
		const limit = Math.min(most, Math.floor((region.end - place[OFFSET]) / size));
		length += lengthUpToNul(region.view, place[OFFSET] + length * size, limit - length, size);
		if (length < limit || length === most || region.kind !== "open") return readText(region.view, place[OFFSET], length, size);
		place = reach(region, place[OFFSET], (2 * length + 1) * size);
	}
}
// src/types/initializer.ts
/** The values of macros such as `{ 0, { 1, 2 } }`, each of which fits any record of its shape. */
const initializers = shared("initializers", () => /* @__PURE__ */ new WeakSet());
function createInitializer(values) {
	initializers.add(values);
	return Object.freeze(values);
}
const isInitializer = (value) => initializers.has(value);
function isZero(value) {
	return value === 0 || value === null || Array.isArray(value) && value.every(isZero);
}
/** Gives each value to the next field, as C does. The memory is zeroed, so zeros need no field. */
function initializeInOrder(record, region, offset, values) {
	const fields = [...record.fields.values()].filter((field) => field.positional);
	for (const [index, value] of values.entries()) {
		const field = fields[index];
		if (values.slice(index).every(isZero)) return;
		const isAggregate = field?.type.kind === "record" || field?.type.kind === "array";
		if (!field || isAggregate && typeof value !== "object" && typeof value !== "string") throw new TypeError(`this initialiser does not have the shape of a ${record.name}; give the macro that type in the recipe`);
		if (!isZero(value)) record.storeField(field, region, offset, field.type.id === "bool" ? Boolean(value) : value);
	}
}
// src/types/ptr.ts
/** What `console.log` shows of a pointer's address. */
function showAddress(place) {
	try {
		return formatAddress(addressAt(place));
	} catch {
		return "disposed";
	}
}
var Ptr = class {
	constructor(region, offset, target) {
		this[REGION] = region;
		this[OFFSET] = offset;
		this[TARGET] = target;
	}
	get value() {
		const region = this[REGION];
		const offset = this[OFFSET];
		const target = this[TARGET];
		return offset + target.size <= region.end ? target.load(region, offset) : this.get(0);
	}
	set value(value) {
		this.set(0, value);
	}
	get(index) {
		const region = this[REGION];
		const target = this[TARGET];
		const offset = offsetOfElement(this, index);
		if (offset >= region.start && offset + target.size <= region.end) return target.load(region, offset);
		const place = reachElement(this, offset, index);
		return target.load(place[REGION], place[OFFSET]);
	}
	set(index, value) {
		const region = this[REGION];
		const target = this[TARGET];
		const offset = offsetOfElement(this, index);
		if (offset >= region.start && offset + target.size <= region.end) target.store(region, offset, value);
		else {
			const place = reachElement(this, offset, index);
			target.store(place[REGION], place[OFFSET], value);
		}
	}
	toString() {
		const { characterSize } = this[TARGET];
		return characterSize ? readCString(this, characterSize) : this[INSPECT]();
	}
	[INSPECT]() {
		return `Ptr(${this[TARGET].pointerName} ${showAddress(this)})`;
	}
};
for (const value of [0, null]) new Ptr(value, value, value);
function offsetOfElement(pointer, index) {
	if (!Number.isSafeInteger(index)) throw typeof index === "number" ? /* @__PURE__ */ new RangeError(`an index must be a whole number, but is ${index}`) : mismatch("an index", index);
	return pointer[OFFSET] + index * pointer[TARGET].size;
}
function reachElement(pointer, offset, index) {
	try {
		return reach(pointer[REGION], offset, pointer[TARGET].size);
	} catch (error) {
		throw at(`element ${index} of a ${pointer[TARGET].pointerName}`, error);
	}
}
function createPtr(region, offset, target) {
	return new Ptr(region, offset, target);
}
// src/types/ptr-compiler.ts
/** Gives what makes one. The class handles the elements that are in bounds, and the common values. The rest is left to `Ptr`. */
function compilePtr(type) {
	const { shortcuts, size } = type;
	if (!shortcuts?.write) return void 0;
	const read = shortcuts.read?.("region.view", "offset") ?? "type.load(region, offset)";
	const locate = `const region = this[REGION], offset = this[OFFSET] + index * ${size};`;
	const isInBounds = `offset >= region.start && offset + ${size} <= region.end`;
	return compile({
		REGION,
		OFFSET,
		TARGET,
		type,
		general: Ptr.prototype
	}, `function Ptr(region, offset) { this[REGION] = region; this[OFFSET] = offset; }
    Ptr.prototype = {
      __proto__: general,
      [TARGET]: type,
      get value() {
        const region = this[REGION], offset = this[OFFSET];
        return offset + ${size} <= region.end ? ${read} : this.get(0);
      },
      set value(value) { this.set(0, value); },
      get(index) {
        if (typeof index === 'number' && (index | 0) === index) {
          ${locate}
          if (${isInBounds}) return ${read};
        }
        return general.get.call(this, index);
      },
      set(index, value) {
        if (typeof index === 'number' && (index | 0) === index && ${shortcuts.accepts("value")}) {
          ${locate}
          if (${isInBounds}) return ${shortcuts.write("region.view", "offset", "value")};
        }
        general.set.call(this, index, value);
      },
    };
    new Ptr(0, 0), new Ptr(null, null);
    return {
      at: (region, offset) => new Ptr(region, offset),
      '@recast'(pointer) {
        if (typeof pointer !== 'object' || pointer === null || pointer[TARGET] === undefined) return undefined;
        const region = pointer[REGION];
        return region.view.origin > 0 ? new Ptr(region, pointer[OFFSET]) : undefined;
      },
    };`);
}
// src/types/type.ts
const NO_SLOTS = [];
/** A C type at run time. */
var Type = class {
	constructor() {
		this.markers = void 0;
	}
	get [TYPE]() {
		return this;
	}
	/** Whether there can be a value of it in memory. */
	get complete() {
		return true;
	}
	get pointerName() {
		return this.name.endsWith("*") ? `${this.name}*` : `${this.name} *`;
	}
	/** The offsets at which a value of it has pointers. */
	get pointerSlots() {
		return NO_SLOTS;
	}
	/** As `store`, into zeroed memory that nobody sees yet. */
	initialize(region, offset, value) {
		this.store(region, offset, value);
	}
	/** The value of a pointer to this type. */
	at(region, offset) {
		return createPtr(region, offset, this);
	}
	/** The value of a pointer to this type, for an address that C gave. */
	atAddress(address, writable) {
		if (address === 0) return null;
		const marker = this.markers?.get(address);
		if (marker !== void 0) return marker;
		const region = regionAt(address, this.size, writable);
		return this.at(region, offsetIn(region, address));
	}
	/** Gives an address an object of its own, which every result with that address then is. */
	marker(address, create) {
		const normal = normalizeAddress(address);
		const pointer = create ? create() : this.atAddress(normal, true);
		if (pointer) this.markers = (this.markers ?? /* @__PURE__ */ new Map()).set(normal, pointer);
		return pointer;
	}
	/** Whether a pointer to `other` passes for a pointer to this. */
	matches(other) {
		return other.id === this.id;
	}
	peek(view, offset = 0) {
		const first = placeInView(view, offset);
		const place = reach(first[REGION], first[OFFSET], this.size);
		return this.load(place[REGION], place[OFFSET]);
	}
	poke(view, offset, value) {
		const first = placeInView(view, offset);
		const place = reach(first[REGION], first[OFFSET], this.size);
		this.store(place[REGION], place[OFFSET], value);
	}
	[INSPECT]() {
		return `[C type ${this.name}]`;
	}
};
/** `void`, a function, or a type that we cannot represent: only pointers to it exist. */
var IncompleteType = class extends Type {
	constructor(..._args) {
		super(..._args);
		this.size = 0;
		this.alignment = 1;
	}
	get complete() {
		return false;
	}
	load() {
		throw incompleteError(this);
	}
	store() {
		throw incompleteError(this);
	}
};
function incompleteError(type) {
	return /* @__PURE__ */ new TypeError(`the contents of a ${type.pointerName} are unknown; cast(pointer, T) gives a pointer to a type that is known`);
}
var VoidType = class extends IncompleteType {
	constructor(name = "void") {
		super();
		this.kind = "void";
		this.id = "void";
		this.native = "void";
		this.name = name;
	}
	matches() {
		return true;
	}
};
// src/types/scalar.ts
const staging = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));
/** A type that holds no pointer, and whose values are copies. Its Storable does the work and the checks. */
var ScalarType = class extends Type {
	constructor(name, storable, traits) {
		super();
		this.kind = "scalar";
		this.name = name;
		this.id = traits.id;
		this.size = storable.size;
		this.alignment = storable.alignment;
		this.lane = storable.lane;
		this.native = traits.native;
		this.shortcuts = traits.shortcuts;
		this.characterSize = traits.characterSize;
		this.storable = storable;
		this.adjust = traits.adjust;
	}
	/** On first use, this is hidden by what makes the type's own class of pointer. */
	at(region, offset) {
		Object.assign(this, compilePtr(this) ?? { at: super.at });
		return this.at(region, offset);
	}
	load(region, offset) {
		return this.storable.peek(region.view, offset);
	}
	store(region, offset, value) {
		this.poke(region.view, offset, value);
	}
	peek(view, offset = 0) {
		return this.storable.peek(view, offset);
	}
	poke(view, offset, value) {
		this.storable.poke(view, offset, this.adjust ? this.adjust(value) : value);
	}
	/** The value as C would hold it. Throws where it does not fit, which koffi would let pass. */
	checked(value) {
		this.poke(staging, 0, value);
		return this.peek(staging, 0);
	}
};
/** A type that strings are made of. The array packages call these two methods. */
var CharacterType = class extends ScalarType {
	decodeText(view, offset, length) {
		return readText(view, offset, lengthUpToNul(view, offset, length, this.characterSize), this.characterSize);
	}
	encodeText(view, offset, length, text) {
		const needed = encodedLength(text, this.characterSize) + 1;
		if (needed > length) throw new RangeError(`this string needs ${needed} characters with its NUL, and ${this.name}[${length}] is too short`);
		for (let i = needed - 1; i < length; i++) this.poke(view, offset + i * this.size, 0);
		writeText(view, offset, text, this.characterSize);
	}
};
/** A Storable of the user's own, as the target of a pointer. */
var CustomType = class extends ScalarType {
	constructor(storable) {
		const { lane, size } = storable;
		const isOneLane = lane !== void 0 && size === Number(/\d+/.exec(lane)?.[0]) / 8;
		super(storable.name ?? "storable", storable, { id: isOneLane ? idOfLane(lane) : "storable" });
		this.kind = "custom";
	}
	matches(other) {
		return other.id === this.id && other.size === this.size;
	}
	load(region, offset) {
		return this.storable.peek(region.show(), offset);
	}
	store(region, offset, value) {
		this.storable.poke(region.show(), offset, value);
	}
};
/** C programs mix their three kinds of character freely, so pointers to them pass for each other. */
function idOfLane(lane) {
	return lane === "int8" || lane === "uint8" ? "byte" : lane;
}
// src/types/type-of.ts
const customTypes = /* @__PURE__ */ new WeakMap();
/** The `Type` behind what a user or a generated package passes as a C type. */
function typeOf(value, place) {
	if (value instanceof Type) return value;
	return value?.[TYPE] ?? customTypeOf(value, place);
}
function customTypeOf(value, place) {
	const storable = value;
	if (typeof storable?.peek !== "function" || typeof storable.size !== "number") throw at(place, mismatch("a C type, such as c.int, a record class or a typedef", value));
	let type = customTypes.get(storable);
	if (!type) {
		type = new CustomType(storable);
		customTypes.set(storable, type);
	}
	return type;
}
// src/types/locate.ts
const LANES = {
	Uint8Array: "byte",
	Int8Array: "byte",
	Uint8ClampedArray: "byte",
	Int16Array: "int16",
	Uint16Array: "uint16",
	Int32Array: "int32",
	Uint32Array: "uint32",
	BigInt64Array: "int64",
	BigUint64Array: "uint64",
	Float32Array: "float32",
	Float64Array: "float64"
};
/** The class of typed array that passes for a pointer to this type. */
function typedArrayNameOf(target) {
	const lane = target.lane && idOfLane(target.lane);
	return Object.keys(LANES).find((name) => LANES[name] === lane);
}
/** The value itself if it is a pointer, or the address of a package's function. */
function asPointer(value) {
	if (typeof value === "object") return value && TARGET in value ? value : void 0;
	if (typeof value !== "function") return void 0;
	if (TARGET in value) return value;
	return value[BINDING]?.pointer();
}
function isPlainObject(value) {
	return typeof value === "object" && value !== null && !(REGION in value) && !(Symbol.iterator in value) && Object.prototype.toString.call(value) === "[object Object]";
}
/** `stringsPass` where a string may stand in, although C could write to the copy. */
function locate(wanted, value, stringsPass) {
	if (value === null) return null;
	const { target } = wanted;
	const pointer = asPointer(value);
	if (pointer) return checkPointer(wanted, pointer, value);
	if (target.kind === "function") return target.locateFunction(value);
	if (typeof value === "string" && stringsPass && (target.characterSize || target.kind === "void")) return startOf(copyText(value, target.characterSize ?? 1));
	if (typeof value === "object") {
		if (isInitializer(value) && target.kind === "record" && target.complete && !wanted.writable) return copyValue(target, value);
		if (Array.isArray(value)) {
			if (target.complete) return copyElements(wanted, value);
		} else if (isBufferSource(value)) return locateBuffer(wanted, value);
		else if ("@memory" in value) return locateContiguous(wanted, value);
		else if (target.kind === "record" && target.complete && !wanted.writable && isPlainObject(value)) return copyValue(target, value);
	}
	throw mismatch(wanted.name, value, cureFor(wanted, value));
}
function startOf(region) {
	return placeAt(region, region.start);
}
function copyValue(type, value) {
	const region = allocate(type.size, type.alignment);
	type.initialize(region, region.start, value);
	return startOf(region);
}
function copyElements({ target }, values) {
	const region = allocate(values.length * target.size, target.alignment);
	for (let index = 0; index < values.length; index++) try {
		target.initialize(region, region.start + index * target.size, values[index]);
	} catch (error) {
		throw at(`element ${index}`, error);
	}
	return startOf(region);
}
/** `alloc(uuid_t)` passes where C would pass a variable of that array type: as a pointer to its first element. */
function isArrayOf(element, given) {
	const { kind, dimensions, element: inner } = given;
	return kind === "array" && dimensions.length === 1 && element.matches(inner);
}
function checkPointer(wanted, pointer, value) {
	const { target } = wanted;
	const given = pointer[TARGET];
	if (given !== target && !target.matches(given) && !isArrayOf(target, given)) throw mismatch(wanted.name, value, cureForPointer(target, given));
	if (target.kind === "record" && pointer[REGION].kind === "collected") requireAlignment(target, pointer);
	return pointer;
}
function requireAlignment(target, place) {
	const excess = Number(place[REGION].addressOf(place[OFFSET])) % target.alignment;
	if (excess !== 0) throw new RangeError(`this memory is misaligned: a ${target.name} must lie at a multiple of ${target.alignment} bytes, and this lies ${excess} past one; copy it into memory from alloc()`);
}
function locateBuffer(wanted, buffer) {
	const { target } = wanted;
	const lane = LANES[buffer[Symbol.toStringTag]];
	if (target.kind !== "void" && (lane === void 0 || lane !== (target.lane && idOfLane(target.lane)))) {
		const name = typedArrayNameOf(target);
		throw mismatch(wanted.name, buffer, name ? `use ${name}` : `cast(buffer, ${target.name}) gives one`);
	}
	return placeOfBuffer(buffer);
}
function holdsSameElements(target, element) {
	if (target.matches(element)) return true;
	if (target.kind === "record") return element.id === "storable" && element.size === target.size;
	return target.lane !== void 0 && element.lane !== void 0 && idOfLane(target.lane) === idOfLane(element.lane);
}
function locateContiguous(wanted, array) {
	const { element, view, offset, length, writable } = array["@memory"]();
	const type = typeOf(element, "an array element");
	if (!holdsSameElements(wanted.target, type)) throw new TypeError(`expected ${wanted.name}, but got an array of ${type.name}`);
	if (wanted.writable && !writable) throw mismatch(wanted.name, array, "C may write to it, so pass a mutable array");
	const first = placeInView(view, offset);
	const region = first[REGION];
	const start = first[OFFSET];
	if (region.kind !== "collected") return first;
	if (length > 0) requireAlignment(wanted.target, first);
	return region.canBeDisposed ? first : startOf(new Region(region.view, region.kind, start, start + length * type.size, region.whole ?? region));
}
function cureForPointer(target, given) {
	if (given.id === target.id && target.kind === "record") return `their sizes differ (${target.size} and ${given.size} bytes), so they come from different headers`;
	if (given.id === `${target.id}*`) return "this points to one, so pass its .value";
	if (target.id === `${given.id}*`) return "for an out-parameter, pass an array such as [null] and read its first element";
	if (given.kind === "void") return "cast(pointer, T) gives a pointer of the right type";
}
function cureFor({ target }, value) {
	if (value === 0 || value === 0n || value === void 0) return "for a null pointer, use null";
	if (typeof value === "number" || typeof value === "bigint") return target.complete ? "for a pointer to a value, pass an array that holds it; for an address, use pointerAt(address, T)" : "for an address, use pointerAt(address, T)";
	if (typeof value === "string" && (target.characterSize || target.kind === "void")) return "C may write to it, so pass a buffer, or keep(string) for a copy that lasts";
	if (Array.isArray(value)) return "the type of its elements is unknown, so use a typed array or alloc(T, count)";
	if (typeof value === "function") return "keep(Type, fn) gives a function an address";
	if (target.kind === "record" && target.complete && isPlainObject(value)) return `C may write to it, so pass ${target.name}.alloc({ … })`;
}
// src/memory/holds.ts
/** Linking reads every pointer in an argument, so of a very large one it reads only the first. */
const MOST_LINKED_SLOTS = 4096;
/** How many bytes either side of an overwritten pointer are searched for a copy of it. */
const NEARBY = 32 * POINTER_SIZE;
function pointsInto(target, region, position) {
	const address = readAddress(region.view, position);
	return target !== void 0 && typeof address === "number" && target.offsetEvenIfDisposed(address) >= 0;
}
const firstAddress = (region) => region.view.origin + region.start;
/** The region of an address, among regions in the order of their addresses. */
function findSorted(sorted, address) {
	let [low, high] = [0, sorted.length];
	while (low < high) {
		const middle = low + high >>> 1;
		if (firstAddress(sorted[middle]) <= address) low = middle + 1;
		else high = middle;
	}
	const found = sorted[low - 1];
	return found && found.offsetOf(address) >= 0 ? found : void 0;
}
/** Makes each pointer in `count` elements hold what it now points into: an argument, or what another held. */
function relink(region, offset, { size, pointerSlots }, count, args) {
	const changed = [];
	const displaced = [];
	const most = MOST_LINKED_SLOTS / pointerSlots.length;
	for (let element = 0; element < count && (element < most || displaced.length > 0); element++) for (const slot of pointerSlots) {
		const position = offset + element * size + slot;
		const held = region.heldAt(position);
		if (pointsInto(held, region, position)) continue;
		changed.push(position);
		if (held && !held.disposed) displaced.push(held);
	}
	displaced.sort((one, other) => firstAddress(one) - firstAddress(other));
	const homes = changed.map((position) => {
		const address = readAddress(region.view, position);
		const home = findAmong(args, address) ?? findSorted(displaced, Number(address));
		home?.retain();
		return home;
	});
	for (const [index, home] of homes.entries()) if (home && home !== region) region.hold(changed[index], home);
	for (const home of homes) home?.release();
}
/**
* Holds `target` for the pointer just written at `offset`. What that pointer held before passes to a
* neighbour that C has made point into it, since a call with no other pointer is not followed by `relink`.
*/
function replaceHold(region, offset, target) {
	const previous = region.heldAt(offset);
	if (previous && previous !== target) handOver(region, offset, previous);
	region.hold(offset, target);
}
function handOver(region, offset, target) {
	const first = offset - Math.min(NEARBY, offset - region.start - (offset - region.start) % POINTER_SIZE);
	const last = Math.min(offset + NEARBY, region.end - POINTER_SIZE);
	for (let position = first; position <= last; position += POINTER_SIZE) {
		if (position === offset || !pointsInto(target, region, position)) continue;
		const held = region.heldAt(position);
		if (pointsInto(held, region, position)) continue;
		held?.retain();
		region.hold(position, target);
		if (held) handOver(region, offset, held);
		held?.release();
	}
}
// src/types/pointer.ts
const ONE_SLOT = [0];
var PointerType = class extends Type {
	constructor(target, pointee, writable) {
		super();
		this.kind = "pointer";
		this.size = POINTER_SIZE;
		this.alignment = POINTER_SIZE;
		this.native = NATIVE_ADDRESS;
		this.target = target;
		this.pointee = pointee;
		this.writable = writable;
	}
	get name() {
		return `${this.writable ? "" : "const "}${this.pointee.pointerName}`;
	}
	get id() {
		return `${this.pointee.id}*`;
	}
	get pointerSlots() {
		return ONE_SLOT;
	}
	/** The value for an address from C. `home` is the region that it points into, if we know of one. */
	fromAddress(address, home) {
		if (home === void 0) return this.pointee.atAddress(address, this.writable);
		const exact = home.offsetEvenIfDisposed(address);
		const offset = exact < 2 ** 30 ? exact | 0 : exact;
		const fits = this.pointee.kind !== "record" || offset + this.pointee.size <= home.end;
		return this.pointee.at(fits || home.extendTo(offset + this.pointee.size) ? home : home.beyondEnd(), offset);
	}
	/** The value for an address from a call whose arguments lie in these regions. */
	fromCall(address, args) {
		const home = findAmong(args, address);
		return home ? this.fromAddress(address, home) : this.#inC(address, anchorAmong(args));
	}
	load(region, offset) {
		const address = readAddress(region.view, offset);
		if (region.kind !== "collected" || typeof address !== "number" || address === 0) return this.#inC(address, region.anchor);
		const held = region.heldAt(offset);
		const home = held && held.offsetEvenIfDisposed(address) >= 0 ? held : region.find(address);
		return home ? this.fromAddress(address, home) : this.#inC(address, region.anchor);
	}
	#inC(address, anchor) {
		const { pointee } = this;
		const pointer = pointee.atAddress(address, this.writable);
		if (anchor === void 0 || pointer === null) return pointer;
		if (!(pointee.kind === "function" || pointee.markers?.has(address))) pointer[REGION] = pointer[REGION].anchoredTo(anchor);
		return pointer;
	}
	store(region, offset, value) {
		const place = locate({
			name: this.name,
			target: this.pointee,
			writable: this.writable
		}, value, true);
		const address = place ? addressAt(place) : 0;
		const home = place?.[REGION].mortal ? place[REGION] : void 0;
		if (home) admit(region, home);
		writeAddress(region.view, offset, address);
		if (region.kind === "collected") replaceHold(region, offset, home);
	}
};
/** Throws unless `target` will last as long as a pointer to it that is stored in `region`. */
function admit(region, target) {
	if (region.kind !== "collected" && !target.kept) throw new TypeError("C owns this memory, so it cannot keep a JavaScript value alive; assign keep(value), and dispose that when C is done");
	pinRegion(target);
}
/** Copies a value between places, with the holds of the pointers in it. */
function copyRecord(type, from, region, offset) {
	const source = from[REGION];
	const start = from[OFFSET];
	const held = type.pointerSlots.map((slot) => source.kind === "collected" ? source.heldAt(start + slot) : void 0);
	for (const target of held) if (target) admit(region, target);
	region.view.write(offset, source.view.read(start, start + type.size));
	if (region.kind !== "collected") return;
	for (const target of held) target?.retain();
	for (const [index, slot] of type.pointerSlots.entries()) region.hold(offset + slot, held[index]);
	for (const target of held) target?.release();
}
/** Has the value built apart, so that a bad part writes nothing and the value may refer to what it replaces. */
function storeThroughCopy(type, region, offset, build) {
	const copy = allocate(type.size, type.alignment);
	build(copy);
	copyRecord(type, placeAt(copy, copy.start), region, offset);
	for (const slot of type.pointerSlots) copy.hold(copy.start + slot, void 0);
}
// src/types/primitives.ts
var primitives_exports = /* @__PURE__ */ __exportAll({
	bool: () => bool,
	char: () => char,
	complexOf: () => complexOf,
	double: () => double,
	float: () => float,
	float128: () => float128,
	float16: () => float16,
	int: () => int,
	int128: () => int128,
	long: () => long,
	longdouble: () => longdouble,
	longlong: () => longlong,
	schar: () => schar,
	short: () => short,
	size_t: () => size_t,
	ssize_t: () => ssize_t,
	uchar: () => uchar,
	uint: () => uint,
	uint128: () => uint128,
	ulong: () => ulong,
	ulonglong: () => ulonglong,
	unsign32: () => unsign32,
	ushort: () => ushort,
	void_: () => void_,
	wchar_t: () => wchar_t
});
const INTEGERS = {
	int8: storable.int8,
	uint8: storable.uint8,
	int16: storable.int16,
	uint16: storable.uint16,
	int32: storable.int32,
	uint32: storable.uint32,
	int64: storable.int64,
	uint64: storable.uint64
};
function viewShortcuts(method, accepts) {
	return {
		accepts,
		read: (view, offset) => `${view}.get${method}(${offset}, true)`,
		write: (view, offset, value) => `${view}.set${method}(${offset}, ${value}, true)`
	};
}
function integerShortcuts(bits, signed) {
	if (bits === 64) return {
		accepts: (value) => `Number.isSafeInteger(${value})${signed ? "" : ` && ${value} >= 0`}`,
		write: (view, offset, value) => `(${view}.setInt32(${offset} + 4, Math.floor(${value} / 4294967296), true), ${view}.setUint32(${offset}, ${value}, true))`
	};
	const spare = 32 - bits;
	const wrap = `<< ${spare} ${signed ? ">>" : ">>>"} ${spare}`;
	return viewShortcuts(`${signed ? "Int" : "Uint"}${bits}`, (value) => `typeof ${value} === 'number' && ${value} ${wrap} === ${value}`);
}
/** JavaScript's `|` and `~` give signed results, where C's give unsigned ones. */
function unsign32(value) {
	return typeof value === "number" && value < 0 && (value | 0) === value ? value >>> 0 : value;
}
function integer(name, size, signed, isCharacter = size === 1) {
	const lane = `${signed ? "int" : "uint"}${size * 8}`;
	return new (isCharacter ? CharacterType : ScalarType)(name, INTEGERS[lane], {
		id: idOfLane(lane),
		native: lane,
		shortcuts: integerShortcuts(size * 8, signed),
		...isCharacter && { characterSize: size },
		...lane === "uint32" && { adjust: unsign32 }
	});
}
const longDouble = {
	x87: storable.float80,
	quad: storable.float128,
	double: storable.float64
}[LONG_DOUBLE];
const void_ = new VoidType();
const bool = new ScalarType("bool", storable.bool, {
	id: "bool",
	native: "bool",
	shortcuts: {
		accepts: (value) => `typeof ${value} === 'boolean'`,
		read: (view, offset) => `${view}.getUint8(${offset}) !== 0`,
		write: (view, offset, value) => `${view}.setUint8(${offset}, ${value} ? 1 : 0)`
	}
});
const char = integer("char", 1, CHAR_IS_SIGNED);
const schar = integer("signed char", 1, true);
const uchar = integer("unsigned char", 1, false);
const short = integer("short", 2, true);
const ushort = integer("unsigned short", 2, false);
const int = integer("int", 4, true);
const uint = integer("unsigned int", 4, false);
const long = integer("long", LONG_SIZE, true);
const ulong = integer("unsigned long", LONG_SIZE, false);
const longlong = integer("long long", 8, true);
const ulonglong = integer("unsigned long long", 8, false);
const size_t = integer("size_t", POINTER_SIZE, false);
const ssize_t = integer("ssize_t", POINTER_SIZE, true);
const wchar_t = integer("wchar_t", WCHAR_SIZE, WCHAR_IS_SIGNED, true);
const int128 = new ScalarType("__int128", storable.int128, { id: "int128" });
const uint128 = new ScalarType("unsigned __int128", storable.uint128, { id: "uint128" });
const float16 = new ScalarType("_Float16", storable.float16, { id: "float16" });
const float = new ScalarType("float", storable.float32, {
	id: "float32",
	native: "float",
	shortcuts: viewShortcuts("Float32", (value) => `typeof ${value} === 'number' && Math.abs(${value}) < 3.4e38`)
});
const double = new ScalarType("double", storable.float64, {
	id: "float64",
	native: "double",
	shortcuts: viewShortcuts("Float64", (value) => `typeof ${value} === 'number'`)
});
const longdouble = new ScalarType("long double", longDouble, { id: "longdouble" });
const float128 = new ScalarType("_Float128", storable.float128, { id: "float128" });
function complexOf(element) {
	const parts = storable.complex(element);
	return new ScalarType(`${element.name} _Complex`, parts, { id: `complex ${element.id}` });
}
// src/base/after-call.ts
const afterCall = shared("afterCall", () => ({
	due: false,
	failure: void 0,
	postponed: /* @__PURE__ */ new Set()
}));
function setFailure(failure) {
	afterCall.failure = failure;
	afterCall.due = failure !== void 0 || afterCall.postponed.size > 0;
}
function postpone(work) {
	afterCall.postponed.add(work);
	afterCall.due = true;
}
/** Does the work that can now be done, and throws what a callback threw. */
function settle() {
	const { failure, postponed } = afterCall;
	const waiting = [...postponed];
	postponed.clear();
	setFailure(void 0);
	const unfinished = waiting.filter((work) => !work());
	for (const work of unfinished) postpone(work);
	if (failure) throw failure.error;
}
/** For an error that has no caller to go to. */
function warn(error) {
	process.emitWarning(error instanceof Error ? error : String(error));
}
// src/base/saved-errno.ts
/** errno as the last call into C left it. */
const savedErrno = shared("errno", () => new Int32Array(/* @__PURE__ */ new ArrayBuffer(4)));
// src/calls/errno.ts
const LOCATORS = [
	"__errno_location",
	"__error",
	"__errno"
];
let live;
function cellFrom(locator) {
	if (locator === void 0) throw new Error("the C library has no function that locates errno");
	const address = Number(koffi().decode(BigInt(locator), koffi().proto("uintptr_t", []))());
	const saved = placeOfBuffer(savedErrno);
	int.marker(address, () => int.at(new Region(saved[REGION].view, "static", 0, 4), saved[OFFSET]));
	return viewOfC(address, 4, true);
}
/** Each of Windows's C libraries has an errno. All get the same value, and the one that changes counts. */
function joined(cells) {
	let given = 0;
	return {
		getInt32: () => cells.find((cell) => cell.getInt32(0, true) !== given)?.getInt32(0, true) ?? given,
		setInt32(_, value) {
			given = value;
			for (const cell of cells) cell.setInt32(0, value, true);
		}
	};
}
/** This thread's real errno. */
function liveErrno() {
	live ??= process.platform === "win32" ? joined(cLibraryFiles().map((file) => cellFrom(addressIn(openHandle(file), "_errno")))) : cellFrom(LOCATORS.map((name) => systemLibrary().functionAddress(name)).find(Boolean));
	return live;
}
// src/calls/frame.ts
/** The asynchronous calls that have been handed to koffi. */
const runningCalls = shared("runningCalls", () => /* @__PURE__ */ new Set());
/** What one call into C has borrowed, and must give back. */
var Frame = class {
	#beforeCall;
	#afterReturn;
	#atEnd;
	constructor(callee, isAsync) {
		this.regions = [];
		this.hasCallbacks = false;
		this.callee = callee;
		this.isAsync = isAsync;
	}
	borrow(region) {
		region.busy++;
		this.regions.push(region);
	}
	/** For what cannot be undone, and so must wait until every argument has passed its checks. */
	beforeCall(work) {
		this.#beforeCall ??= [];
		this.#beforeCall.push(work);
	}
	/** For work on what C wrote. It is skipped if C is never called. */
	afterReturn(work) {
		this.#afterReturn ??= [];
		this.#afterReturn.push(work);
	}
	atEnd(work) {
		this.#atEnd ??= [];
		this.#atEnd.push(work);
	}
	begin() {
		if (this.isAsync || this.hasCallbacks) for (const region of this.regions) pinRegion(region);
		for (const work of this.#beforeCall ?? []) work();
	}
	/** Makes each pointer that C stored in these values hold the argument that it points into. */
	link(region, offset, type, count) {
		if (type.pointerSlots.length === 0 || region.kind !== "collected" || region.disposed) return;
		relink(region, offset, type, count, this.regions);
	}
	returned() {
		for (const work of this.#afterReturn ?? []) work();
	}
	end() {
		for (const region of this.regions) region.busy--;
		for (const work of this.#atEnd ?? []) work();
	}
};
// src/calls/native.ts
const prototypes = /* @__PURE__ */ new WeakMap();
/** Anonymous, since koffi's type names are global; and shared, since it never frees a type. */
function nativePrototype({ result, parameters, convention }, instance = koffi()) {
	const known = prototypes.get(instance) ?? /* @__PURE__ */ new Map();
	const key = `${convention} ${result}(${parameters.join()})`;
	let prototype = known.get(key);
	if (!prototype) {
		prototype = convention ? instance.proto(`__${convention}`, null, result, [...parameters]) : instance.proto(result, [...parameters]);
		prototypes.set(instance, known.set(key, prototype));
	}
	return prototype;
}
function nativeFunction(address, shape, isAsync = false) {
	const instance = isAsync ? koffiForOtherThreads() : koffi();
	return instance.decode(BigInt(address), nativePrototype(shape, instance));
}
/** A 64-bit integer from koffi, as a number exactly where that is safe. */
function normalizeInteger(raw) {
	if (typeof raw === "number") return Number.isSafeInteger(raw) ? raw : BigInt(raw);
	return Number.isSafeInteger(Number(raw)) ? Number(raw) : raw;
}
// src/calls/exit.ts
const CLOCK_MONOTONIC = 1;
const SIGEV_THREAD = 2;
const state = shared("exit", () => ({
	isWatching: false,
	hasCallbacks: false,
	isFailing: false
}));
/** Has Linux call a function of the C library on a new thread, since no JavaScript will run by then. */
function callAfter(seconds, name, argument) {
	const library = systemLibrary();
	const [fn, create, start] = [
		name,
		"timer_create",
		"timer_settime"
	].map((symbol) => library.functionAddress(symbol));
	if (!fn || !create || !start) return;
	const [event, timer, time] = [
		64,
		POINTER_SIZE,
		4 * POINTER_SIZE
	].map((size) => new DataView(new ArrayBuffer(size)));
	event.setInt32(0, argument, true);
	event.setInt32(POINTER_SIZE + 4, SIGEV_THREAD, true);
	writeAddress(event, POINTER_SIZE + 8, fn);
	time.setInt32(2 * POINTER_SIZE, seconds, true);
	const call = (address, parameters, ...args) => nativeFunction(address, {
		result: "int32",
		parameters
	})(...args);
	if (call(create, [
		"int32",
		"void *",
		"void *"
	], CLOCK_MONOTONIC, event.buffer, timer.buffer) !== 0) return;
	call(start, [
		"void *",
		"int32",
		"void *",
		"void *"
	], readAddress(timer, 0), 0, time.buffer, null);
}
function limitWait(code) {
	if (runningCalls.size === 0 || process.platform !== "linux") return;
	const status = Number(process.exitCode ?? code);
	callAfter(1, "exit", status);
	callAfter(2, "_exit", status);
}
/** Node prints an uncaught exception only after the exit listeners, and then leaves koffi standing too. */
function noteFailure() {
	state.isFailing = process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback();
	process.off("exit", endSafely).on("exit", endSafely);
}
function endSafely(code) {
	if (process._exiting === false || !state.hasCallbacks && runningCalls.size === 0) return;
	const listeners = process.rawListeners("exit");
	for (const listener of listeners.slice(listeners.indexOf(endSafely) + 1)) listener.call(process, code);
	limitWait(code);
	if (!state.isFailing) process.exit();
}
function watchExit(reason) {
	state.hasCallbacks ||= reason === "callback";
	if (state.isWatching) return;
	state.isWatching = true;
	if (!process.getBuiltinModule("node:worker_threads").isMainThread) return;
	process.on("exit", endSafely).on("uncaughtExceptionMonitor", noteFailure);
}
// src/calls/out-arrays.ts
/** What to copy in. An out-parameter that still holds last time's object, since disposed, starts as null. */
function elementsToPass(array, target) {
	if (array.length === 0) throw new RangeError("C writes here, and this array is empty; give it an element, such as [0] or [null]");
	if (Object.isFrozen(array)) throw new TypeError("C writes here, and this array is frozen");
	const [first] = array;
	return array.length === 1 && target.kind === "pointer" && typeof first === "object" && asPointer(first)?.[REGION].disposed ? [null] : array;
}
/** What an element is once C has written to its copy. An instance and a row stay the same object. */
function updated(element, type, region, offset) {
	const instance = type.kind === "record" ? asPointer(element) : void 0;
	if (instance) type.store(instance[REGION], instance[OFFSET], type.load(region, offset));
	else if (type.kind === "array" && ArrayBuffer.isView(element)) {
		const bytes = new Uint8Array(element.buffer, element.byteOffset, element.byteLength);
		bytes.set(region.view.read(offset, offset + bytes.length));
	} else if (type.kind === "array" && Array.isArray(element) && !Object.isFrozen(element)) {
		const { row, dimensions } = type;
		for (let index = 0; index < dimensions[0]; index++) element[index] = updated(element[index], row, region, offset + index * row.size);
	} else return type.load(region, offset);
	return element;
}
/** Has the array get what C leaves in its copy. A pointer that C left alone stays the same object. */
function readBackLater(array, target, { [REGION]: region, [OFFSET]: start }, frame) {
	const offsets = array.map((_, index) => start + index * target.size);
	const passed = target.kind === "pointer" ? offsets.map((offset) => readAddress(region.view, offset)) : void 0;
	frame.afterReturn(() => {
		frame.link(region, start, target, offsets.length);
		region.anchor = anchorAmong(frame.regions);
		for (const [index, offset] of offsets.entries()) {
			if (passed?.[index] && passed[index] === readAddress(region.view, offset)) continue;
			array[index] = updated(array[index], target, region, offset);
		}
	});
}
// src/calls/parameter.ts
/** The argument being converted, for the functions that are found inside it. */
const converting = {
	frame: void 0,
	parameter: void 0
};
/** Carries values across one parameter of a function, or across its result. */
var Parameter = class {
	constructor(name, type, rules = {}) {
		this.lastFunction = null;
		this.lastAddress = 0;
		this.name = name;
		this.type = type;
		this.rules = rules;
		const { pointee, writable } = type;
		this.wanted = type.kind === "pointer" ? {
			get name() {
				return type.name;
			},
			target: pointee,
			writable
		} : void 0;
	}
	/** What koffi passes: a checked scalar, or an address. */
	toNative(value, frame) {
		if (this.type.kind === "vaList") return this.type.toNative(value, frame);
		if (this.wanted) return this.addressOf(this.placeOf(value, frame));
		if (typeof value === "object" && value !== null) throw mismatch(this.type.name, value, cureForObject(value));
		const checked = this.type.checked(value);
		const { members } = this.rules;
		if (members && !members.includes(checked)) throw new RangeError(`${checked} is none of the values that it takes: ${members.join(", ")}`);
		return checked;
	}
	addressOf(place) {
		return place ? addressAt(place) : 0;
	}
	/** A copy of a value that is passed by value, for the gateway to read. */
	toMemory(value, frame) {
		const record = this.type;
		const isMember = record.transparent && !record.isInstance(value);
		const place = this.#convert(frame, () => copyValue(this.type, isMember ? asMember(record, value) : value));
		frame.borrow(place[REGION]);
		return place;
	}
	/** `callee` identifies the function called, in case it is the argument's destructor. */
	placeOf(value, frame, callee) {
		const wanted = this.wanted;
		if (value === null) {
			if (this.rules.nonnull) throw mismatch(wanted.name, null, "it must not be null");
			return null;
		}
		if (this.rules.free && !Array.isArray(value)) throw mismatch("an array such as [null], to receive an owned object", value);
		const passed = wanted.writable && wanted.target.complete && Array.isArray(value) ? elementsToPass(value, wanted.target) : value;
		const place = this.#convert(frame, () => locate(wanted, passed, !wanted.writable));
		const region = place[REGION];
		const address = addressAt(place);
		const { minLength } = this.rules;
		if (minLength !== void 0 && typeof value !== "string") requireLength(place, wanted.target, minLength);
		if (this.rules.kept && region.mortal && !region.kept) throw new TypeError("C holds on to this after the call; pass keep(value), and dispose that when C is done");
		if (callee !== void 0 && region.destroyer === callee) destroyedByHand(region, place, frame);
		frame.borrow(region);
		if (wanted.target.kind === "function") {
			frame.hasCallbacks ||= asPointer(value)?.[REGION].canBeDisposed ?? true;
			this.#remember(value, address);
		} else if (wanted.writable) this.#readBack(value, place, frame);
		return place;
	}
	/** The value of what koffi gave for a callback's parameter. */
	fromNative(raw, frame) {
		const { type } = this;
		if (type.kind === "vaList") return type.fromNative(raw, frame);
		if (type.native === "uint64") return normalizeInteger(BigInt.asUintN(64, BigInt(raw)));
		const value = type.size === 8 && type.native !== "double" ? normalizeInteger(raw) : raw;
		return type.kind === "pointer" ? type.fromAddress(value, void 0) : value;
	}
	#convert(frame, convert) {
		const { frame: outerFrame, parameter: outerParameter } = converting;
		converting.frame = frame;
		converting.parameter = this;
		try {
			return convert();
		} finally {
			converting.frame = outerFrame;
			converting.parameter = outerParameter;
		}
	}
	#remember(value, address) {
		const region = asPointer(value)?.[REGION];
		if (region === void 0 || region.canBeDisposed) return;
		this.lastFunction = value;
		this.lastAddress = address;
	}
	#readBack(value, place, frame) {
		const { target } = this.wanted;
		const region = place[REGION];
		const start = place[OFFSET];
		if (Array.isArray(value)) {
			readBackLater(value, target, place, frame);
			return;
		}
		const type = value[TARGET] ?? target;
		if (region.kind === "collected" && type.pointerSlots.length > 0) frame.afterReturn(() => frame.link(region, start, type, Math.floor(roomAt(place) / type.size)));
	}
};
/** For an object where C takes a scalar. */
function cureForObject(value) {
	if (value instanceof Promise) return "C cannot wait for one";
	return asPointer(value)?.[TARGET].kind === "scalar" ? "this points to a value, so pass its .value" : void 0;
}
function requireLength(place, target, length) {
	const available = Math.floor(roomAt(place) / (target.size || 1));
	if (available < length) throw new RangeError(`C uses ${length} ${target.size > 1 ? "elements" : "bytes"} here, and this has ${available}`);
}
/** Calling an owned object's destructor yourself counts as its one destruction. */
function destroyedByHand(region, place, frame) {
	if (place[OFFSET] !== region.ownership.offset) return;
	frame.beforeCall(() => {
		region.busy--;
		try {
			region.beginDestruction();
		} finally {
			region.busy++;
		}
		region.bar();
	});
}
/** A transparent union takes the value of any of its members. */
function asMember(union, value) {
	if (isPlainObject(value) && Object.keys(value).every((key) => union.fields.has(key))) return value;
	for (const { name, type } of union.fields.values()) try {
		copyValue(type, value);
		return { [name]: value };
	} catch {}
	throw mismatch([...union.fields.values()].map(({ type }) => type.name).join(" or "), value);
}
// src/lifetimes/ownership.ts
/** A larger view would weigh on the collector. Access beyond it works, and is not tracked. */
const LARGEST_VIEW = 2 ** 30;
/** An object forgets its collected typed arrays once it has handed out this many more. */
const FEWEST_PRUNED = 64;
let disposed;
function disposedView() {
	disposed ??= barredView(() => /* @__PURE__ */ new TypeError("this was disposed or destroyed, and is gone; use it before that, or disown() it"));
	return disposed;
}
/**
* What it takes to destroy an object. The collector's registry holds this, so it must not hold the
* object's region. It does hold the parent's, which is why a parent is never collected first.
*/
var Ownership = class {
	constructor(pointer, destroy, parent) {
		this.ended = false;
		this.isRegistered = false;
		const region = pointer[REGION];
		const memory = region.ownership?.memory ?? region;
		this.memory = memory.anchor ? memory.anchoredTo(void 0) : memory;
		this.offset = pointer[OFFSET];
		this.target = pointer[TARGET];
		this.destroy = destroy;
		this.parent = parent;
	}
	get liveRegion() {
		return this.region && "deref" in this.region ? this.region.deref() : this.region;
	}
	get siblings() {
		const ofParent = this.parent?.ownership;
		if (ofParent) ofParent.children ??= /* @__PURE__ */ new Set();
		return ofParent?.children;
	}
	get inUse() {
		if (!this.children) return false;
		return [...this.children].some((child) => (child.liveRegion?.busy ?? 0) > 0 || child.inUse);
	}
	end() {
		this.ended = true;
		this.siblings?.delete(this);
		this.parent = void 0;
		if (this.region) young.delete(this);
		this.region = void 0;
		if (this.isRegistered) registry$1.unregister(this);
	}
	/** The youngest first, as the ends of nested blocks would. */
	destroyChildren() {
		if (!this.children) return;
		for (const child of [...this.children].reverse()) try {
			const region = child.liveRegion;
			if (region) region.dispose();
			else child.destroyUnseen();
		} catch (error) {
			warn(error);
		}
	}
	/** Destroys an object that the program can no longer use. */
	destroyUnseen() {
		if (this.ended) return;
		this.end();
		this.destroyChildren();
		this.destroy(this.target.at(this.memory, this.offset));
	}
};
const registry$1 = new FinalizationRegistry((ownership) => {
	const errno = savedErrno[0];
	try {
		ownership.destroyUnseen();
	} catch (error) {
		warn(error);
	}
	savedErrno[0] = errno;
});
const unregistered = [];
const BATCH = 256;
let registeringIsDue = false;
function registerSurvivors() {
	for (const region of unregistered.splice(0)) {
		const { ownership } = region;
		ownership.isRegistered = !ownership.ended;
		if (ownership.isRegistered) registry$1.register(region, ownership, ownership);
	}
}
function registerSoon(region) {
	if (unregistered.push(region) === BATCH) registerSurvivors();
	if (registeringIsDue) return;
	registeringIsDue = true;
	queueMicrotask(() => {
		registeringIsDue = false;
		registerSurvivors();
	});
}
const young = /* @__PURE__ */ new Set();
let weakeningIsDue = false;
function weakenSoon(child) {
	young.add(child);
	if (weakeningIsDue) return;
	weakeningIsDue = true;
	queueMicrotask(() => {
		weakeningIsDue = false;
		for (const survivor of young) survivor.region = new WeakRef(survivor.region);
		young.clear();
	});
}
/** Node has no other way to empty an ArrayBuffer that a native addon made. */
function detach(buffer) {
	if (!buffer) return;
	try {
		new ReadableStream({
			type: "bytes",
			start: (stream) => stream.enqueue(new Uint8Array(buffer))
		});
	} catch {}
}
/** The memory of an object that is destroyed once: by `dispose`, by hand, or after collection. */
var OwnedRegion = class extends Region {
	#views;
	#buffers;
	#pruneAt = FEWEST_PRUNED;
	#disowned = false;
	constructor(pointer, destroy, parent) {
		const ownership = new Ownership(pointer, destroy, parent);
		const { view, kind, start, end, whole } = pointer[REGION];
		super(view, kind, start, end, kind === "collected" ? whole ?? ownership.memory : void 0);
		this.ownership = ownership;
		this.anchor = this;
		this.destroyer = destroy[BINDING]?.identity;
		registerSoon(this);
		if (ownership.siblings) {
			ownership.siblings.add(ownership);
			ownership.region = this;
			weakenSoon(ownership);
		}
	}
	get mortal() {
		return !this.#disowned || super.mortal;
	}
	get canBeDisposed() {
		return true;
	}
	offsetOf(address) {
		const offset = super.offsetOf(address);
		if (this.kind !== "open") return offset;
		const into = offset - this.ownership.offset;
		return into === 0 || into > 0 && into < this.ownership.target.size ? offset : NaN;
	}
	offsetEvenIfDisposed(address) {
		const { memory, offset } = this.ownership;
		return this.view === disposed && address === memory.addressOf(offset) ? offset : this.offsetOf(address);
	}
	extendTo(end) {
		if (this.kind !== "open" || end > LARGEST_VIEW) return false;
		this.end = 2 ** Math.ceil(Math.log2(end));
		this.view = viewOfC(this.addressOf(0), this.end, !this.view.readOnly);
		this.shownView = void 0;
		return true;
	}
	show() {
		const isNew = this.shownView === void 0;
		const view = super.show();
		if (isNew) this.#views = [...this.#views ?? [], view];
		return view;
	}
	onShared(buffer) {
		this.#buffers ??= [];
		if (this.#buffers.push(new WeakRef(buffer)) < this.#pruneAt) return;
		this.#buffers = this.#buffers.filter((shared) => shared.deref());
		this.#pruneAt = 2 * this.#buffers.length + FEWEST_PRUNED;
	}
	disown() {
		this.addressOf(0);
		this.#disowned = true;
		this.anchor = void 0;
		this.destroyer = void 0;
		this.ownership.end();
	}
	/** `pointer` is what `destroy` gets, if it is the owned object itself. */
	dispose(pointer) {
		const { ownership } = this;
		if (ownership.ended || this.view === disposed) return;
		if (this.busy > 0 || ownership.inUse) {
			this.#disposeWhenIdle();
			return;
		}
		this.beginDestruction();
		try {
			const isWhole = pointer?.[OFFSET] === ownership.offset && pointer[TARGET] === ownership.target;
			ownership.destroy(isWhole ? pointer : ownership.target.at(this, ownership.offset));
		} finally {
			this.bar();
		}
	}
	/** Called before C's destructor is, by us or by the program. */
	beginDestruction() {
		if (this.busy > 0 || this.ownership.inUse) throw new Error("a call into C is still using this; wait for it, or use dispose(), which waits");
		this.destroyer = void 0;
		this.ownership.end();
		this.ownership.destroyChildren();
	}
	/** Makes every later use throw. */
	bar() {
		this.view = disposedView();
		for (const view of this.#views ?? []) Object.setPrototypeOf(view, this.view);
		for (const buffer of this.#buffers ?? []) detach(buffer.deref());
		this.#views = void 0;
		this.#buffers = void 0;
	}
	#disposeWhenIdle() {
		this.bar();
		postpone(() => {
			if (this.busy > 0 || this.ownership.inUse) return false;
			try {
				this.ownership.destroyUnseen();
			} catch (error) {
				warn(error);
			}
			return true;
		});
	}
};
/** The owned region that a pointer lies in, also one of another copy of the runtime. */
function ownedRegionOf(pointer) {
	const region = pointer[REGION];
	return "ownership" in region ? region : void 0;
}
// src/lifetimes/kept.ts
/** Everything that went through `keep`, with what undoes it. Being here is what keeps it alive. */
const kept = shared("kept", () => /* @__PURE__ */ new Map());
/** For each kept function, its address as each function type that it has been passed as. */
const keptFunctions = shared("keptFunctions", () => /* @__PURE__ */ new Map());
function disposeThis() {
	disposeValue(this);
}
function makeDisposable(value) {
	if (Object.isExtensible(value)) Object.defineProperty(value, DISPOSE, {
		value: disposeThis,
		configurable: true
	});
}
function keepUntilDisposed(value, undo) {
	if (kept.has(value)) return;
	kept.set(value, undo);
	makeDisposable(value);
}
function keepRegion(value, region) {
	if (kept.has(value)) return;
	pinRegion(region);
	const root = region.whole ?? region;
	root.keptParts ??= /* @__PURE__ */ new Set();
	root.keptParts.add(region);
	region.retain();
	keepUntilDisposed(value, () => {
		root.keptParts?.delete(region);
		region.release();
	});
}
function keepFunction(fn) {
	if (kept.has(fn)) return;
	const leases = /* @__PURE__ */ new Map();
	keptFunctions.set(fn, leases);
	keepUntilDisposed(fn, () => {
		keptFunctions.delete(fn);
		for (const lease of leases.values()) lease.release();
	});
}
/** Such as `MAP_FAILED`, or `(iconv_t) -1`, which has no name: C made nothing, so nothing can be destroyed. */
function isMarker(pointer) {
	const address = addressAt(pointer);
	return address === -1 || pointer[TARGET].markers?.get(address) === pointer;
}
function ownPointer(pointer, destroy, parent) {
	pointer[REGION] = new OwnedRegion(pointer, destroy, parent);
	makeDisposable(pointer);
}
/** Returns whether the value is, or once was, kept or owned. */
function disposeValue(value) {
	const undo = kept.get(value);
	kept.delete(value);
	undo?.();
	const pointer = REGION in value ? asPointer(value) : void 0;
	const region = pointer && ownedRegionOf(pointer);
	if (!((pointer?.[OFFSET] !== region?.ownership.offset || pointer?.[TARGET] !== region?.ownership.target) && Object.hasOwn(value, DISPOSE))) region?.dispose(pointer);
	return undo !== void 0 || region !== void 0 || Object.hasOwn(value, DISPOSE);
}
// src/calls/system-error.ts
function errnoError(errno, what) {
	const { constants } = process.getBuiltinModule("node:os");
	const names = Object.entries(constants.errno).filter(([, number]) => number === errno).map(([name]) => name);
	const [number, [code, text]] = [...getSystemErrorMap()].find(([, [name]]) => names.includes(name)) ?? [-errno || 0, [names[0] ?? "UNKNOWN", `system error ${errno}`]];
	return Object.assign(/* @__PURE__ */ new Error(`${code}: ${text}, ${what}`), {
		code,
		errno: number,
		syscall: what
	});
}
// src/calls/results.ts
function takeOwnership(signature, { rules }, value, args) {
	if (!rules.free || value === null || isMarker(value)) return;
	const parent = rules.parent === void 0 ? void 0 : asPointer(args[signature.indexOf(rules.parent)]);
	ownPointer(value, rules.free, parent?.[REGION]);
}
/** What each out-parameter that yields an owned object held before the call. */
function ownedBefore(signature, args) {
	return signature.parameters.map(({ rules }, index) => rules.free && args[index]?.[0]);
}
/** Runs even where a callback has thrown, so that nothing that C made is leaked. */
function adopt(signature, value, args, before) {
	for (const [index, parameter] of signature.parameters.entries()) {
		const received = parameter.rules.free && args[index]?.[0];
		if (received && received !== before[index]) takeOwnership(signature, parameter, received, args);
	}
	const { rules, wanted } = signature.result;
	if (!rules.string || signature.koffiDecodesResult || value === null) {
		takeOwnership(signature, signature.result, value, args);
		return value;
	}
	const text = readCString(value, wanted?.target.characterSize ?? 1);
	const errno = savedErrno[0];
	rules.free?.(value);
	savedErrno[0] = errno;
	return text;
}
function isFailure({ when }, value) {
	if (when === "null") return value === null;
	if (when === "negative") return value < 0;
	if (when === "zero") return value === 0 || value === false;
	if (when === "nonzero") return value !== 0 && value !== false;
	return !when.unless.includes(value);
}
function failureError(name, signature, value, args) {
	const { errno, message } = signature.options.throws;
	const error = errno ? errnoError(savedErrno[0], name) : /* @__PURE__ */ new Error(`${name}() failed with ${value}`);
	if (message) {
		const [describe, parameter] = message;
		const argument = parameter === void 0 ? value : args[signature.indexOf(parameter)];
		const subject = Array.isArray(argument) ? argument[0] : argument;
		const text = subject === null ? null : describe(subject);
		if (text !== null) error.message += `: ${text}`;
	}
	return Object.assign(error, { result: value });
}
/** Throws where the result means failure, or breaks a promise that the types rely on. */
function checkResult(name, signature, value, args) {
	const { throws } = signature.options;
	if (throws && isFailure(throws, value)) throw failureError(name, signature, value, args);
	const { nonnull, members } = signature.result.rules;
	if (nonnull && value === null) throw new Error(`${name}() returned null, which it is declared never to do`);
	if (members && !members.includes(value)) throw mismatch(`${name}() to return one of ${members.join(", ")}`, value, "correct the recipe's enum");
	return value;
}
function resultHasChecks({ result: { rules }, options }) {
	return Boolean(options.throws || rules.nonnull || rules.members);
}
// src/calls/variadic.ts
const parameters = /* @__PURE__ */ new WeakMap();
/** For an extra argument that comes with no type. */
const ANY_POINTER = new Parameter("...", new PointerType(void_, void_, false));
/** One for each type, since a parameter owns the trampolines of the functions that pass through it. */
function parameterFor(type) {
	let parameter = parameters.get(type);
	if (!parameter) {
		parameter = new Parameter("...", type);
		parameters.set(type, parameter);
	}
	return parameter;
}
function typedArgument(type, value, declared) {
	if (type.native === void 0 && !type.behaviour || type.kind === "void") throw new TypeError(`arg(): a ${type.name} cannot pass as an extra argument; only scalars up to double, and pointers, can`);
	return {
		[VARIADIC]: parameterFor(type),
		value,
		declared
	};
}
function promote(value, frame) {
	if (typeof value === "bigint") {
		if (BigInt.asIntN(64, value) === value || BigInt.asUintN(64, value) === value) return {
			native: "int64",
			raw: BigInt.asIntN(64, value)
		};
		throw new RangeError(`${value} does not fit in a long long`);
	}
	if (typeof value === "number" || typeof value === "boolean") throw mismatch("a value with a C type", value, `say which with arg(${typeof value === "number" && !Number.isInteger(value) ? "c.double" : "c.int"}, ${Number(value)})`);
	if (typeof value === "function" && !asPointer(value)) throw mismatch("a value with a C type", value, "say which with keep(Type, fn)");
	const typed = value?.[VARIADIC];
	if (!typed) return {
		native: NATIVE_ADDRESS,
		raw: ANY_POINTER.toNative(value, frame)
	};
	if (typed.type.behaviour) return promote(value.value, frame);
	const raw = typed.toNative(value.value, frame);
	const { native, size } = typed.type;
	if (native === "float") return {
		native: "double",
		raw
	};
	return size < 4 ? {
		native: "int32",
		raw: Number(raw)
	} : {
		native,
		raw
	};
}
function promoteAll(values, frame) {
	return values.map((value, index) => {
		try {
			return promote(value, frame);
		} catch (error) {
			throw at(`extra argument ${index + 1}`, error);
		}
	});
}
// src/calls/invocation.ts
/** koffi's own variadic calls go wrong from the 32nd extra argument. */
const MOST_KOFFI_EXTRAS = 31;
/** One call, with every conversion and check. The compiled paths are shortcuts through this. */
var Invocation = class {
	#callee;
	#args;
	#ownedBefore;
	#places;
	#result;
	constructor(callee, args, isAsync) {
		this.#places = [];
		this.raw = [];
		this.frame = new Frame(callee.name, isAsync);
		this.#callee = callee;
		this.#args = args;
		this.#ownedBefore = ownedBefore(callee.signature, args);
	}
	/** Converts the arguments, and sets `native` and `raw`. */
	prepare() {
		const { name, signature } = this.#callee;
		const { parameters, options } = signature;
		let current;
		try {
			for (let index = 0; index < parameters.length; index++) {
				current = parameters[index];
				this.raw.push(this.#convert(current, index));
			}
			for (let index = 0; index < parameters.length; index++) {
				current = parameters[index];
				if (current.rules.length !== void 0) this.#checkLength(current, index);
			}
			current = void 0;
			const extras = options.variadic ? promoteAll(this.#args.slice(parameters.length), this.frame) : [];
			if (extras.length > 0) this.#appendExtras(extras);
			this.native = this.#callee.native(extras.map(({ native }) => native), this.frame.isAsync);
			if (options.bridge) this.raw = [this.#pack()];
			this.frame.begin();
		} catch (error) {
			throw at(current ? `${name}(), parameter '${current.name}'` : `${name}()`, error);
		}
	}
	/** Gives the value of what C returned, and reads back what it wrote. */
	finish(raw) {
		const value = this.#resultOf(raw);
		this.frame.returned();
		return adopt(this.#callee.signature, value, this.#args, this.#ownedBefore);
	}
	#convert(parameter, index) {
		const value = this.#args[index];
		if (parameter.wanted) {
			const place = parameter.placeOf(value, this.frame, this.#callee.identity);
			this.#places[index] = place;
			return parameter.addressOf(place);
		}
		if (parameter.type.native) return parameter.toNative(value, this.frame);
		return addressAt(parameter.toMemory(value, this.frame));
	}
	#checkLength({ rules, wanted }, index) {
		const { signature } = this.#callee;
		const position = signature.indexOf(rules.length);
		const [place, holder] = [this.#places[index], this.#places[position]];
		if (!place || holder === null) return;
		const length = holder ? signature.parameters[position]?.wanted?.target.load(holder[REGION], holder[OFFSET]) : this.raw[position];
		requireLength(place, wanted.target, Number(length));
	}
	#appendExtras(extras) {
		const most = VARIADIC_IS_PLAIN ? 64 - this.raw.length : MOST_KOFFI_EXTRAS;
		if (extras.length > most) throw new RangeError(`at most ${most} extra arguments can pass; the function's va_list form takes any number`);
		for (const { native, raw } of extras) this.raw.push(...VARIADIC_IS_PLAIN ? [raw] : [native, raw]);
	}
	/** The gateway takes an array of addresses: the function, its result, and each argument. */
	#pack() {
		const { signature, address } = this.#callee;
		const { type } = signature.result;
		const slots = allocate((this.raw.length + 2) * (POINTER_SIZE + 8), 8);
		const values = slots.start + (this.raw.length + 2) * POINTER_SIZE;
		this.#result = allocate(Math.max(type.size, type.kind === "record" ? 0 : 8), type.alignment);
		writeAddress(slots.view, slots.start, address);
		writeAddress(slots.view, slots.start + POINTER_SIZE, this.#result.addressOf(this.#result.start));
		for (const [index, { type: parameter }] of signature.parameters.entries()) {
			let raw = this.raw[index];
			if (parameter.native) {
				const position = values + index * 8;
				if (parameter.kind === "scalar") parameter.store(slots, position, raw);
				else writeAddress(slots.view, position, raw);
				raw = slots.addressOf(position);
			}
			writeAddress(slots.view, slots.start + (index + 2) * POINTER_SIZE, raw);
		}
		this.frame.borrow(slots);
		return slots.addressOf(slots.start);
	}
	#resultOf(raw) {
		const { signature } = this.#callee;
		const { type } = signature.result;
		if (type.kind === "void" || signature.koffiDecodesResult) return raw;
		const stored = this.#result && placeAt(this.#result, this.#result.start);
		if (type.kind === "pointer") {
			const address = stored ? readAddress(stored[REGION].view, stored[OFFSET]) : normalizeInteger(raw);
			return type.fromCall(address, this.frame.regions);
		}
		if (!stored) return signature.result.fromNative(raw, this.frame);
		this.frame.link(stored[REGION], stored[OFFSET], type, 1);
		return type.load(stored[REGION], stored[OFFSET]);
	}
};
// src/calls/last-error.ts
const IS_WINDOWS = process.platform === "win32";
let access;
/** Whether this function is about the calling thread's last error, and so is of no use on another thread. */
function isAboutLastError(name) {
	return IS_WINDOWS && /^(WSA)?[GS]etLastError$/.test(name);
}
/**
* For the start of an asynchronous call's completion, during which koffi shows that call's last error. The
* error is put back once koffi has withdrawn it, and before whoever awaits the call goes on.
*/
function adoptLastError() {
	if (!IS_WINDOWS) return;
	const kernel = openHandle("kernel32.dll");
	access ??= {
		get: kernel.func("__stdcall", "GetLastError", "uint32", []),
		set: kernel.func("__stdcall", "SetLastError", "void", ["uint32"])
	};
	const { get, set } = access;
	const code = get();
	queueMicrotask(() => set(code));
}
// src/calls/async.ts
/** Unless we could configure it, koffi takes 256 at once, and callbacks from other threads draw on the same pool. */
const MOST_RUNNING = 96;
/** Deno ends several calls before it lets anyone who awaits one go on, who would then read another's errno. */
const COMPLETES_IN_BATCHES = "deno" in process.versions;
const waiting = shared("waitingCalls", () => /* @__PURE__ */ new Set());
function startNext() {
	for (const start of waiting) {
		waiting.delete(start);
		start();
		return;
	}
}
/** Runs a native function on another thread, as soon as one is free. Gives its result, and the errno that it left. */
function runOffThread(native, raw, frame) {
	watchExit("asynchronous call");
	return new Promise((resolve, reject) => {
		const start = () => {
			runningCalls.add(frame);
			native.async(...raw, (error, result) => {
				const errno = koffi().errno();
				adoptLastError();
				runningCalls.delete(frame);
				startNext();
				if (error) reject(error);
				else if (COMPLETES_IN_BATCHES) setImmediate(resolve, [result, errno]);
				else resolve([result, errno]);
			});
		};
		if (runningCalls.size < MOST_RUNNING) start();
		else waiting.add(start);
	});
}
/** Calls C on another thread. The arguments are converted at once, and stay alive until the promise settles. */
async function callOffThread(callee, args) {
	const invocation = new Invocation(callee, args, true);
	const { frame } = invocation;
	let value;
	let errno;
	try {
		invocation.prepare();
		if (!invocation.native.async) throw new Error(`${callee.name}(): on this platform a variadic call cannot be asynchronous`);
		let raw;
		[raw, errno] = await runOffThread(invocation.native, invocation.raw, frame);
		savedErrno[0] = errno;
		value = invocation.finish(raw);
	} finally {
		frame.end();
		if (errno !== void 0 && afterCall.due) settle();
		if (errno !== void 0) savedErrno[0] = errno;
	}
	if (frame.failure) throw frame.failure.error;
	return checkResult(callee.name, callee.signature, value, args);
}
// src/calls/compiled/pointers.ts
var PointerArgument = class {
	#source;
	#index;
	#wanted;
	#takesNull;
	/** How many elements C needs. */
	#least;
	/** The names of the argument, its address, its region and the type that it points to. */
	#names;
	constructor(source, { rules }, wanted, index) {
		this.#source = source;
		this.#index = index;
		this.#wanted = wanted;
		this.#takesNull = !rules.nonnull;
		this.#least = Math.max(rules.minLength ?? 1, 1);
		this.#names = [
			`a${index}`,
			`x${index}`,
			`r${index}`,
			source.constant(`t${index}`, wanted.target)
		];
	}
	add() {
		const [a, x, r] = this.#names;
		const isOne = this.#least === 1;
		const branches = [
			this.#text(),
			this.#takesNull && [`${a} === null`, `${x} = 0;`],
			isOne && this.#pointer(),
			this.#typedArray(),
			isOne && this.#arrayOfOne()
		].flatMap((branch) => branch ? `if (${branch[0]}) { ${branch[1]} } else ` : []);
		this.#source.before.push(`let ${x}, ${r} = null;`, `${branches.join("")}${this.#source.giveUp}`);
	}
	#pointer() {
		const [a, x, r, t] = this.#names;
		const { target, writable } = this.#wanted;
		const doubts = [`${x} !== ${x}`, `${r}.destroyer === identity`];
		if (target.kind !== "void") doubts.push(`${a}[TARGET] !== ${t} && !${t}.matches(${a}[TARGET])`);
		if (target.kind === "record" && target.alignment > 1) doubts.push(`(${x} & ${target.alignment - 1}) !== 0`);
		const pointers = this.#source.signature.parameters.filter(({ type }) => type.pointerSlots.length > 0);
		if (writable && pointers.length > 1 && (target.kind === "void" || target.pointerSlots.length > 0)) {
			const slots = target.kind === "void" ? ` && ${a}[TARGET].pointerSlots.length > 0` : "";
			doubts.push(`${r}.kind === 'collected'${slots}`);
		}
		return [`typeof ${a} === 'object' && ${a} !== null && ${a}[TARGET] !== undefined`, `${r} = ${a}[REGION]; ${x} = ${r}.view.origin + ${a}[OFFSET]; if (${doubts.join(" || ")}) ${this.#source.giveUp}`];
	}
	/** The statement that leaves the argument to koffi, which is the fastest way, where that can be done. */
	#marshal() {
		const source = this.#source;
		if (source.isBridged || source.handsBackPointers) return void 0;
		const [a, x] = this.#names;
		const { target, writable } = this.#wanted;
		source.marshalled ??= [...source.signature.nativeShape.parameters];
		source.marshalled[this.#index] = !writable && target.name === "char" ? "str" : "void *";
		return `${x} = ${a}; marshal = true;`;
	}
	#text() {
		const [a, x, r] = this.#names;
		const { target, writable } = this.#wanted;
		if (writable || target.kind !== "void" && target.characterSize !== 1) return void 0;
		const marshal = this.#marshal();
		if (marshal) return [`typeof ${a} === 'string' && !${a}.includes('\\0')`, marshal];
		const copy = this.#source.constant("copyTextWithoutNul", copyTextWithoutNul);
		return [`typeof ${a} === 'string'`, `${r} = ${copy}(${a}); if (${r} === undefined) ${this.#source.giveUp} ${x} = ${r}.view.origin + ${r}.start;`];
	}
	#typedArray() {
		const [a, x, r] = this.#names;
		const { target } = this.#wanted;
		const name = target.kind === "void" ? "Uint8Array" : typedArrayNameOf(target);
		if (!name) return void 0;
		const length = this.#least * (target.size || 1) / globalThis[name].BYTES_PER_ELEMENT;
		const located = `let place; try { place = ${this.#source.constant("placeOfBuffer", placeOfBuffer)}(${a}); } catch { ${this.#source.giveUp} }
      ${r} = place[REGION]; ${x} = ${r}.view.origin + place[OFFSET];
      if (${r}.destroyer === identity) ${this.#source.giveUp}`;
		const marshal = this.#marshal();
		const isOwned = `${this.#source.constant("isOwnedView", isOwnedView)}(${a})`;
		return [`${a} instanceof ${name} && ${a}.length >= ${length}`, marshal ? `if (${isOwned}) ${this.#source.giveUp} ${marshal}` : located];
	}
	/** The usual out-parameter: `[0]`, or `[null]`. */
	#arrayOfOne() {
		const source = this.#source;
		const [a, x, r, t] = this.#names;
		const { target, writable } = this.#wanted;
		const { shortcuts } = target;
		const isPointer = target.kind === "pointer";
		if (!writable || target.characterSize || !isPointer && !shortcuts?.write) return void 0;
		const given = `v${this.#index}`;
		const [region, view, position] = source.handsBackPointers ? [
			r,
			`${r}.view`,
			`${r}.start`
		] : [
			"scratch",
			"view",
			source.reserve(8)
		];
		const value = isPointer ? source.pointerAt(`readAddress(${view}, ${position})`, t) : shortcuts?.read?.(view, position) ?? `${t}.load(${region}, ${position})`;
		source.before.push(`let ${given};`);
		source.after.push(`if (${given} !== undefined) ${a}[0] = ${value};`);
		const accepts = shortcuts?.accepts(given) ?? `${given} === null`;
		const steps = [
			`try { ${a}[0] = ${given}; } catch { ${source.giveUp} }`,
			source.handsBackPointers && `${r} = allocate(${target.size}, ${target.alignment});`,
			shortcuts?.write && `${shortcuts.write(view, position, given)};`,
			`${x} = ${view}.origin + ${position};`
		];
		return [`Array.isArray(${a}) && ${a}.length === 1 && (${given} = ${a}[0], ${accepts})`, steps.filter(Boolean).join(" ")];
	}
};
// src/calls/compiled/arguments.ts
/** A larger record is not worth scratch memory of its own. */
const LARGEST_SCRATCH_VALUE = 256;
/** Adds what checks the arguments and makes their native values. Returns whether there is a shortcut for each. */
function addArguments(source) {
	const { parameters } = source.signature;
	return parameters.every((parameter, index) => addArgument(source, parameter, index)) && parameters.every((parameter, index) => addLengthCheck(source, parameter, index));
}
function addArgument(source, parameter, index) {
	const { type, wanted, rules } = parameter;
	const [a, x] = [`a${index}`, `x${index}`];
	if (rules.kept || rules.free || rules.members) return false;
	if (type.kind === "record") return addRecord(source, type, index);
	if (wanted?.target.kind === "function") addFunction(source, parameter, index);
	else if (wanted) new PointerArgument(source, parameter, wanted, index).add();
	else if (type.shortcuts) source.before.push(`if (!(${type.shortcuts.accepts(a)})) ${source.giveUp}`, `const ${x} = ${a};`);
	else return false;
	if (source.isBridged) {
		const position = source.reserve(8);
		const write = type.shortcuts?.write?.("view", position, x) ?? `writeAddress(view, ${position}, ${x})`;
		source.before.push(`${write};`, source.setSlot(index + 2, `view.origin + ${position}`));
	}
	return true;
}
function addLengthCheck(source, { rules, wanted }, index) {
	if (rules.length === void 0) return true;
	const position = source.signature.indexOf(rules.length);
	if (!wanted || source.signature.parameters[position]?.wanted) return false;
	const [a, x, r, size] = [
		`a${index}`,
		`x${index}`,
		`r${index}`,
		wanted.target.size || 1
	];
	const room = `${r} !== null ? (${r}.kind === 'open' ? Infinity : ${r}.end - (${x} - ${r}.view.origin))
    : ${a} === null ? Infinity : (${a}.byteLength ?? ${a}.length * ${size})`;
	source.before.push(`if ((${room}) < x${position} * ${size}) ${source.giveUp}`);
	return true;
}
function addFunction(source, parameter, index) {
	const [a, p] = [`a${index}`, source.constant(`p${index}`, parameter)];
	const notNull = parameter.rules.nonnull ? ` || ${a} === null` : "";
	source.before.push(`if (${a} !== null && ${a} !== ${p}.lastFunction${notNull}) ${source.giveUp}`, `const x${index} = ${a} === null ? 0 : ${p}.lastAddress;`);
}
function addRecord(source, record, index) {
	if (record.pointerSlots.length > 0 || record.size > LARGEST_SCRATCH_VALUE) return false;
	record.prepare();
	const [a, x, type] = [
		`a${index}`,
		`x${index}`,
		source.constant(`t${index}`, record)
	];
	const position = source.reserve(record.size);
	const words = Array.from({ length: Math.ceil(record.size / 8) }, (_, word) => word * 8);
	source.before.push(`let ${x};
    if (typeof ${a} !== 'object' || ${a} === null) ${source.giveUp}
    if (${a}[TARGET] === ${type}) {
      ${x} = ${a}[REGION].view.origin + ${a}[OFFSET];
      if (${a}[REGION].view.barred !== undefined) ${source.giveUp}
    } else {
      ${words.map((word) => `view.setFloat64(${position} + ${word}, 0, true);`).join(" ")}
      let filled = false;
      try { filled = ${type}.fill(scratch, ${position}, ${a}); } catch {}
      if (!filled) ${source.giveUp}
      ${x} = view.origin + ${position};
    }
    ${source.setSlot(index + 2, x)}`);
	return true;
}
// src/calls/compiled/source.ts
/** The source of one compiled call, as it is put together. Argument `i` is `a<i>`, its native value `x<i>`, and its region `r<i>`. */
var CallSource = class {
	constructor(signature) {
		this.constants = {};
		this.before = [];
		this.after = [];
		this.scratchSize = 0;
		const { parameters, result, options, koffiDecodesResult } = signature;
		this.signature = signature;
		this.arguments = parameters.map((_, index) => `a${index}`).join(", ");
		this.regions = parameters.flatMap(({ wanted }, index) => wanted && wanted.target.kind !== "function" ? `r${index}` : []);
		this.isBridged = options.bridge !== void 0;
		this.handsBackPointers = result.type.pointerSlots.length > 0 && !koffiDecodesResult || parameters.some(({ wanted }) => wanted?.writable && wanted.target.kind === "pointer");
		if (this.isBridged) this.reserve((parameters.length + 2) * POINTER_SIZE);
	}
	/** The statement that leaves the call to `callWithChecks`. */
	get giveUp() {
		return `return giveUp([${this.arguments}]);`;
	}
	constant(name, value) {
		this.constants[name] = value;
		return name;
	}
	/** Room in the function's scratch memory, as an offset in `view`. */
	reserve(size) {
		const position = this.scratchSize;
		this.scratchSize += Math.ceil(size / 16) * 16;
		return `(first + ${position})`;
	}
	/** The value of an address that C handed back, for the `PointerType` of that name. */
	pointerAt(address, type) {
		return `${this.regions.map((region) => `${region}?.mortal || ${region}?.anchor`).join(" || ") || false} ? ${type}.fromCall(${address}, [${this.regions}]) : ${type}.fromAddress(${address}, undefined)`;
	}
	/** Fills in the gateway's array of addresses: the function, its result, and each argument. */
	setSlot(index, address) {
		return `writeAddress(view, first + ${index * POINTER_SIZE}, ${address});`;
	}
};
// src/calls/compiled/call.ts
function hasCommonResult({ parameters, result: { type, rules }, koffiDecodesResult }) {
	if (rules.free || rules.string && !koffiDecodesResult) return false;
	if (type.kind === "array" || type.kind === "vaList") return false;
	return type.kind !== "record" || type.pointerSlots.length === 0 || !parameters.some(({ wanted }) => wanted);
}
/** The expression that calls C. */
function nativeCall({ signature, isBridged, marshalled }) {
	if (isBridged) return "native(view.origin + first)";
	const natives = signature.parameters.map((_, index) => `x${index}`).join(", ");
	return marshalled ? `marshal ? marshalling(${natives}) : native(${natives})` : `native(${natives})`;
}
/** Adds what the result needs, and gives the expression of its value. What koffi returned is `raw`. */
function addResult(source) {
	const { result, koffiDecodesResult } = source.signature;
	const { type } = result;
	if (koffiDecodesResult) return "raw";
	if (!source.isBridged) {
		const raw = type.size === 8 && type.native !== "double" ? "(Number.isSafeInteger(raw) ? raw : normalizeInteger(raw))" : "raw";
		return type.kind === "pointer" ? addPointerResult(source, raw) : raw;
	}
	if (type.kind === "record") {
		source.before.push(`const made = allocate(${type.size}, ${type.alignment});`, source.setSlot(1, "made.view.origin + made.start"));
		return "result.at(made, made.start)";
	}
	const position = source.reserve(Math.max(type.size, 8));
	source.before.push(source.setSlot(1, `view.origin + ${position}`));
	if (type.kind === "pointer") return addPointerResult(source, `readAddress(view, ${position})`);
	return type.kind === "void" ? "undefined" : `result.load(scratch, ${position})`;
}
function addPointerResult(source, address) {
	source.after.unshift(`const address = ${address};`);
	return source.pointerAt("address", "result");
}
function assemble(source, value) {
	const { signature, before, after, regions, scratchSize } = source;
	const args = source.arguments;
	const count = (change) => regions.map((region) => `if (${region} !== null) ${region}.busy${change};`).join(" ");
	const [take, release] = scratchSize > 0 ? [`if (lock.taken) return callee.callWithChecks([${args}]); lock.taken = true;`, "lock.taken = false;"] : ["", ""];
	const [call, giveBack] = [nativeCall(source), `${count("--")}${release}`];
	return `const giveUp = (args) => { ${release} return callee.callWithChecks(args); };
    return function call(${args}) {
      ${take}
      let marshal = false;
      ${before.join("\n")}
      ${count("++")}
      errno.setInt32(0, savedErrno[0], true);
      ${giveBack ? `let raw; try { raw = ${call}; } catch (error) { ${giveBack} throw error; }` : `const raw = ${call};`}
      savedErrno[0] = errno.getInt32(0, true);
      ${giveBack}
      ${after.join("\n")}
      const value = ${value};
      if (afterCall.due) settle();
      return ${resultHasChecks(signature) ? `checkResult(name, signature, value, [${args}])` : "value"};
    };`;
}
/** For a function that is not variadic. Nothing where it has no common case, or where code cannot be generated. */
function compileCall(callee) {
	const { signature, name, address } = callee;
	if (!hasCommonResult(signature)) return void 0;
	const source = new CallSource(signature);
	if (!addArguments(source)) return void 0;
	const body = assemble(source, addResult(source));
	const scratch = allocate(source.scratchSize, 16);
	if (source.isBridged) writeAddress(scratch.view, scratch.start, address);
	const constants = {
		...source.constants,
		REGION,
		OFFSET,
		TARGET,
		afterCall,
		settle,
		savedErrno,
		allocate,
		normalizeInteger,
		readAddress,
		writeAddress,
		checkResult,
		callee,
		signature,
		name,
		scratch,
		view: scratch.view,
		first: scratch.start,
		lock: { taken: false },
		errno: liveErrno(),
		identity: callee.identity,
		result: signature.result.type,
		native: callee.native([], false),
		marshalling: source.marshalled && nativeFunction(address, {
			...signature.nativeShape,
			parameters: source.marshalled
		})
	};
	return compile(constants, body);
}
// src/calls/signature.ts
/** A type with its rules, as a generated package writes it. */
var Ruled = class {
	constructor(type, rules) {
		this.type = type;
		this.rules = rules;
	}
};
function parameterOf(name, spec) {
	const { type, rules } = spec instanceof Ruled ? spec : {
		type: spec,
		rules: {}
	};
	return new Parameter(name, typeOf(type, name), rules);
}
var Signature = class Signature {
	constructor(result, parameters, options) {
		this.result = result;
		this.parameters = parameters;
		this.options = options;
	}
	static of([result, parameters = {}, options = {}]) {
		const list = Object.entries(parameters).map(([name, spec]) => parameterOf(name, spec));
		return new Signature(parameterOf("result", result), list, options);
	}
	/** The same, with a pointer for a result where this has a string. */
	withoutString() {
		const { type, rules } = this.result;
		return new Signature(new Parameter("result", type, {
			...rules,
			string: false
		}), this.parameters, this.options);
	}
	/** koffi decodes a string faster than we can, but then nothing is left to free. */
	get koffiDecodesResult() {
		const { rules, wanted } = this.result;
		return rules.string === true && !rules.free && wanted?.target.characterSize === 1 && !this.options.bridge;
	}
	/** For a call from JavaScript. */
	get nativeShape() {
		return {
			result: this.koffiDecodesResult ? "str" : this.result.type.native,
			parameters: this.parameters.map(({ type }) => type.native),
			convention: this.options.convention
		};
	}
	indexOf(name) {
		return this.parameters.findIndex((parameter) => parameter.name === name);
	}
	/**
	* One of the gateway's functions for this signature. `call` takes an array of addresses: the
	* function, the place for its result, and each argument. `thunk` takes a function of such an array,
	* and gives a C function of this signature that forwards to it.
	*/
	bridgeFunction(role, isAsync = false) {
		const [library, number] = this.options.bridge;
		const entry = library.functionAddress(`ffipkg_${role}_${number}`);
		if (entry === void 0) throw new Error(`the gateway of ${library.name} has no code for this function type; see its report.json`);
		return nativeFunction(entry, {
			result: role === "call" ? "void" : NATIVE_ADDRESS,
			parameters: [NATIVE_ADDRESS]
		}, isAsync);
	}
};
// src/calls/compiled/variadic.ts
/** More lists than this come from data, and would not earn their compilation back. */
const MOST_VARIANTS = 64;
const MOST_EXTRAS = 16;
/** The calls whose extra arguments begin with these. */
var Variant = class {
	constructor(extras) {
		this.longer = /* @__PURE__ */ new Map();
		this.extras = extras;
	}
};
/** Whether C's promotions leave a value of this type as it is. */
function isPromoted({ type }) {
	return type.kind === "pointer" || type.kind === "scalar" && type.size >= 4 && type.native !== "float";
}
function compileVariant(callee, extras) {
	if (!extras.every(isPromoted)) return void 0;
	const { name, address, identity, signature } = callee;
	const { result, parameters, options } = signature;
	const natives = extras.map(({ type }) => type.native);
	const typedAgain = (value, index) => {
		const parameter = extras[index - parameters.length];
		return parameter && parameter !== ANY_POINTER ? {
			[VARIADIC]: parameter,
			value
		} : value;
	};
	return compileCall({
		name,
		address,
		identity,
		signature: new Signature(result, [...parameters, ...extras], options),
		native: () => callee.native(natives, false),
		callWithChecks: (values) => callee.callWithChecks(values.map(typedAgain))
	});
}
function compileVariadic(callee) {
	if (!VARIADIC_IS_PLAIN || callee.signature.options.bridge) return void 0;
	const fixed = callee.signature.parameters.length;
	const none = new Variant([]);
	let variants = 0;
	return (...args) => {
		const values = args.slice();
		let variant = none;
		for (let index = fixed; index < args.length; index++) {
			const extra = args[index];
			const typed = typeof extra === "object" ? extra?.[VARIADIC] : void 0;
			if (typed) values[index] = extra?.value;
			const parameter = typed ?? ANY_POINTER;
			let longer = variant.longer.get(parameter);
			if (!longer) {
				if (variants === MOST_VARIANTS || variant.extras.length === MOST_EXTRAS) return callee.callWithChecks(args);
				variants++;
				longer = new Variant([...variant.extras, parameter]);
				variant.longer.set(parameter, longer);
			}
			variant = longer;
		}
		if (variant.call === void 0) variant.call = compileVariant(callee, variant.extras) ?? null;
		return variant.call ? variant.call(...values) : callee.callWithChecks(args);
	};
}
// src/calls/binding.ts
/** Two packages that bind one C function must agree that it is the same destructor. */
const identities = shared("functionIdentities", () => /* @__PURE__ */ new Map());
/** The link between a JavaScript function and a C function. It does nothing until the first call. */
var Binding = class Binding {
	#declaration;
	#isRaw;
	#signature;
	#address;
	#natives;
	#identity;
	#raw;
	constructor(name, declaration, isRaw = false) {
		this.name = name;
		this.#declaration = declaration;
		this.#isRaw = isRaw;
	}
	get signature() {
		if (this.#signature) return this.#signature;
		const { signature } = this.#declaration.type();
		this.#signature = this.#isRaw ? signature.withoutString() : signature;
		return this.#signature;
	}
	get address() {
		try {
			this.#address ??= this.#declaration.locate();
		} catch (error) {
			throw at(`${this.name}()`, error);
		}
		return this.#address;
	}
	get identity() {
		if (this.#identity) return this.#identity;
		this.#identity = identities.get(this.address) ?? {};
		identities.set(this.address, this.#identity);
		return this.#identity;
	}
	/** The same function, with a pointer for a result where this has a string. */
	get raw() {
		this.#raw ??= this.#isRaw ? this : new Binding(this.name, this.#declaration, true);
		return this.#raw;
	}
	/** The function's address, as a value. */
	pointer() {
		return this.#declaration.type().atAddress(this.address, true);
	}
	native(extras, isAsync) {
		const key = extras.length === 0 ? isAsync : `${isAsync} ${extras.join()}`;
		this.#natives ??= /* @__PURE__ */ new Map();
		let native = this.#natives.get(key);
		if (!native) {
			const { nativeShape, options } = this.signature;
			const parameters = [...nativeShape.parameters, ...options.variadic && !VARIADIC_IS_PLAIN ? ["..."] : extras];
			native = options.bridge ? this.signature.bridgeFunction("call", isAsync) : nativeFunction(this.address, {
				...nativeShape,
				parameters
			}, isAsync);
			this.#natives.set(key, native);
		}
		return native;
	}
	/**
	* Binds, and leaves the fast way in its own place. An own property that is set once is a constant to
	* V8, so an optimised caller goes straight to C.
	*/
	call(...args) {
		const call = (this.signature.options.variadic ? compileVariadic(this) : compileCall(this)) ?? ((...rest) => this.callWithChecks(rest));
		Object.assign(this, { call });
		return call(...args);
	}
	callWithChecks(args) {
		const errno = liveErrno();
		const invocation = new Invocation(this.#bound(), args, false);
		let value;
		try {
			invocation.prepare();
			errno.setInt32(0, savedErrno[0], true);
			const raw = invocation.native(...invocation.raw);
			savedErrno[0] = errno.getInt32(0, true);
			const { failure } = afterCall;
			afterCall.failure = void 0;
			try {
				value = invocation.finish(raw);
			} finally {
				if (failure) setFailure(failure);
			}
		} finally {
			invocation.frame.end();
			if (afterCall.due) settle();
		}
		return checkResult(this.name, this.signature, value, args);
	}
	callAsync(args) {
		try {
			if (isAboutLastError(this.name)) return Promise.resolve(this.callWithChecks(args));
			return callOffThread(this.#bound(), args);
		} catch (error) {
			return Promise.reject(error);
		}
	}
	/** Throws for a function that the library lacks, before any argument is looked at. */
	#bound() {
		this.address;
		return this;
	}
};
function named(fn, binding) {
	Object.defineProperty(fn, "name", { value: binding.name });
	fn[BINDING] = binding;
	return fn;
}
function syncFunction(binding) {
	return named((...args) => binding.call(...args), binding);
}
function asyncFunction(binding) {
	return Object.assign(named((...args) => binding.callAsync(args), binding), { isAsync: true });
}
// src/calls/compiled/callback.ts
const factories = /* @__PURE__ */ new WeakMap();
/** V8 inlines only so much into one function, and the handler needs all of that, so the usual `Ptr` is made in line. */
function pointerSource({ target, writable }, index) {
	const [x, type] = [`x${index}`, `t${index}`];
	const general = `${type}.atAddress(${x}, ${writable})`;
	if (target.kind === "function" || !isWindowed(target.size)) return general;
	const isNear = `${type}.markers === undefined && (window = ${recentWindowSource(x, writable)}) !== undefined`;
	const place = `window, (${x} - window.view.origin) | 0`;
	return `(${isNear} ? ${target.kind === "void" ? `new Ptr(${place}, ${type})` : `${type}.at(${place})`} : ${general})`;
}
function compileFactory({ parameters, result, options }) {
	if (options.bridge || parameters.some(({ type }) => type.kind === "vaList")) return void 0;
	const raw = parameters.map((_, index) => `x${index}`).join(", ");
	const args = parameters.map(({ wanted, type }, index) => {
		const x = `x${index}`;
		const plain = wanted ? pointerSource(wanted, index) : x;
		return type.size === 8 && type.native !== "double" ? `Number.isSafeInteger(${x})${type.native === "uint64" ? ` && ${x} >= 0` : ""} ? ${plain} : p${index}.fromNative(${x})` : plain;
	});
	const constants = parameters.flatMap((parameter, index) => [[`p${index}`, parameter], [`t${index}`, parameter.wanted?.target]]);
	const accepted = result.type.shortcuts?.accepts("value") ?? "false";
	return compile({
		...WINDOW_CACHE,
		Ptr,
		afterCall,
		savedErrno,
		errno: liveErrno(),
		...Object.fromEntries(constants)
	}, `return (target) => (${raw}) => {
      const { tenant } = target;
      const handler = tenant?.handler;
      if (handler === undefined || afterCall.due) return target.runWithChecks([${raw}]);
      const outerErrno = savedErrno[0];
      savedErrno[0] = errno.getInt32(0, true);
      let result, window;
      try {
        const value = handler(${args.join(", ")});
        ${result.type.kind === "void" ? "" : `result = ${accepted} ? value : target.convertResult(value);`}
      } catch (error) {
        result = target.fail(error, tenant);
      }
      errno.setInt32(0, savedErrno[0], true);
      savedErrno[0] = outerErrno;
      return result;
    };`);
}
/** The function that koffi calls. */
function callbackEntry(signature, target) {
	if (!factories.has(signature)) factories.set(signature, compileFactory(signature));
	return factories.get(signature)?.(target) ?? ((...raw) => target.runWithChecks(raw));
}
// src/calls/callbacks/dispatch.ts
let lentForThisJob;
/** What a callback returns lasts until the enclosing call ends, and until the callback returns again. */
function lend(region, holder) {
	if (!region.mortal) return;
	pinRegion(region);
	holder.lastResult = region;
	const frame = holder.tenant?.frame;
	if (frame) {
		frame.borrow(region);
		return;
	}
	if (!lentForThisJob) queueMicrotask(() => {
		lentForThisJob = void 0;
	});
	lentForThisJob ??= [];
	lentForThisJob.push(region);
}
function nativeResult(result, value, frame, holder) {
	if (!result.wanted) return result.toNative(value, frame);
	const place = locate(result.wanted, value, true);
	if (place === null) return 0;
	lend(place[REGION], holder);
	return addressAt(place);
}
/** A copy, since the argument lies on C's stack. */
function readArgument(parameter, address, frame) {
	const { type } = parameter;
	const isAddress = type.kind === "pointer" || type.kind === "vaList";
	const { [REGION]: region, [OFFSET]: offset } = placeInC(address, isAddress ? POINTER_SIZE : type.size, true);
	if (isAddress) return parameter.fromNative(readAddress(region.view, offset), frame);
	const copy = allocate(type.size, type.alignment);
	copy.view.write(copy.start, region.view.read(offset, offset + type.size));
	return type.load(copy, copy.start);
}
function writeResult(result, address, value, frame, holder) {
	const type = result.type;
	const { [REGION]: region, [OFFSET]: offset } = placeInC(address, type.size, true);
	if (type.kind === "pointer") {
		writeAddress(region.view, offset, nativeResult(result, value, frame, holder));
		return;
	}
	const copy = copyValue(type, value);
	if (type.pointerSlots.length > 0) lend(copy[REGION], holder);
	region.view.write(offset, copy[REGION].view.read(copy[OFFSET], copy[OFFSET] + type.size));
}
/** Converts a result that the compiled path is not sure of. */
function convertResult(name, { result }, value, holder) {
	try {
		return nativeResult(result, value, new Frame(name, false), holder);
	} catch (error) {
		throw at(`the result of the callback ${name}`, error);
	}
}
function dispatch(name, signature, handler, raw, holder) {
	const { parameters, result, options } = signature;
	const frame = new Frame(name, false);
	const slots = options.bridge && placeInC(raw[0], (parameters.length + 2) * POINTER_SIZE, true);
	const slot = (index) => slots ? readAddress(slots[REGION].view, slots[OFFSET] + index * POINTER_SIZE) : 0;
	try {
		const value = handler(...parameters.map((parameter, index) => slots ? readArgument(parameter, slot(index + 2), frame) : parameter.fromNative(raw[index], frame)));
		if (result.type.kind === "void") return void 0;
		if (!slots) return convertResult(name, signature, value, holder);
		try {
			return writeResult(result, slot(1), value, frame, holder);
		} catch (error) {
			throw at(`the result of the callback ${name}`, error);
		}
	} finally {
		frame.end();
	}
}
// src/calls/callbacks/trampoline.ts
/** A C function that calls JavaScript. It outlives its tenants, so that a late call finds an error and not a crash. */
var Trampoline = class {
	#registration;
	#name;
	#signature;
	/** Throws where koffi or the gateway has none left. */
	constructor(name, signature) {
		this.tenant = void 0;
		this.lateMessage = "";
		this.lastResult = void 0;
		const { bridge } = signature.options;
		const prototype = nativePrototype(bridge ? {
			result: "void",
			parameters: [NATIVE_ADDRESS]
		} : signature.withoutString().nativeShape);
		const claimThunk = bridge && signature.bridgeFunction("thunk");
		watchExit("callback");
		this.#name = name;
		this.#signature = signature;
		this.#registration = koffi().register(callbackEntry(signature, this), koffi().pointer(prototype));
		this.address = claimThunk ? claimThunk(this.#registration) : Number(this.#registration);
		if (this.address === 0) {
			this.unregister();
			throw new RangeError("the gateway has no thunk left");
		}
	}
	unregister() {
		koffi().unregister(this.#registration);
	}
	runWithChecks(raw) {
		const errno = liveErrno();
		const outerErrno = savedErrno[0];
		savedErrno[0] = errno.getInt32(0, true);
		const earlier = afterCall.failure;
		if (earlier) setFailure(void 0);
		const { tenant } = this;
		let result;
		try {
			const handler = tenant?.handler;
			if (handler === void 0) throw new Error(this.lateMessage);
			result = dispatch(this.#name, this.#signature, handler, raw, this);
		} catch (error) {
			result = this.fail(error, tenant);
		}
		if (earlier) setFailure(earlier);
		errno.setInt32(0, savedErrno[0], true);
		savedErrno[0] = outerErrno;
		return result;
	}
	convertResult(value) {
		return convertResult(this.#name, this.#signature, value, this);
	}
	/** Leaves the error for the enclosing call, and gives C zero. */
	fail(error, tenant) {
		if (tenant?.frame?.isAsync) tenant.frame.failure ??= { error };
		else setFailure(watched({ error }, tenant?.region));
		return this.#signature.result.type.native === "bool" ? false : 0;
	}
};
/** An enclosing synchronous call takes the failure before any microtask runs. If none did, there was none. */
function watched(failure, lease) {
	queueMicrotask(() => {
		if (afterCall.failure !== failure) return;
		setFailure(void 0);
		const running = [...runningCalls];
		const caller = running.length === 1 ? running[0] : running.find((frame) => lease && frame.regions.includes(lease));
		if (caller) caller.failure ??= failure;
		else warn(failure.error);
	});
	return failure;
}
// src/calls/callbacks/pool.ts
/** A trampoline rests until this many others have been given back, so that a late call finds it empty. */
const RESTING = 32;
/** Every resting trampoline that koffi could use for another signature, the oldest first. */
const spare = /* @__PURE__ */ new Map();
/** The leases that only the collector can end. */
const collectable = /* @__PURE__ */ new Map();
const registry = new FinalizationRegistry(reclaimIfCollected);
function reclaimIfCollected(trampoline) {
	const entry = collectable.get(trampoline);
	if (entry && entry.lease.deref() === void 0) entry.pool.giveBack(trampoline);
}
/** The collector does not know that trampolines are scarce. */
function collectNow() {
	try {
		const exposed = globalThis.gc;
		if (!exposed) process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
		(exposed ?? process.getBuiltinModule("node:vm").runInNewContext("gc"))();
	} catch {}
	for (const trampoline of [...collectable.keys()]) reclaimIfCollected(trampoline);
}
/** The trampolines of one function type. koffi has 8,192 for the whole process. */
var TrampolinePool = class {
	#name;
	#signature;
	#resting = /* @__PURE__ */ new Set();
	constructor(name, signature) {
		this.#name = name;
		this.#signature = signature;
	}
	take() {
		let trampoline = this.#resting.size > RESTING ? this.#wake() : this.#findAny();
		if (!trampoline && collectable.size > 0) {
			collectNow();
			trampoline = this.#findAny();
		}
		if (trampoline) return trampoline;
		throw new RangeError("too many callbacks are alive at once; dispose the kept functions that C is done with, and share one function among records");
	}
	giveBack(trampoline) {
		trampoline.tenant = void 0;
		trampoline.lastResult = void 0;
		collectable.delete(trampoline);
		this.#resting.add(trampoline);
		if (!this.#signature.options.bridge) spare.set(trampoline, this);
	}
	#findAny() {
		const found = this.#create() ?? this.#wake();
		if (found) return found;
		for (const [trampoline, pool] of spare) {
			spare.delete(trampoline);
			pool.#resting.delete(trampoline);
			trampoline.unregister();
			return this.#create();
		}
	}
	#create() {
		try {
			return new Trampoline(this.#name, this.#signature);
		} catch (error) {
			if (error instanceof RangeError || /too many/i.test(String(error))) return void 0;
			throw error;
		}
	}
	#wake() {
		const [oldest] = this.#resting;
		if (oldest) {
			this.#resting.delete(oldest);
			spare.delete(oldest);
		}
		return oldest;
	}
};
/** A JavaScript function's address, for as long as something holds it. */
var Lease = class extends Region {
	#pool;
	#trampoline;
	#isKept;
	#holders;
	constructor(pool, name, handler, isKept) {
		const trampoline = pool.take();
		super(unmappedView(trampoline.address), "static", 0, 0);
		this.handler = handler;
		this.#pool = pool;
		this.#trampoline = trampoline;
		this.#isKept = isKept;
		this.#holders = isKept ? 1 : 0;
		if (isKept) {
			trampoline.tenant = {
				handler,
				region: this
			};
			trampoline.lateMessage = `C called the callback ${name} after it was disposed; dispose it only when C is done with it`;
			return;
		}
		const lease = new WeakRef(this);
		trampoline.tenant = weakTenant(lease);
		trampoline.lateMessage = `C called the callback ${name} after its record let go of it; keep() the function or the record`;
		collectable.set(trampoline, {
			lease,
			pool
		});
		registry.register(this, trampoline);
	}
	get mortal() {
		return !this.#isKept;
	}
	get canBeDisposed() {
		return true;
	}
	get ended() {
		return this.view === disposedView();
	}
	retain() {
		this.#holders++;
	}
	release() {
		if (--this.#holders > 0 || this.ended) return;
		this.view = disposedView();
		this.#pool.giveBack(this.#trampoline);
	}
};
function weakTenant(lease) {
	return { get handler() {
		return lease.deref()?.handler;
	} };
}
// src/calls/function-type.ts
/** More callables than this of one type are addresses made at run time, and not worth remembering. */
const MOST_CALLABLES = 1024;
const LOWEST_CODE = 4096;
/** Constants such as `SIG_IGN`. A header spells one function type in many places, so they are not kept by type. */
const markers = /* @__PURE__ */ new Map();
/** Whether a value of one type can be received as the other. */
function agree(one, other) {
	if (one.kind !== "pointer" || other.kind !== "pointer") return one.id === other.id;
	const [a, b] = [one, other].map((type) => type.pointee);
	return a.matches(b) || b.matches(a);
}
/** A C function type. A pointer to it is a callable, and a JavaScript function passes for one. */
var FunctionType = class extends IncompleteType {
	#define;
	#signature;
	#id;
	#pool;
	#callables;
	#idle;
	#leases;
	constructor(label, define) {
		super();
		this.kind = "function";
		this.label = label;
		this.#define = define;
	}
	get signature() {
		this.#signature ??= Signature.of(this.#define());
		return this.#signature;
	}
	get name() {
		return this.#spell("");
	}
	get pointerName() {
		return this.#spell("(*)");
	}
	get id() {
		const { result, parameters } = this.signature;
		this.#id ??= `${result.type.id}(${parameters.map(({ type }) => type.id).join()})`;
		return this.#id;
	}
	/** As lenient as C's casts safely are: `void *` stands for any pointer, and a result may be ignored. */
	matches(other) {
		if (other.kind !== "function") return false;
		const [wanted, given] = [this.signature, other.signature];
		return (wanted.result.type.kind === "void" && given.result.type.native !== void 0 || agree(wanted.result.type, given.result.type)) && given.parameters.length <= wanted.parameters.length && given.parameters.every(({ type }, index) => agree(type, wanted.parameters[index].type));
	}
	atAddress(address) {
		if (address === 0) return null;
		const known = this.#markerAt(address) ?? this.#callables?.get(address);
		if (known) return known;
		if (!this.#callables || this.#callables.size === MOST_CALLABLES) this.#callables = /* @__PURE__ */ new Map();
		const callable = this.#callableAt(address);
		this.#callables.set(address, callable);
		return callable;
	}
	marker(address) {
		const others = markers.get(address) ?? [];
		const callable = others.find((marker) => marker[TARGET] === this) ?? this.#callableAt(address);
		if (address !== 0 && !others.includes(callable)) markers.set(address, [...others, callable]);
		return address === 0 ? null : callable;
	}
	at(region, offset) {
		if (!("handler" in region)) return this.atAddress(region.addressOf(offset));
		const lease = region;
		if (lease.callable && lease.callable[TARGET] === this) return lease.callable;
		const binding = this.atAddress(lease.addressOf(0))[BINDING];
		const call = (...args) => {
			lease.addressOf(0);
			return binding.call(...args);
		};
		if (lease.mortal) lease.retain();
		lease.callable = this.#mark(Object.assign(call, { [BINDING]: binding }), lease);
		return lease.callable;
	}
	/** An address for a JavaScript function. How long it lasts depends on how the function came here. */
	locateFunction(value) {
		if (typeof value !== "function") throw mismatch(`a function for ${this.pointerName}`, value, value === 0 || value === void 0 ? "for a null pointer, use null" : void 0);
		const handler = value;
		const leases = keptFunctions.get(handler);
		if (leases) {
			const lease = leases.get(this.id) ?? this.lease(handler, true);
			leases.set(this.id, lease);
			return placeAt(lease, 0);
		}
		const { frame, parameter } = converting;
		if (frame && parameter) return this.#lendFor(frame, parameter, handler);
		this.#leases ??= /* @__PURE__ */ new WeakMap();
		const known = this.#leases.get(handler);
		const lease = known && !known.ended ? known : this.lease(handler, false);
		this.#leases.set(handler, lease);
		return placeAt(lease, 0);
	}
	lease(handler, isKept) {
		return new Lease(this.#trampolines(), this.label, handler, isKept);
	}
	/** Each parameter keeps its trampolines for good, so a late call can only ever reach that parameter. */
	#lendFor(frame, parameter, handler) {
		if (parameter.rules.kept) throw new TypeError("C holds on to this function after the call; pass keep(fn), and dispose that when C is done");
		this.#idle ??= /* @__PURE__ */ new WeakMap();
		const idle = this.#idle.get(parameter) ?? [];
		this.#idle.set(parameter, idle);
		const loan = idle.pop() ?? this.#newLoan(frame, parameter);
		loan.trampoline.tenant = {
			handler,
			frame
		};
		frame.hasCallbacks = true;
		frame.atEnd(() => {
			loan.trampoline.tenant = void 0;
			loan.trampoline.lastResult = void 0;
			idle.push(loan);
		});
		return loan.place;
	}
	#newLoan(frame, parameter) {
		const trampoline = this.#trampolines().take();
		trampoline.lateMessage = `C called the function passed to ${frame.callee}() as '${parameter.name}' after that call had ended; pass keep(fn), and dispose that when C is done`;
		return {
			trampoline,
			place: placeAt(new Region(unmappedView(trampoline.address), "static", 0, 0), 0)
		};
	}
	#trampolines() {
		if (this.signature.options.variadic && this.signature.options.bridge) throw new TypeError(`a JavaScript function cannot be a ${this.pointerName}`);
		this.#pool ??= new TrampolinePool(this.label, this.signature);
		return this.#pool;
	}
	#markerAt(address) {
		const all = markers.get(address);
		return all?.find((marker) => marker[TARGET] === this) ?? all?.find((marker) => marker[TARGET].id === this.id);
	}
	#callableAt(address) {
		const locate = () => {
			if (typeof address === "number" && address >= LOWEST_CODE) return address;
			throw new TypeError("this function pointer is a marker, and cannot be called");
		};
		const binding = new Binding(this.label, {
			type: () => this,
			locate
		});
		return this.#mark(syncFunction(binding), new Region(unmappedView(address), "static", 0, 0));
	}
	#mark(fn, region) {
		const inspect = () => `[C function ${this.label} ${showAddress(placeAt(region, 0))}]`;
		return Object.assign(fn, {
			[REGION]: region,
			[OFFSET]: 0,
			[TARGET]: this,
			[INSPECT]: inspect
		});
	}
	#spell(declarator) {
		const { result, parameters, options } = this.signature;
		const list = [...parameters.map(({ type }) => type.name), ...options.variadic ? ["..."] : []];
		return `${result.type.name} ${declarator}(${list.join(", ") || "void"})`;
	}
};
// src/calls/va-list.ts
const SIZE = {
	sysv: 24,
	aapcs: 32,
	pointer: POINTER_SIZE
}[VA_LIST];
/** A list that lies on C's stack, and so ends with its callback. */
var BorrowedList = class extends Region {
	expire() {
		this.view = barredView(() => /* @__PURE__ */ new TypeError("a va_list lasts only until its callback returns; format it there"));
	}
};
var VaList = class extends Ptr {
	format(format) {
		vsnprintf ??= bindVsnprintf();
		const length = vsnprintf.call(null, 0, format, this);
		if (length < 0) throw new Error("format(): C could not format these arguments");
		const buffer = Buffer.alloc(length + 1);
		vsnprintf.call(buffer, buffer.length, format, this);
		return buffer.toString("utf8", 0, length);
	}
};
let vsnprintf;
function bindVsnprintf() {
	const buffer = new PointerType(char, char, true);
	const format = new PointerType(char, char, false);
	const type = new FunctionType("format", () => [int, {
		buffer,
		size: size_t,
		format,
		list: vaList
	}]);
	const symbol = process.platform === "win32" ? "_vsnprintf" : "vsnprintf";
	return new Binding("format", {
		type: () => type,
		locate: () => systemLibrary().functionAddress(symbol)
	});
}
/** Lays the arguments out as a caller does on the stack, and says that every register is used up. */
function build(values, frame) {
	const promoted = promoteAll(values, frame);
	const memory = allocate(SIZE + 8 + promoted.length * 8, 16);
	frame.borrow(memory);
	const { view, start } = memory;
	const first = start + Math.ceil(SIZE / 8) * 8;
	let next = first;
	for (const { native, raw } of promoted) {
		if (native === "double") view.setFloat64(next, raw, true);
		else view.setBigInt64(next, BigInt(raw), true);
		next += POINTER_SIZE === 4 && native.endsWith("32") ? 4 : 8;
	}
	if (VA_LIST === "pointer") return memory.addressOf(first);
	if (VA_LIST === "sysv") {
		view.setUint32(start, 48, true);
		view.setUint32(start + 4, 176, true);
	}
	writeAddress(view, start + (VA_LIST === "sysv" ? 8 : 0), memory.addressOf(first));
	return memory.addressOf(start);
}
/** C's `va_copy`: reading a list uses it up, and the program may want to read it again. */
function copy({ [REGION]: region, [OFFSET]: offset }, frame) {
	if (VA_LIST === "pointer") return readAddress(region.view, offset);
	const memory = allocate(SIZE, 8);
	frame.borrow(memory);
	memory.view.write(memory.start, region.view.read(offset, offset + SIZE));
	return memory.addressOf(memory.start);
}
/** As a parameter, it is an address on every platform. */
var VaListType = class extends Type {
	constructor(..._args) {
		super(..._args);
		this.kind = "vaList";
		this.name = "va_list";
		this.id = "va_list";
		this.size = SIZE;
		this.alignment = POINTER_SIZE;
		this.native = NATIVE_ADDRESS;
	}
	at(region, offset) {
		return new VaList(region, offset, this);
	}
	load(region, offset) {
		return this.at(region, offset);
	}
	store() {
		throw new TypeError("only C can store a va_list");
	}
	toNative(value, frame) {
		if (Array.isArray(value)) return build(value, frame);
		const list = asPointer(value);
		if (list?.[TARGET].id !== this.id) throw mismatch("a va_list, or an array of the arguments", value);
		addressAt(list);
		return copy(list, frame);
	}
	fromNative(address, frame) {
		const holder = allocate(POINTER_SIZE, POINTER_SIZE);
		writeAddress(holder.view, holder.start, address);
		const place = VA_LIST === "pointer" ? {
			[REGION]: holder,
			[OFFSET]: holder.start
		} : placeInC(address, SIZE, true);
		const region = new BorrowedList(place[REGION].view, "static", place[OFFSET], place[OFFSET] + SIZE);
		frame.atEnd(() => region.expire());
		return this.at(region, place[OFFSET]);
	}
};
const vaList = new VaListType();
// src/types/array.ts
/** `T[a][b]`, or a vector. Its value is a live `FixedStorableArray`. */
var ArrayType = class ArrayType extends Type {
	#target;
	#storable;
	#row;
	#slots;
	/** `target` is the element as users know it: for a record, its class. */
	constructor(target, element, dimensions, alignment = element.alignment) {
		super();
		this.kind = "array";
		this.size = dimensions.reduce((size, length) => size * length, element.size);
		this.alignment = alignment;
		this.lane = element.lane;
		this.element = element;
		this.dimensions = dimensions;
		this.#target = target;
	}
	get name() {
		return `${this.element.name}[${this.dimensions.join("][")}]`;
	}
	get id() {
		return `${this.element.id}[${this.dimensions.join("][")}]`;
	}
	get pointerSlots() {
		if (this.#slots) return this.#slots;
		const { pointerSlots, size } = this.element;
		const slots = [];
		for (let start = 0; pointerSlots.length > 0 && start < this.size; start += size) for (const slot of pointerSlots) slots.push(start + slot);
		this.#slots = slots;
		return slots;
	}
	load(region, offset) {
		region.addressOf(offset);
		return this.#layout().peek(region.show(), offset);
	}
	/** The type of `array[i]`. */
	get row() {
		if (this.dimensions.length === 1) return this.element;
		this.#row ??= new ArrayType(this.#target, this.element, this.dimensions.slice(1));
		return this.#row;
	}
	store(region, offset, value) {
		if (leavesOut(value, this.dimensions)) this.#storeFirst(region, offset, value);
		else this.#layout().poke(region.show(), offset, value);
	}
	/** As in a C initialiser, the elements that are left out are zero. */
	#storeFirst(region, offset, values) {
		const { row } = this;
		storeThroughCopy(this, region, offset, (copy) => {
			for (const [index, value] of values.entries()) try {
				row.store(copy, copy.start + index * row.size, value);
			} catch (error) {
				throw at(`element ${index}`, error);
			}
		});
	}
	#layout() {
		this.#storable ??= fixedArray(this.#target, this.dimensions);
		return this.#storable;
	}
};
function leavesOut(value, [length = 0, ...inner]) {
	if (!Array.isArray(value) || value.length > length) return false;
	return value.length < length || inner.length > 0 && value.some((row) => leavesOut(row, inner));
}
// src/types/derived.ts
const pointers = /* @__PURE__ */ new WeakMap();
const constPointers = /* @__PURE__ */ new WeakMap();
/** The same object for the same target, so that the usual type check is one comparison. */
function pointerTo(target, writable) {
	const pointee = typeOf(target, "c.pointer()");
	const known = writable ? pointers : constPointers;
	let pointer = known.get(pointee);
	if (!pointer) {
		pointer = new PointerType(target, pointee, writable);
		known.set(pointee, pointer);
	}
	return pointer;
}
function arrayOf(target, dimensions, alignment) {
	const element = typeOf(target, "c.array()");
	if (!element.complete) throw incompleteError(element);
	return new ArrayType(target, element, [...dimensions], alignment);
}
// src/api/c.ts
function createTypes() {
	const { void_, complexOf, unsign32: _, ...named } = primitives_exports;
	const { schar, uchar, short, ushort, int, uint, longlong, ulonglong, size_t, ssize_t } = primitives_exports;
	return Object.freeze({
		...named,
		int8_t: schar,
		uint8_t: uchar,
		int16_t: short,
		uint16_t: ushort,
		int32_t: int,
		uint32_t: uint,
		int64_t: longlong,
		uint64_t: ulonglong,
		ptrdiff_t: ssize_t,
		intptr_t: ssize_t,
		uintptr_t: size_t,
		void: void_,
		va_list: vaList,
		pointer: (target) => pointerTo(target, true),
		array(element, dimensions) {
			for (const length of dimensions) requireCount(length, "c.array()");
			return arrayOf(element, dimensions);
		},
		complex: complexOf
	});
}
/** This platform's C types. Each is a Storable. */
const c = /* @__PURE__ */ createTypes();
// src/api/functions.ts
function bindingOf(fn, caller) {
	const binding = fn?.[BINDING];
	if (!binding) throw at(caller, mismatch("a package's function, or a function pointer from C", fn));
	return binding;
}
/** The function that `raw` or `offThread` was given, and its variant if it is one of C++'s. */
function cppVariant(kind, subject, method) {
	const fn = method === void 0 ? subject : subject[method];
	return [fn, (0, fn?.[VARIANTS])?.(kind, method === void 0 ? void 0 : subject)];
}
const rawFunctions = /* @__PURE__ */ new WeakMap();
function raw(subject, method) {
	const [fn, variant] = cppVariant("raw", subject, method);
	if (variant) return variant;
	const binding = bindingOf(fn, "raw()");
	let rawFunction = rawFunctions.get(fn);
	if (!rawFunction) {
		rawFunction = ("isAsync" in fn ? asyncFunction : syncFunction)(binding.raw);
		rawFunctions.set(fn, rawFunction);
	}
	return rawFunction;
}
function offThread(subject, method) {
	const [fn, variant] = cppVariant("async", subject, method);
	return variant ?? asyncFunction(bindingOf(fn, "offThread()"));
}
function arg(type, value) {
	return typedArgument(typeOf(type, "arg()"), value, type);
}
function flags(...values) {
	let all = 0n;
	for (const value of values) {
		if (typeof value !== "bigint" && !Number.isSafeInteger(value)) throw at("flags()", mismatch("an integer", value));
		all |= BigInt(value);
	}
	return Number.isSafeInteger(Number(all)) ? Number(all) : all;
}
/** errno as the last call into C left it. With a value, it sets errno first, as `strtol` needs. */
function errno(value) {
	try {
		if (value !== void 0) savedErrno[0] = int.checked(value);
	} catch (error) {
		throw at("errno()", error);
	}
	return savedErrno[0];
}
/** An error from errno, like those of `node:fs`. `what` names the call that failed. */
function systemError(what) {
	return errnoError(errno(), what);
}
// src/base/cpp-exception.ts
const MARK = Symbol.for("ffipkg.cppException");
/** What a C++ exception becomes. Its message is that of `what()`, and its `cause` the object, if its class is bound. */
var CppException = class extends Error {
	constructor(message, typeName, options) {
		super(message, options);
		this.name = "CppException";
		this.typeName = typeName;
		Object.defineProperty(this, MARK, { value: true });
	}
	/** True also for one from a package that has its own copy of the runtime. */
	static [Symbol.hasInstance](value) {
		return typeof value === "object" && value !== null && MARK in value;
	}
};
// src/types/fields.ts
/** A bitfield of the given type, `shift` bits into the byte at its offset. */
function bitfieldOf(base, shift, width) {
	const name = `${base.name}:${width}`;
	const signed = (base.lane ?? base.id).startsWith("int");
	const bits = bitsAt(shift, width, signed);
	if (base.id !== "bool") return new ScalarType(name, bits, {
		id: name,
		...width === 32 && !signed && { adjust: unsign32 }
	});
	return new ScalarType(name, {
		size: bits.size,
		alignment: 1,
		peek: (view, offset) => bits.peek(view, offset) !== 0,
		poke: (view, offset, value) => bits.poke(view, offset, base.checked(value) ? 1 : 0)
	}, { id: name });
}
/** A flexible array member. Its value is a pointer to its first element. */
var FlexibleType = class extends Type {
	constructor(element) {
		super();
		this.kind = "custom";
		this.size = 0;
		this.alignment = element.alignment;
		this.element = element;
	}
	get name() {
		return `${this.element.name}[]`;
	}
	get id() {
		return `${this.element.id}[]`;
	}
	load(region, offset) {
		const fits = this.element.kind !== "record" || offset + this.element.size <= region.end;
		return this.element.at(fits ? region : region.beyondEnd(), offset);
	}
	store() {
		throw new TypeError("a flexible array has no length, so it cannot be assigned; set its elements one by one");
	}
};
export { BINDING, Binding, CppException, DISPOSE, FlexibleType, Frame, FunctionType, GATEWAY, INSPECT, IncompleteType, NATIVE_ADDRESS, OFFSET, OwnedRegion, POINTER_SIZE, Parameter, REGION, Region, Ruled, TARGET, TYPE, Type, VARIADIC, VARIANTS, VA_LIST, VoidType, addressAt, afterCall, allocate, allocateArray, arg, arrayOf, asPointer, asyncFunction, at, barredView, bindingOf, bitfieldOf, bool, c, canShare, char, complexOf, copyRecord, copyText, copyValue, createInitializer, describe, disposeValue, double, encodedLength, errno, findAmong, flags, float, float128, float16, incompleteError, initializeInOrder, int, int128, isInitializer, isMarker, isPlainObject, isWritable, keepFunction, keepRegion, keepUntilDisposed, library, liveErrno, locate, long, longdouble, longlong, mismatch, nativeFunction, normalizeAddress, offThread, offsetIn, ownPointer, ownedRegionOf, pinRegion, placeAt, placeInC, placeOfBuffer, platformModule, pointerTo, promoteAll, raw, reach, readAddress, readCString, readText, regionAt, requireAlignment, requireCount, runOffThread, savedErrno, schar, settle, shareBytes, shared, short, showAddress, size_t, ssize_t, storeThroughCopy, syncFunction, systemError, typeOf, uchar, uint, uint128, ulong, ulonglong, unmappedView, unsignedAddress, ushort, vaList, viewOfC, void_, warn, wchar_t, writeAddress, writeText };
