// A value that may be missing: the address of the value's slot, or null.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class T, class E> struct optional : codec {
  using type = T;
  static T get(slot &from) { return from.a ? T(E::get(*(slot *)from.a)) : T(); }
  template <class V> static void put(slot &to, V &&value) {
    set(to, value ? new_slots(1) : nullptr);
    if (value) E::put(*(slot *)to.a, *std::forward<V>(value));
  }
};

template <class P, class E> struct nullable : optional<P, E> {
  static P get(slot &from) { return from.a ? &hold<typename E::type>(E::get(*(slot *)from.a)) : nullptr; }
};

} // namespace ffipkg
