// Pairs and tuples: the address of a slot for each part.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class T, class... E> struct tuple : codec {
  using type = T;
  template <std::size_t... I> static T get(slot *parts, std::index_sequence<I...>) { return T(E::get(parts[I])...); }
  static T get(slot &from) { return get((slot *)from.a, std::index_sequence_for<E...>()); }
  template <class V, std::size_t... I> static void put(slot *parts, V &&value, std::index_sequence<I...>) {
    int each[] = {0, (E::put(parts[I], std::get<I>(std::forward<V>(value))), 0)...};
    (void)each;
  }
  template <class V> static void put(slot &to, V &&value) {
    set(to, new_slots(sizeof...(E)));
    put((slot *)to.a, std::forward<V>(value), std::index_sequence_for<E...>());
  }
};

} // namespace ffipkg
