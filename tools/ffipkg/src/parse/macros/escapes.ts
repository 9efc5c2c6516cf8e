// Follows the addresses of a body's own objects: its compound literals and local variables. In C these last as
// long as the caller's block, but in a wrapper only until it returns.
import type { Type } from '../../model/types.js';
import type { Scope } from './scope.js';
import { childrenOf, type Node } from './syntax.js';
import type { Usage } from './usage.js';

export type Local = Extract<Node, { kind: 'local' }>;

/** An address that a value may hold. */
export interface Escape {
  /** Absent for a compound literal. */
  readonly local?: Local;
  /** It is that of an array of `char`, and has gone through no function that promised only to read it. */
  readonly isText: boolean;
  /** It has not gone through a call or a look-up, which may have given some other address. */
  readonly isCertain: boolean;
}

const uncertain = (address: Escape): Escape => ({ ...address, isCertain: false });

export class Escapes {
  /** What the body's value may hold. */
  readonly ofResult: readonly Escape[];
  /** Whether the body stores such an address in memory that outlives it. */
  isStored = false;
  readonly #usage: Usage;
  readonly #scope: Scope;
  readonly #locals = new Map<string, { readonly local: Local; readonly holds: Set<Escape> }>();

  constructor(root: Node, usage: Usage, scope: Scope) {
    this.#usage = usage;
    this.#scope = scope;
    this.ofResult = this.#valueOf(root);
  }

  /** The literal or the variable of the body's own that `node` is, or is a part of. */
  #objectOf(node: Node): Node | undefined {
    if (node.kind === 'name') return this.#locals.get(node.name)?.local;
    if (node.kind === 'member' && !node.arrow) return this.#objectOf(node.base);
    if (node.kind === 'index') return this.#objectOf(node.base);
    return node.kind === 'cast' && node.operand.kind === 'braces' ? node : undefined;
  }

  #addressOf(object: Node | undefined, element?: Type): Escape[] {
    if (!object) return [];
    const isText = !!element && this.#scope.scalar(element) === 'char';
    return [{ ...(object.kind === 'local' && { local: object }), isText, isCertain: true }];
  }

  /** An array stands for its address. */
  #decayed(node: Node, declared = node): Escape[] {
    const type = 'type' in declared ? declared.type : this.#usage.typeOf(node);
    const resolved = type && this.#scope.resolve(type);
    const written = 'element' in declared ? declared.element : undefined;
    const element = written ?? (resolved?.kind === 'array' ? resolved.element : undefined);
    return element ? this.#addressOf(this.#objectOf(node), element) : [];
  }

  #valueOf(node: Node): Escape[] {
    switch (node.kind) {
      case 'name': {
        const variable = this.#locals.get(node.name);
        return variable ? [...this.#decayed(node, variable.local), ...variable.holds] : [];
      }
      case 'local':
        if (!node.head.includes('static'))
          this.#locals.set(node.name, {
            local: node,
            holds: new Set(node.value && this.#valueOf(node.value)),
          });
        return [];
      case 'cast':
        return [...this.#decayed(node), ...this.#valueOf(node.operand)];
      case 'member':
      case 'index':
        return [...this.#decayed(node), ...this.#inParts(node).map(uncertain)];
      case 'unary':
        return this.#unary(node.operator, node.operand);
      case 'binary':
        return this.#binary(node.operator, node.left, node.right);
      case 'call':
        return this.#call(node);
      case 'choice':
        this.#valueOf(node.test);
        return [...this.#valueOf(node.yes), ...this.#valueOf(node.no)];
      case 'block':
        return node.items.map((item) => this.#valueOf(item)).at(-1) ?? [];
      default:
        return this.#inParts(node);
    }
  }

  #inParts(node: Node): Escape[] {
    return childrenOf(node).flatMap((child) => this.#valueOf(child));
  }

  #unary(operator: string, operand: Node): Escape[] {
    const inner = this.#valueOf(operand);
    if (operator === '*') return inner.map(uncertain);
    if (operator === '&') return [...this.#addressOf(this.#objectOf(operand)), ...inner];
    return operator === '++' || operator === '--' ? inner : [];
  }

  #binary(operator: string, leftNode: Node, rightNode: Node): Escape[] {
    const [left, right] = [this.#valueOf(leftNode), this.#valueOf(rightNode)];
    if (operator === '=') {
      const object = this.#objectOf(leftNode);
      if (object?.kind === 'local')
        for (const address of right) this.#locals.get(object.name)?.holds.add(address);
      else
        this.isStored ||=
          right.some(({ isCertain, isText }) => isCertain || isText) && this.#isPointer(leftNode);
    }
    if (operator === ',' || operator === '=') return right;
    return /^[-+]=?$/.test(operator) ? [...left, ...right] : [];
  }

  #isPointer(node: Node): boolean {
    const type = this.#usage.typeOf(node);
    return !type || this.#scope.resolve(type).kind === 'pointer';
  }

  #call({ callee, given }: Extract<Node, { kind: 'call' }>): Escape[] {
    const signature = this.#usage.signatureOf(callee);
    const escapes = given.flatMap((argument, index) => {
      const type = signature?.parameters[index]?.type;
      const target = type && this.#scope.target(type);
      const isRead = !!target && !!this.#scope.resolve(target).const;
      return this.#valueOf(argument).map((address) => ({
        ...address,
        isCertain: false,
        isText: address.isText && !isRead,
      }));
    });
    // A callee can store one argument through another, as `strtok_r` does.
    for (const argument of given) {
      const object = argument.kind === 'unary' && this.#objectOf(argument.operand);
      if (object && object.kind === 'local')
        for (const address of escapes) this.#locals.get(object.name)?.holds.add(address);
    }
    return !signature || holdsPointer(signature.result, this.#scope) ? escapes : [];
  }
}

export function holdsPointer(type: Type, scope: Scope): boolean {
  const resolved = scope.resolve(type);
  if (resolved.kind === 'array') return holdsPointer(resolved.element, scope);
  return (
    resolved.kind === 'pointer' || !!scope.record(type)?.fields.some((it) => holdsPointer(it.type, scope))
  );
}
