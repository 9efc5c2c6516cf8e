/** A stage's kind sets its time limit. The default is `reading`. */
export type StageKind = 'reading' | 'compiling';

/** How work in the worker process says what it is doing. */
export interface Progress {
  readonly onStage?: ((text: string, kind?: StageKind) => void) | undefined;
  readonly onDetail?: ((line: string) => void) | undefined;
}
