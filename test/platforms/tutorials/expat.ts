import { Parser } from 'expat/api';

using parser = Parser.create(null);
let depth = 0;
parser.setElementHandler(
  (_, name) => console.log(`${'-'.repeat(depth++)}${name}`),
  () => void depth--,
);
parser.parse('<a><b/><c><é/></c>', 0);
try {
  parser.parse('</wrong>', 1);
} catch (error) {
  console.log(String(error));
}
