// macOS on arm64 runs only signed code. An ad-hoc signature, which is what a linker writes, is a hash of each page.
import { roundUp } from './format.js';

const EMBEDDED_SIGNATURE = 0xfade0cc0;
const CODE_DIRECTORY = 0xfade0c02;
const VERSION = 0x20400;
const AD_HOC_BY_LINKER = 0x20002;
const SHA_256 = 2;
const HASH_SIZE = 32;
const PAGE_BITS = 12;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** A list of the signature's parts comes first. Its one part is the directory. */
const DIRECTORY_AT = 24;
const DIRECTORY_HEADER_SIZE = 88;

const hashesAt = (identifier: string): number =>
  roundUp(DIRECTORY_AT + DIRECTORY_HEADER_SIZE + Buffer.byteLength(identifier) + 1, 16);

export function signatureSize(codeSize: number, identifier: string): number {
  return hashesAt(identifier) + Math.ceil(codeSize / PAGE_SIZE) * HASH_SIZE;
}

/** `code` is all of the file that comes before the signature, and `executable` is its `__TEXT` segment. */
export function adHocSignature(
  code: Buffer,
  identifier: string,
  executable: { readonly offset: number; readonly size: number },
): Buffer {
  const signature = Buffer.alloc(signatureSize(code.length, identifier));
  const pages = Math.ceil(code.length / PAGE_SIZE);
  const put = (at: number, values: readonly number[]): void => {
    for (const [index, value] of values.entries()) signature.writeUInt32BE(value, at + index * 4);
  };
  // The list: its size, the count of parts, and each one's kind and place.
  put(0, [EMBEDDED_SIGNATURE, signature.length, 1, 0, DIRECTORY_AT]);
  put(DIRECTORY_AT, [CODE_DIRECTORY, signature.length - DIRECTORY_AT, VERSION, AD_HOC_BY_LINKER]);
  // The places of the hashes and of the identifier, the counts of other hashes and of pages, and the code's size.
  put(DIRECTORY_AT + 16, [hashesAt(identifier) - DIRECTORY_AT, DIRECTORY_HEADER_SIZE, 0, pages, code.length]);
  signature.set([HASH_SIZE, SHA_256, 0, PAGE_BITS], DIRECTORY_AT + 36);
  signature.writeBigUInt64BE(BigInt(executable.offset), DIRECTORY_AT + 64);
  signature.writeBigUInt64BE(BigInt(executable.size), DIRECTORY_AT + 72);
  signature.write(identifier, DIRECTORY_AT + DIRECTORY_HEADER_SIZE);

  const { createHash } = process.getBuiltinModule('node:crypto');
  for (let page = 0; page < pages; page++) {
    const hash = createHash('sha256').update(code.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE));
    hash.digest().copy(signature, hashesAt(identifier) + page * HASH_SIZE);
  }
  return signature;
}
