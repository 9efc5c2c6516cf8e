export { buildGateway } from './gateway/build.js';
export { emulating, inItsStandard } from './headers/dialect.js';
export { adaptedToParser } from './headers/gcc-flags.js';
export { type Inputs, type Origin, resolveInputs } from './headers/inputs.js';
export { buildHelper, HELPER_FILE, type Helper } from './helper.js';
export { completeLoadPlan, type ResolvedLinkage } from './libraries/arrange.js';
export { type DeclaredSymbols, resolveLinkage } from './libraries/resolve.js';
export { withItsCompiler } from './libraries/standard-library.js';
export type { Gateway, GatewaySource, GatewayUnit, Linkage, LoadPlan } from './linkage.js';
export { shipBinaries } from './shipping/index.js';
export type { Compiler } from './tools/compiler.js';
export { withAdvice } from './tools/cross.js';
export { diagnose } from './tools/diagnose.js';
export {
  findCompilingToolchain,
  findToolchain,
  type Toolchain,
} from './tools/toolchain.js';
