import { CREATE, File, RDONLY, Source, Zip } from 'zip/api';
import { keep } from 'zip/core';

{
  // libzip reads the bytes when the archive is closed.
  using contents = keep(Buffer.from('hello, zip'));
  using archive = Zip.open('tutorial.zip', CREATE, null);
  File.add(archive, 'hello.txt', Source.buffer(archive, contents, contents.length, 0), 0);
}
using archive = Zip.open('tutorial.zip', RDONLY, null);
using file = archive.fopen('hello.txt', 0);
const buffer = Buffer.alloc(64);
console.log(archive.getName(0, 0), buffer.toString('utf8', 0, Number(file.fread(buffer, buffer.length))));
try {
  archive.fopen('missing.txt', 0);
} catch (error) {
  console.log(String(error));
}
