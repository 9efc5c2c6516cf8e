import { expect, test } from 'vitest';
import { driver } from '../../tools/ffipkg/src/verify/probe/c-source.js';
import { USES, USES_IN_C, USES_OF_PROBE, verdict } from './warnings.js';

test('gcc has no warning for the fixed code of gateways and probes', () => {
  expect(verdict('g++', 'uses.cpp', USES, '-std=c++14')).toEqual([0, '']);
  expect(verdict('g++', 'probe.cpp', USES_OF_PROBE)).toEqual([0, '']);
  expect(verdict('gcc', 'driver.c', driver())).toEqual([0, '']);
  expect(verdict('gcc', 'uses.c', USES_IN_C, '-O2')).toEqual([0, '']);
});
