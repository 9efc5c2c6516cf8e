// What <=> gives: 0 for less, 1 for equal, 2 for greater, and 3 for unordered.
#pragma once

#include "codec.hpp"

#include <compare>

namespace ffipkg {

template <class T> struct ordering : codec {
  using type = T;
  static T get(slot &from) {
    if constexpr (std::is_same<T, std::partial_ordering>::value)
      if (from.a == 3) return T::unordered;
    return from.a <=> 1;
  }
  static void put(slot &to, T value) { to.a = value < 0 ? 0 : value == 0 ? 1 : value > 0 ? 2 : 3; }
};

} // namespace ffipkg
