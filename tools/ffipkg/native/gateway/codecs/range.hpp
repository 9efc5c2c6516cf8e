// A view that a function returns: what holds it, and the unit that takes one step through it.
#pragma once

#include "../iteration.hpp"
#include "codec.hpp"

namespace ffipkg {

template <class E> struct range : codec {
  template <class V> struct view : holder<V> {
    using holder<V>::holder;
    auto begin() { return this->value.begin(); }
    auto end() { return this->value.end(); }
  };
  template <class V> static void put(slot &to, V value) {
    set(to, new view<V>(std::move(value)), (word)&step<E, view<V>>);
  }
};

} // namespace ffipkg
