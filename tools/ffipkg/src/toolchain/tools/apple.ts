// macOS keeps the system's headers and libraries in an SDK, and none under `/usr`.
import { join } from 'node:path';
import type { Target } from '../../recipe/targets.js';
import { memoised } from '../../support/memoised.js';
import { existingFolders } from '../files.js';
import type { Compiler } from './compiler.js';
import { findCommand, run } from './run.js';

const answerOf = memoised((question: string): string | undefined => {
  const [program = '', ...args] = question.split(' ');
  const command = findCommand(program);
  const answer = command && run(command, args);
  return answer?.ok ? answer.stdout.toString().trim() : undefined;
});

export function appleSdk(): string | undefined {
  return process.env.SDKROOT || answerOf('xcrun --sdk macosx --show-sdk-path');
}

/** The prefixes of the Xcode that is selected, wherever it lies, or of its command line tools. */
export function xcodePrefixes(): string[] {
  const developer = answerOf('xcode-select --print-path');
  return developer
    ? [join(developer, 'Toolchains/XcodeDefault.xctoolchain/usr'), join(developer, 'usr')]
    : [];
}

export function systemFrameworkDirs({ os, isHost }: Target, compiler: Compiler | undefined): string[] {
  if (os !== 'darwin') return [];
  const sdk = appleSdk();
  return existingFolders([
    ...(compiler?.frameworkDirs ?? []),
    ...(sdk ? [join(sdk, 'System/Library/Frameworks')] : []),
    ...(isHost ? ['/Library/Frameworks'] : []),
  ]);
}
