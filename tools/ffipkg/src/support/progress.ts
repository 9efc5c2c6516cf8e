/** A stage's kind sets its time limit. The default is `reading`. */
export type StageKind = 'reading' | 'compiling' | 'building';

/** How work in the worker process says what it is doing. */
export interface Progress {
  readonly onStage?: ((text: string, kind?: StageKind) => void) | undefined;
  /** From each platform to how far its build has come, whenever that changes. */
  readonly onTargets?: ((states: ReadonlyMap<string, string>) => void) | undefined;
  readonly onDetail?: ((line: string) => void) | undefined;
}
