import { readMemory } from 'xml2/api';

using doc = readMemory('<story><by rank="1">Ada</by></story>', 'story.xml', null, 0);
const by = doc.getRootElement()?.firstElementChild();
console.log(by?.getContent(), by?.getProp('rank'));
try {
  readMemory('<story>', 'broken.xml', null, 96);
} catch (error) {
  console.log(String(error));
}
