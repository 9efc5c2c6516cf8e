import { AE_IFREG, Archive, Entry, OK } from 'archive/api';

{
  using writer = Archive.writeNew();
  writer.writeAddFilterGzip();
  writer.writeSetFormatPaxRestricted();
  writer.writeOpenFilename('tutorial.tar.gz');
  for (const name of ['one', 'three']) {
    using entry = Entry.new();
    entry.setPathname(name);
    entry.setSize(name.length);
    entry.setFiletype(AE_IFREG);
    writer.writeHeader(entry);
    writer.writeData(name);
  }
}
using reader = Archive.readNew();
reader.readSupportFilterAll();
reader.readSupportFormatAll();
reader.readOpenFilename('tutorial.tar.gz', 10240);
for (let next = reader.readNextHeader(); next.status === OK; next = reader.readNextHeader())
  console.log(next.entry?.pathname(), next.entry?.size());
