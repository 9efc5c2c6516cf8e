// What C libraries do in place of inheritance, booleans, closures and references to fields.
import { describe, expect, test, vi } from 'vitest';
import { collect, project } from '../support/packages.js';

const app = project({
  'toolkit.h': `
    typedef int tboolean;
    typedef tboolean Flag;
    typedef unsigned char TBOOL;
    typedef enum { NO, YES } t_bool_t;
    typedef int pool;
    typedef struct { int count; } Object;
    typedef struct { Object parent; tboolean shown; tboolean small : 2; unsigned bits : 3; } Widget;
    typedef struct { Widget parent; const char *title; Widget *focus; float scale[2]; } Window;
    typedef union { Object any; long wide; } Event;
    typedef struct { int before; Object later; } Other;
    static inline int ref(Object *object) { return ++object->count; }
    static inline int is_shown(const Widget *widget) { return widget->shown; }
    static inline int sum(tboolean a, Flag b, TBOOL c, t_bool_t d) { return a + 2 * b + 4 * c + 8 * d; }
    static inline int in_pool(pool p) { return p; }
    static inline tboolean ask(tboolean (*answer)(void *), void *data) { return answer(data); }
    static inline void set_int(int *to, int value) { *to = value; }
    static inline void set_focus(Widget **to, Widget *widget) { *to = widget; }
    static inline int call_untyped(void *fn, int x) { return ((int (*)(int))fn)(x); }
    static inline void *untyped(void) { return (void *)in_pool; }`,
  'toolkit.hpp': `
    struct Base { int id; };
    struct Outer { Base base; };
    inline int which(Base *) { return 1; }
    inline int which(void *) { return 2; }
    inline int only(Base *base) { return base->id; }
    struct Named { virtual ~Named() {} int count = 1; };
    struct Child : Named { int own = 2; };
    inline void bump(int *value) { ++*value; }`,
});
const { lib, core } = await app.generate('toolkit', ['toolkit.h']);
const { lib: cpp } = await app.generate('toolkit-cpp', ['toolkit.hpp']);
const { c, cast, dispose, fromUserData, keep, pointerTo, userData } = core;

describe('a pointer to a record', () => {
  test('passes for a pointer to its first member, at any depth and on the fast path', () => {
    const window = lib.Window.alloc({ parent: { parent: { count: 4 }, shown: 1 } });
    const general = vi.spyOn(lib.ref[Symbol.for('ffipkg.binding')], 'callWithChecks');
    expect([lib.ref(window), lib.is_shown(window), lib.ref(lib.Event.alloc())]).toEqual([5, 1, 1]);
    expect(general).not.toHaveBeenCalled();
    window.focus = window;
    expect(window.focus.shown).toBe(1);
  });

  test('passes for nothing else, and the error names both types', () => {
    expect(() => lib.ref(lib.Other.alloc())).toThrow("'object': expected Object *, but got Other *");
    expect(() => lib.is_shown(lib.Object.alloc())).toThrow('expected const Widget *, but got Object *');
    expect(() => lib.set_int(lib.Object.alloc(), 1)).toThrow('expected int *, but got Object *');
  });

  test('takes no C++ overload away from another', () => {
    const outer = new cpp.Outer({ base: { id: 7 } });
    expect([cpp.which(outer), cpp.which(outer.base), cpp.only(outer)]).toEqual([2, 1, 7]);
  });
});

test('true and false pass for a boolean typedef, and for no other integer', () => {
  expect([lib.sum(true, false, true, true), lib.sum(0, 1, 1n, 0)]).toEqual([13, 6]);
  const widget = lib.Widget.alloc({ shown: true, small: true });
  expect([widget.shown, widget.small, lib.ask(() => true, null)]).toEqual([1, 1, 1]);
  expect(() => lib.in_pool(true)).toThrow(TypeError);
  expect(() => lib.Widget.alloc({ bits: true })).toThrow(TypeError);
});

test('c.fn gives a JavaScript function an address, and an address a type', () => {
  const unary = c.fn(c.int, [c.int]);
  const twice = keep(unary, (x) => 2 * x);
  expect([lib.call_untyped(twice, 21), cast(lib.untyped(), unary)(5)]).toEqual([42, 5]);
  dispose(twice);
  expect(() => c.fn(c.int, [lib.Object])).toThrow(/Object is neither. For Object \*, use c.pointer/);
  expect(() => c.fn(c.int, [c.void])).toThrow(/has \[\] for them/);
  expect(() => c.fn(c.int, c.int)).toThrow(/an array/);
});

describe('userData', () => {
  test('carries any value through C, and keeps it alive until it is disposed', async () => {
    const data = userData({ answer: 1 });
    const weak = new WeakRef(fromUserData(data));
    await collect();
    expect(lib.ask((given) => fromUserData(given).answer, data)).toBe(1);
    expect(fromUserData(userData(undefined))).toBeUndefined();
    dispose(data);
    await collect();
    expect(weak.deref()).toBeUndefined();
    expect(() => lib.ask(() => 0, data)).toThrow(/disposed/);
  });

  test("is disposed through C's copy, which then stands for no later value", () => {
    const given = [];
    lib.ask((data) => given.push(data), userData('first'));
    const [copy] = given;
    dispose(copy);
    userData('second');
    expect(() => fromUserData(copy)).toThrow(/was disposed, or did not come from userData/);
    expect(() => fromUserData(null)).toThrow(/expected a pointer from userData\(\), but got null/);
  });
});

describe('pointerTo', () => {
  test('lets C write a field, and what it stores there stays alive', async () => {
    const window = lib.Window.alloc();
    lib.set_int(pointerTo(window.parent, 'shown'), 9);
    lib.set_focus(pointerTo(window, 'focus'), lib.Widget.alloc({ shown: 3 }));
    expect([window.parent.shown, window.focus.shown, lib.ref(pointerTo(window, 'parent'))]).toEqual([
      9, 3, 1,
    ]);
    expect(() => core.bytes(window.focus, lib.Widget.size + 1)).toThrow(RangeError);
  });

  test('reaches the fields of a C++ class and of its bases', () => {
    const child = new cpp.Child();
    cpp.bump(pointerTo(child, 'count'));
    cpp.bump(pointerTo(child, 'own'));
    expect([child.count, child.own]).toEqual([2, 3]);
    expect(() => pointerTo(child, 'other')).toThrow("Child has no public field 'other'");
  });

  test('refuses what has no address', () => {
    expect(() => pointerTo(lib.Widget.alloc(), 'bits')).toThrow(/Widget.bits is a bitfield/);
    expect(() => pointerTo(lib.Widget.alloc(), 'showed')).toThrow(/no field 'showed'/);
    expect(() => pointerTo({}, 'x')).toThrow(/expected an instance of a record/);
  });
});

test('the types say the same', () => {
  const errors = app.typeErrors(`
    import * as lib from 'toolkit';
    import { c, cast, fromUserData, keep, pointerTo, userData } from 'toolkit/core';
    const window = lib.Window.alloc({ parent: { shown: true } });
    lib.ref(window);
    lib.is_shown(window);
    window.focus = window;
    // @ts-expect-error
    lib.ref(lib.Other.alloc());
    // @ts-expect-error
    lib.is_shown(lib.Object.alloc());
    lib.sum(true, false, true, true);
    // @ts-expect-error
    lib.in_pool(true);
    lib.ask((data) => fromUserData<boolean>(data), userData(true));
    const unary = c.fn(c.int, [c.int, c.pointer(lib.Widget)]);
    lib.call_untyped(keep(unary, (x, widget) => x + (widget?.shown ?? 0)), 1);
    const result: number | undefined = cast(lib.untyped(), unary)?.(1, window);
    keep(c.fn(c.void, []), () => {});
    // @ts-expect-error
    cast(lib.untyped(), unary)?.('1', null);
    lib.set_int(pointerTo(window.parent, 'shown'), result ?? 0);
    lib.set_focus(pointerTo(window, 'focus'), window);
    lib.ref(pointerTo(window, 'parent'));
    // @ts-expect-error
    lib.set_focus(pointerTo(window, 'title'), null);
    // @ts-expect-error
    pointerTo(window, 'nothing');`);
  expect(errors).toBe('');
});

test("tsc's errors name the two C types, and nothing of C++", () => {
  const errors = app.typeErrors(`
    import * as lib from 'toolkit';
    import { arg, cast, constCast, offThread, own, raw } from 'toolkit/core';
    lib.ref(lib.Other.alloc());
    cast(5, lib.Widget);
    own(lib.Other.alloc(), lib.ref);
    own(lib.Other.alloc());
    constCast(5);
    arg(lib.pool, 'text');`);
  expect(errors.split('\n')[0]).toMatch(/'Other'.*Object/);
  expect(errors).not.toMatch(/Cpp|@const|@mutable|@class/);
});
