let patterns: readonly string[] = [];

/** Limits this process to the rows whose names contain one of these texts. With none, every row runs. */
export function select(texts: readonly string[]): void {
  patterns = texts.map((text) => text.toLowerCase());
}

/** Whether any of these rows is to run. A suite asks this before it prepares something slow. */
export function wanted(...works: string[]): boolean {
  return (
    patterns.length === 0 || works.some((work) => patterns.some((text) => work.toLowerCase().includes(text)))
  );
}
