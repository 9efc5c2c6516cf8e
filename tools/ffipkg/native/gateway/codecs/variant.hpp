// std::variant: the address of a slot for its value, and the index of the alternative.
#pragma once

#include "codec.hpp"

#include <variant>

namespace ffipkg {

template <class T> struct monostate : codec {
  using type = T;
  static T get(slot &) { return T(); }
  static void put(slot &, const T &) {}
};

template <class T, class... E> struct variant : codec {
  using type = T;
  template <std::size_t At, class A> static T make(slot &from) { return T(std::in_place_index<At>, A::get(from)); }
  template <std::size_t... At> static T get(slot &from, std::index_sequence<At...>) {
    T (*const makers[])(slot &) = {make<At, E>...};
    return makers[from.b](*(slot *)from.a);
  }
  static T get(slot &from) { return get(from, std::index_sequence_for<E...>()); }
  template <class V, std::size_t... At> static void put(slot &to, V &&value, std::index_sequence<At...>) {
    ((value.index() == At ? E::put(to, std::get<At>(std::forward<V>(value))) : void()), ...);
  }
  template <class V> static void put(slot &to, V &&value) {
    if (value.valueless_by_exception()) throw std::bad_variant_access();
    set(to, new_slots(1), value.index());
    put(*(slot *)to.a, std::forward<V>(value), std::index_sequence_for<E...>());
  }
};

} // namespace ffipkg
