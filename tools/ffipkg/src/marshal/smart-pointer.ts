// An object in a `unique_ptr`, an `auto_ptr` or a `shared_ptr`.
import { entersCpp, type Kind, UnsupportedType } from './marshaller.js';
import { destructible, objectOf } from './object.js';
import { codecOf, readable, written } from './spelling.js';
import { standard } from './standard.js';

export const smartPointer: Kind = standard(
  ['unique_ptr', 'auto_ptr', 'shared_ptr'],
  ({ type, direction, context, typeAt }) => {
    const { template, spelling } = type;
    const target = typeAt(0);
    if (target.kind !== 'class') return undefined;
    const holding = (name: 'unique' | 'shared', pointer: string) =>
      objectOf(context, target, 'smart pointer', name, codecOf(name, pointer));
    if (template === 'shared_ptr') return holding('shared', spelling);
    if (direction.isLent && !(entersCpp(direction) && direction.isNested))
      return {
        ...objectOf(context, target, 'pointer', 'pointer', codecOf('lent', spelling)),
        isReference: true,
      };
    const deleter = template === 'unique_ptr' ? typeAt(1) : undefined;
    if (deleter && !(deleter.kind === 'standard' && deleter.template === 'default_delete')) {
      if (direction.position !== 'result')
        throw new UnsupportedType(`${readable(type)} has a deleter of its own`);
      // A `shared_ptr` takes the deleter over.
      return holding('shared', `std::shared_ptr<${written(target)}>`);
    }
    destructible(context, target);
    return holding('unique', spelling);
  },
);
