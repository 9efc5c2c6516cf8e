// Everything that a suite needs.
export { type Contender, compare } from './measure/compare.js';
export { liveBytes, loop, once } from './measure/in-process.js';
export { processTree } from './measure/process-tree.js';
export { type Command, execute, peerFile, scratch, selfTimed, wholeProcess } from './measure/programs.js';
export { addsUnder, atMost, faster, figure, type Goal, type Row, within } from './row.js';
export { wanted } from './selection.js';
