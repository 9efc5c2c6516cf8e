import { TYPE } from '../../abi/keys.js';
import type { CppFunction } from '../calls/overload-set.js';
import { type Class, type ClassSpec, declareClass as declarePlain } from '../declare/classes.js';
import type { Gateway } from '../gateway/gateway.js';
import type { Derivation } from './derived.js';
import { noteDerived, remember } from './identity.js';

type Derivations = Readonly<Record<string, Derivation>>;

interface ApiClassSpec extends ClassSpec {
  readonly derivedMethods?: Derivations;
  readonly derivedStatics?: Derivations;
}

function derive(target: object, derivations: Derivations = {}): void {
  for (const [key, derivation] of Object.entries(derivations)) {
    const value = derivation(Reflect.get(target, key) as CppFunction);
    Object.defineProperty(target, key, { value, writable: true, configurable: true });
  }
}

export function declareClass(gateway: Gateway, name: string, spec: ApiClassSpec): Class {
  // What C++ throws stays an object of the root's class, for programs that use both.
  const ofRoot = gateway.classes.get(name);
  const Class = declarePlain(gateway, name, spec, spec.trivial ? undefined : remember);
  if (ofRoot) gateway.classes.set(name, ofRoot);
  derive(Class.prototype, spec.derivedMethods);
  derive(Class, spec.derivedStatics);
  noteDerived(Class[TYPE], spec.ancestors?.map(([base]) => (base as Class)[TYPE]) ?? []);
  return Class;
}
