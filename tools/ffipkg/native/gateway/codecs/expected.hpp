// std::expected: the address of a slot for its value or its error, and whether it is the error.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class T, class Value, class Error> struct expected : codec {
  using type = T;
  static constexpr bool is_void = std::is_void<typename T::value_type>::value;
  static T get(slot &from) {
    if (from.b) return T(typename T::unexpected_type(Error::get(*(slot *)from.a)));
    if constexpr (is_void) return T();
    else return T(std::in_place, Value::get(*(slot *)from.a));
  }
  template <class V> static void put(slot &to, V &&value) {
    set(to, new_slots(1), !value.has_value());
    if (to.b) Error::put(*(slot *)to.a, std::forward<V>(value).error());
    else if constexpr (!is_void) Value::put(*(slot *)to.a, *std::forward<V>(value));
  }
};

} // namespace ffipkg
