import { expect, test } from 'vitest';
import { driver } from '../../tools/ffipkg/src/verify/probe/c-source.js';
import { FILES, USES, USES_IN_C, USES_OF_PROBE, verdict } from '../cpp/warnings.js';

test.each([
  ['g++', '-std=c++20'],
  ['clang++', '-std=c++14'],
  ['clang++', '-std=c++20'],
])('%s %s has no warning for the fixed C++', (compiler, standard) => {
  expect(verdict(compiler, 'uses.cpp', USES, standard, '-O1')).toEqual([0, '']);
  expect(verdict(compiler, 'probe.cpp', USES_OF_PROBE, standard)).toEqual([0, '']);
});

test('clang has no warning for the fixed C', () => {
  expect(verdict('clang', 'driver.c', driver())).toEqual([0, '']);
  expect(verdict('clang', 'uses.c', USES_IN_C)).toEqual([0, '']);
});

// A gateway gets only the files that its marshallers name.
test.each(FILES)('%s includes all that it needs', (file) => {
  expect(verdict('clang++', 'alone.cpp', `#include "${file}"\n`, '-std=c++20', '-fsyntax-only')).toEqual([
    0,
    '',
  ]);
});
