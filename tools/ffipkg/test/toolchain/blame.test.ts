import { expect, test } from 'vitest';
import { assemble, blame } from '../../src/toolchain/gateway/blame.js';

// They stand on lines 3, 5, 7 and 9.
const assembly = assemble('head', [
  { symbol: 'first', code: 'code', instance: 1 },
  { symbol: 'second', code: 'code', instance: 1 },
  { symbol: 'other', code: 'code', instance: 2 },
  { symbol: 'plain', code: 'code' },
]);
const inHeader = (line) => `gateway.cpp:${line}:1:   required from here\nlib.hpp:8:3: error: no vector`;
const blamed = (messages) => [...blame(messages, assembly).keys()];

test('an instantiation that fails costs all its callers at once', () => {
  expect(blamed(inHeader(3))).toEqual(['first', 'second']);
  expect(blamed(inHeader(9))).toEqual(['plain']);
});

test('a fault in the call itself costs that call alone', () => {
  expect(blamed('gateway.cpp:3:1: error: the call is ambiguous')).toEqual(['first']);
});
