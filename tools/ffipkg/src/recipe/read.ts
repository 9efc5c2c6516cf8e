import { type Fail, FfipkgError } from '../support/error.js';
import { type JsonObject, parseJsonObject, readText } from '../support/json.js';

/** Reads a recipe or a rule file, as a person may have saved it. Nothing if there is no such file. */
export function readValid<Stored>(
  path: string,
  what: 'recipe' | 'rule file',
  newestFormat: number,
  validate: (value: JsonObject, fail: Fail) => Stored,
): Stored | undefined {
  const text = readText(path);
  if (text === undefined) return undefined;
  const invalid: Fail = (problem, cure) => new FfipkgError('recipe-invalid', problem, cure);
  if (text.includes('\ufffd')) throw invalid(`${path} is neither UTF-8 nor UTF-16.`, 'Save it as UTF-8.');
  const value = parseJsonObject(text, (problem) =>
    invalid(
      `${path} ${problem}.`,
      'Fix the file: JSON takes double quotes, no comments and no trailing commas.',
    ),
  );
  if (typeof value.formatVersion === 'number' && value.formatVersion > newestFormat) {
    throw new FfipkgError(
      'recipe-too-new',
      `${path}: "formatVersion" is ${value.formatVersion}, and this ffipkg reads only up to ${newestFormat}.`,
      `Upgrade ffipkg: a newer one wrote this ${what}.`,
    );
  }
  return validate(value, (problem, cure) => invalid(`${path}: ${problem}`, cure));
}
