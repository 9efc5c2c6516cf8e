// What the declarations of C and of C++ have in common.
export interface SourceLocation {
  /** The `path` of one of the model's headers. */
  readonly file: string;
  readonly line: number;
}

export interface Declared {
  readonly name: string;
  readonly place: SourceLocation;
  /** The header's comment, without its comment markers. */
  readonly comment?: string;
  /** The message of the `deprecated` attribute, which may be empty. */
  readonly deprecated?: string;
}

export interface ExternalSymbol {
  readonly symbol: string;
  readonly place: SourceLocation;
  /** The headers define it themselves, as a single-header library does. */
  readonly isDefined?: boolean | undefined;
}
