// The one library of these tests, and its rules.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { read } from '../support/harness.js';
import { project } from '../support/packages.js';

export const shopProject = () =>
  project(
    Object.fromEntries(
      ['shop.h', 'shop.c', 'rules.json'].map((file) => [file, read(import.meta.dirname, 'fixture', file)]),
    ),
  );

export const WITH_RULES = { formatVersion: 2, api: ['../rules.json'] };

export const importApi = ({ folder }, name) => import(pathToFileURL(join(folder, name, 'dist/api.js')).href);
