import { BeginMap, BeginSeq, Emitter, EndMap, EndSeq, Flow, Key, Load, NodeType, Value } from 'yaml-cpp/api';

using out = new Emitter();
out.write(BeginMap).write(Key).write('name').write(Value).write('Ada');
out
  .write(Key)
  .write('n')
  .write(Value)
  .write(Flow)
  .write(BeginSeq)
  .write(1)
  .write(2.5)
  .write(true)
  .write(EndSeq);
console.log(out.write(EndMap).c_str());

const doc = Load('a: 1\nb: [x, y]');
console.log(doc.get('a')['as<int>'](), doc.get('b').get(1)['as<std::string>'](), doc.Type() === NodeType.Map);
doc.set('c', 5);
doc.set('d', 'text');
console.log(String(doc));
