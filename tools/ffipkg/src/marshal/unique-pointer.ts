// An object in a `unique_ptr` or an `auto_ptr`.
import type { CppType } from '../model/cpp/declarations.js';
import { entersCpp, type Kind, type Marshaller, UnsupportedType } from './marshaller.js';
import { destructible, objectOf } from './object.js';
import { sharedOf } from './shared-pointer.js';
import { codecOf, readable, written } from './spelling.js';
import { type Match, standard } from './standard.js';

type Place = Pick<Match, 'type' | 'direction' | 'context'>;

const isOnlyLent = ({ direction }: Place): boolean =>
  direction.isLent === true && !(entersCpp(direction) && direction.isNested);

/** For a pointer that ends its object with `delete`. */
export function uniqueOf(place: Place, target: CppType): Marshaller {
  const { type, context } = place;
  if (isOnlyLent(place))
    return {
      ...objectOf(context, target, 'pointer', 'pointer', codecOf('lent', type.spelling)),
      isReference: true,
    };
  destructible(context, target);
  return objectOf(context, target, 'smart pointer', 'unique', codecOf('unique', type.spelling));
}

export const uniquePointer: Kind = standard(['unique_ptr', 'auto_ptr'], (match) => {
  const { type, direction, context, typeAt } = match;
  const target = typeAt(0);
  if (target.kind !== 'class') return undefined;
  const deleter = type.template === 'unique_ptr' ? typeAt(1) : undefined;
  const deletes = !deleter || (deleter.kind === 'standard' && deleter.template === 'default_delete');
  if (deletes || isOnlyLent(match)) return uniqueOf(match, target);
  if (direction.position !== 'result')
    throw new UnsupportedType(`${readable(type)} has a deleter of its own`);
  // A `shared_ptr` takes the deleter over.
  return sharedOf(context, target, `std::shared_ptr<${written(target)}>`);
});
