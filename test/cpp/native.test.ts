import { expect, test } from 'vitest';
import { USES, USES_IN_C, verdict } from './warnings.js';

test("gcc has no warning for the gateway's fixed code", () => {
  expect(verdict('g++', 'uses.cpp', USES, '-std=c++14')).toEqual([0, '']);
  expect(verdict('gcc', 'uses.c', USES_IN_C, '-O2')).toEqual([0, '']);
});
