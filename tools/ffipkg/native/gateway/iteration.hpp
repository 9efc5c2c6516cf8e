// JavaScript's loop over a class that has begin() and end().
#pragma once

#include "slots.hpp"

namespace ffipkg {

// As in a for loop, the members come first.
template <class C> auto walk_of(C &all, int) -> std::pair<decltype(all.begin()), decltype(all.end())> {
  return {all.begin(), all.end()};
}
template <class C> auto walk_of(C &all, long) -> std::pair<decltype(begin(all)), decltype(end(all))> {
  return {begin(all), end(all)};
}

// Some iterators give a reference to a member of their own, which the next step changes. That one is copied.
template <class T, class I> void copy_if_within(slot &element, const I &iterator, std::true_type) {
  if ((std::size_t)(element.a - (word)std::addressof(iterator)) < sizeof iterator)
    set(element, new T(*(const T *)element.a), 1);
}
template <class T, class I> void copy_if_within(slot &, const I &, std::false_type) {}

// Whether a class can be copied is the generator's guess, since the compiler says yes for any container. Of an
// iterator that gives itself, the compiler is the better judge.
template <class Copy, class I, class E = typename std::decay<decltype(*std::declval<I &>())>::type>
using copy_of = typename std::conditional<
    std::conditional<std::is_same<E, I>::value, std::is_copy_constructible<E>, std::false_type>::type::value, E,
    Copy>::type;

// One step from begin() to end(). JavaScript holds the pair of iterators, and gives 0 for it at first. It is told
// their size, to notice an element that lies within them and was not copied.
template <class R, class C, class Copy = void> void step(slot *slots) {
  using iterators = holder<decltype(walk_of(std::declval<C &>(), 0))>;
  auto *walk = static_cast<iterators *>((held *)slots[first].a);
  if (walk) ++walk->value.first;
  else walk = new iterators(walk_of(*self_of<C>(slots), 0));
  slot *element = walk->value.first != walk->value.second ? new_slots(1) : nullptr;
  if (element) R::put(*element, *walk->value.first);
  using copy = copy_of<Copy, decltype(walk->value.first)>;
  if (element) copy_if_within<copy>(*element, walk->value.first, std::is_class<copy>());
  slots[self].b = sizeof *walk;
  set(slots[result], element, (word)(held *)walk);
}

} // namespace ffipkg
