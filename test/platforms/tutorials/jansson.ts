import { INDENT, Json, SORT_KEYS } from 'jansson/api';

using root = Json.loads('{"name": "Ada", "tags": [1, 2]}', 0, null);
root.objectSetNew('born', Json.integer(1815));
const tags = root.objectGet('tags');
tags?.arrayAppendNew(Json.string('three'));
console.log(root.objectGet('name')?.stringValue(), tags?.isArray(), tags?.arraySize());
console.log(root.dumps(SORT_KEYS | INDENT(0)));
