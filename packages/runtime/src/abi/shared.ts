/** State that all copies of the runtime in one thread have in common. */
const registry = globalThis as { [key: symbol]: unknown };

export function shared<T>(name: string, create: () => T): T {
  const key = Symbol.for(`ffipkg.shared.${name}`);
  if (!(key in registry)) Object.defineProperty(registry, key, { value: create() });
  return registry[key] as T;
}
