// Facts that real libraries need, given in the recipe and so seen at the root, and what a wrong rule is told.
import { describe, expect, test } from 'vitest';
import { project } from '../support/packages.js';

const HEADER = `#include <stddef.h>
typedef struct frame { int id; } frame;
typedef struct pipe pipe_t;
typedef struct { const char *message; } fault;
typedef enum { M_OK, M_BUSY } m_status;
extern void (*m_release)(void *);
int m_live(void);
frame *m_frame_new(void);
int m_frame_open(frame **out);
frame *m_frame_peek(void);
void m_frame_free(frame **frame);
pipe_t *m_pipe_new(void);
void m_pipe_close(pipe_t *pipe, int force);
char *m_name(void);
const fault *m_last(void);
int m_describe(int code, char *buffer, size_t size);
char *m_spell(char *buffer, int code);
const char *m_status_text(m_status status);
int m_fail(int code);
int m_fail_record(int code);
int m_fail_buffer(int code);
int m_fail_literal(int code);
int m_fail_frame(frame *frame);
int m_fail_compare(int a, int b);
m_status m_try(int busy);
m_status m_poll(void);
`;
const SOURCE = `#include "m.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int live;
static frame shared;
static fault last;
static void release(void *p) { live--; free(p); }
void (*m_release)(void *) = release;
int m_live(void) { return live; }
frame *m_frame_new(void) { live++; return calloc(1, sizeof(frame)); }
int m_frame_open(frame **out) { *out = m_frame_new(); return 0; }
frame *m_frame_peek(void) { return &shared; }
void m_frame_free(frame **frame) { release(*frame); *frame = 0; }
pipe_t *m_pipe_new(void) { live++; return malloc(1); }
void m_pipe_close(pipe_t *pipe, int force) { if (force == 7) release(pipe); }
char *m_name(void) { live++; return strdup("name"); }
const fault *m_last(void) { return last.message ? &last : 0; }
int m_describe(int code, char *buffer, size_t size) { return snprintf(buffer, size, "code %d", code); }
char *m_spell(char *buffer, int code) { sprintf(buffer, "spelt %d", code); return buffer; }
const char *m_status_text(m_status status) { return status ? "busy" : "fine"; }
int m_fail(int code) { last.message = code == -1 ? "no luck" : 0; return code; }
int m_fail_record(int code) { return m_fail(code); }
int m_fail_buffer(int code) { return code; }
int m_fail_literal(int code) { return code; }
int m_fail_frame(frame *frame) { (void)frame; return -1; }
int m_fail_compare(int a, int b) { return a - b; }
m_status m_try(int busy) { return busy ? M_BUSY : M_OK; }
m_status m_poll(void) { return M_BUSY; }
`;
const ARGS = ['./m.h', './m.c'];
const failing = (message) => ({ throws: { when: 'negative', message } });

const app = project({ 'm.h': HEADER, 'm.c': SOURCE });
const { lib, core } = await app.generate('m', ARGS, {
  formatVersion: 2,
  types: {
    frame: { free: 'm_frame_free', because: 'It takes the variable.' },
    'pipe*': { free: 'm_pipe_close($, 7)' },
    m_status: { throws: { when: 'nonzero', message: 'm_status_text' } },
  },
  functions: {
    'm_{frame,pipe}_*': { result: { owned: true }, parameters: { out: { owned: true, out: true } } },
    m_frame_peek: { result: { owned: false } },
    m_name: { result: { string: true, free: 'm_release' } },
    'm_fail*': failing('m_last()->message'),
    m_fail_record: failing('m_last'),
    m_fail_buffer: failing('m_describe'),
    m_fail_literal: failing('m_spell((char[32]){0}, $)'),
    m_fail_frame: failing('$frame->id ? "costs $1" : "empty"'),
    'm_{fail_compare,poll}': { throws: false },
  },
});

test("an owned value gets its type's free, which may take an address or be an expression", () => {
  const out = [null];
  lib.m_frame_open(out);
  const made = [lib.m_frame_new(), lib.m_pipe_new(), out[0]];
  expect(lib.m_live()).toBe(3);
  for (const each of made) core.dispose(each);
  expect(lib.m_live()).toBe(0);
  expect(() => core.dispose(lib.m_frame_peek())).toThrow(/own/);
});

test('a variable can be the destructor', () => {
  expect([lib.m_name(), lib.m_live()]).toEqual(['name', 0]);
});

test('a message comes from a record, a buffer or an expression', () => {
  expect(() => lib.m_fail(-1)).toThrow('m_fail() failed with -1: no luck');
  expect(() => lib.m_fail_record(-1)).toThrow(/: no luck$/);
  expect(() => lib.m_fail_buffer(-5)).toThrow(/: code -5$/);
  expect(() => lib.m_fail_literal(-6)).toThrow(/: spelt -6$/);
  expect(() => lib.m_fail_frame(lib.frame.alloc({ id: 1 }))).toThrow(/: costs \$1$/);
});

test('where there is no record of the error, there is no message', () => {
  expect(() => lib.m_fail(-2)).toThrow(/failed with -2$/);
  expect(() => lib.m_fail_record(-2)).toThrow(/failed with -2$/);
});

test('a type says which results throw, and a function can be exempt', () => {
  expect(() => lib.m_try(1)).toThrow(/: busy$/);
  expect([lib.m_try(0), lib.m_poll(), lib.m_fail_compare(1, 2)]).toEqual([0, 1, -1]);
});

test('the functions that expressions become are not exported', () => {
  expect(Object.keys(lib).filter((name) => name.startsWith('ffipkg'))).toEqual([]);
});

describe('a rule file', () => {
  const attempt = (rules) => {
    app.write({ 'rules.json': rules });
    return app.attempt('refused', ARGS, { formatVersion: 2, api: ['../rules.json'] });
  };

  test.each([
    [
      { functions: { m_frame_nwe: {} } },
      /rules\.json: "functions" names 'm_frame_nwe'.*\nDid you mean m_frame_new\?/,
    ],
    [{ types: { fraem: {} } }, /rules\.json: "types" names 'fraem'.*\nDid you mean frame\?/],
    [{ types: { frame: { free: 'm_frame_fre' } } }, /Did you mean m_frame_free\?/],
    [{ types: { pipe_t: { free: 'm_frame_free' } } }, /m_frame_free cannot free it/],
    [{ types: { frame: { free: 'm_frame_free(&$' } } }, /m_frame_free\(&\$, which does not compile/],
    [
      { functions: { m_pipe_new: { result: { owned: true } } } },
      /no entry of "types" has a "free" for pipe_t \*/,
    ],
    [{ functions: { m_fail: { parameters: { code: { out: true } } } } }, /'code' cannot be "out"/],
    [
      { functions: { m_fail: { throws: { when: 'zero', mesage: 'm_last' } } } },
      /nearest known key is "message"/,
    ],
    [{ headers: ['m.h'] }, /not a key of a rule file/],
    [{ formatVersion: 2 }, /a newer one wrote this rule file/],
  ])('%j is refused', (rules, message) => {
    const { status, stderr } = attempt(rules);
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
  });
});
