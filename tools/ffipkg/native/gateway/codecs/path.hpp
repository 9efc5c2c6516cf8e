// std::filesystem::path: the system's own string for it.
#pragma once

#include "text.hpp"

namespace ffipkg {

template <class T> struct path : codec {
  using type = T;
  static T get(slot &from) { return T(text<typename T::string_type>::get(from)); }
  static void put(slot &to, const T &value) { text<typename T::string_type>::put(to, value.native()); }
};

} // namespace ffipkg
