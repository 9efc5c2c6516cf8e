// std::bitset: its binary digits, as text.
#pragma once

#include "text.hpp"

namespace ffipkg {

template <class T> struct bitset : codec {
  using type = T;
  static T get(slot &from) { return T(text<std::string>::get(from)); }
  static void put(slot &to, const T &value) { text<std::string>::put(to, value.to_string()); }
};

} // namespace ffipkg
