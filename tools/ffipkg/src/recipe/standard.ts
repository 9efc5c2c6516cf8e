// Flags choose a standard for C or for C++, and each is an error to a compiler of the other language.

export type Language = 'c' | 'c++';

const STANDARD = /^--?std=(.*)/;

/** Takes `-std=` and `-ansi` out of the flags, and gives the last standard that they name for each language. */
export function splitStandards(flags: readonly string[]): {
  rest: string[];
  standards: Partial<Record<Language, string>>;
} {
  const rest: string[] = [];
  const standards: Partial<Record<Language, string>> = {};
  for (const [index, flag] of flags.entries()) {
    const name = flags[index - 1] === '--std' ? flag : STANDARD.exec(flag)?.[1];
    if (name !== undefined) standards[name.includes('++') ? 'c++' : 'c'] = name;
    else if (flag === '-ansi') standards.c = 'c89';
    else if (flag !== '--std') rest.push(flag);
  }
  return { rest, standards };
}
