// JavaScript's loop over a class that has begin() and end().
#pragma once

#include "slots.hpp"

namespace ffipkg {

// Some iterators give a reference to a member of their own, which the next step changes. That one is copied.
template <class T, class I> void copy_if_within(slot &element, const I &iterator, std::true_type) {
  if ((std::size_t)(element.a - (word)std::addressof(iterator)) < sizeof iterator)
    set(element, new T(*(const T *)element.a), 1);
}
template <class T, class I> void copy_if_within(slot &, const I &, std::false_type) {}

// One step from begin() to end(). JavaScript holds the pair of iterators, and gives 0 for it at first.
template <class R, class C, class Copy = void> void step(slot *slots) {
  using iterators = holder<std::pair<decltype(std::declval<C &>().begin()), decltype(std::declval<C &>().end())>>;
  auto *walk = static_cast<iterators *>((held *)slots[first].a);
  if (walk) ++walk->value.first;
  else walk = new iterators(self_of<C>(slots)->begin(), self_of<C>(slots)->end());
  slot *element = walk->value.first != walk->value.second ? new_slots(1) : nullptr;
  if (element) R::put(*element, *walk->value.first);
  if (element) copy_if_within<Copy>(*element, walk->value.first, std::is_class<Copy>());
  set(slots[result], element, (word)(held *)walk);
}

} // namespace ffipkg
