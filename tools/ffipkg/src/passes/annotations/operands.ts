// What rules need to know of the type of a parameter or a result.
import type { Catalog } from '../../model/catalog.js';
import type { Operand } from '../../model/contract.js';
import { isFloating, type Type } from '../../model/types.js';

const CHARACTERS: readonly string[] = ['char', 'schar', 'uchar'];

export class Operands {
  readonly catalog: Catalog;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  resolve(operand: Operand | undefined): Type | undefined {
    return operand?.kind === 'c' ? this.catalog.resolve(operand.type) : undefined;
  }

  /** What a pointer to one of C's types, or to a pointer to an object, points to. It keeps its typedef. */
  pointee(operand: Operand): Operand | undefined {
    if (operand.kind === 'objects') return { ...operand, kind: 'object', by: 'pointer' };
    const type = this.resolve(operand);
    return type?.kind === 'pointer' ? { kind: 'c', type: type.target } : undefined;
  }

  /** The value that can come out through a parameter. */
  written(operand: Operand): Operand | undefined {
    const pointee = this.pointee(operand);
    if (operand.kind === 'objects') return operand.isWritten ? pointee : undefined;
    const type = this.resolve(pointee);
    return type && !type.const && this.catalog.sizeOf(type) !== undefined ? pointee : undefined;
  }

  isPlainPointer(operand: Operand): boolean {
    return operand.kind === 'object' ? operand.by === 'pointer' : this.resolve(operand)?.kind === 'pointer';
  }

  isSmartPointer(operand: Operand): boolean {
    return operand.kind === 'object' && operand.by === 'smart pointer';
  }

  /** Whether the other side gets the address of the value itself. */
  isHandedOver(operand: Operand): boolean {
    return operand.kind === 'object' || this.pointee(operand) !== undefined;
  }

  pointsTo(operand: Operand): Type['kind'] | undefined {
    return this.resolve(this.pointee(operand))?.kind;
  }

  pointsToCharacters(operand: Operand): boolean {
    const type = this.resolve(operand);
    if (type?.kind !== 'pointer') return false;
    const pointee = this.catalog.resolve(type.target);
    return (
      this.catalog.isWideCharacter(type.target) ||
      (pointee.kind === 'scalar' && CHARACTERS.includes(pointee.name))
    );
  }

  isInteger(operand: Operand): boolean {
    const type = this.resolve(operand);
    return type?.kind === 'enum' || (type?.kind === 'scalar' && !isFloating(type.name));
  }
}
