import { ZIG as PACKAGE, programOf } from '../../tools/setup/src/conda.js';

/** `npm run test:platforms` installs it. Every test leaves Zig its default cache, which takes minutes to fill. */
export const ZIG = programOf(PACKAGE);
