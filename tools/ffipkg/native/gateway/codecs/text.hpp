// Strings and their views: an address and a length.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class T> struct text : codec {
  using type = T;
  using string = std::basic_string<typename T::value_type>;
  static T get(slot &from) { return T((const typename T::value_type *)from.a, from.b); }
  static void put(slot &to, string &&value) {
    const string &kept = hold<string>(std::move(value));
    set(to, kept.data(), kept.size());
  }
  static void put(slot &to, const T &value) { put(to, string(value.data(), value.size())); }
};

} // namespace ffipkg
