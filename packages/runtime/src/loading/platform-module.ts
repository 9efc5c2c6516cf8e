// What a package for several platforms needs in order to be this platform's.
import { platformAmong, thisPlatform } from '../base/this-platform.js';

/** Gives the one of a package's platforms that this process is. */
export function requirePlatform(name: string, platforms: readonly string[]): string {
  const platform = platformAmong(platforms);
  if (platform !== undefined) return platform;
  throw new Error(
    `${name} was built for ${platforms.join(', ')}, and this is ${thisPlatform()}. ` +
      `Generate the package with ffipkg --target ${thisPlatform()}.`,
  );
}

/**
 * An export that only the platforms in `where` have. It cannot throw when it is read, so it throws when it is
 * called, looked into or converted.
 */
export function unavailable(name: string, exported: string, where: string): unknown {
  const message = (): string => `${name} has ${exported} only on ${where}, and this is ${thisPlatform()}`;
  const refuse = (): never => {
    throw Object.assign(new Error(message()), { code: 'ERR_FEATURE_UNAVAILABLE_ON_PLATFORM' });
  };
  // Printing goes past a proxy to its target. A class stands in, since it can also follow `new`.
  const target = Object.assign(class {}, {
    [Symbol.for('nodejs.util.inspect.custom')]: () => `[${message()}]`,
  });
  return new Proxy(target, { apply: refuse, construct: refuse, get: refuse, has: refuse, set: refuse });
}

/**
 * For an older package, which has a module for each platform. Loads this platform's, and gives a function that
 * takes an export from it.
 */
export function platformModule(
  name: string,
  platforms: readonly string[],
  load: (platform: string) => Readonly<Record<string, unknown>>,
): (exported: string, where?: string) => unknown {
  const module = load(requirePlatform(name, platforms));
  return (exported, where) =>
    where === undefined || exported in module ? module[exported] : unavailable(name, exported, where);
}
