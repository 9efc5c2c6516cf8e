// C's own types: what lies in its slot, what is copied, and references.
#pragma once

#include "codec.hpp"

namespace ffipkg {

struct nothing : codec {
  using type = void;
  static void get(slot &) {}
};

template <class T> struct scalar : codec {
  using type = T;
  static T get(slot &from) {
    T value;
    std::memcpy((void *)&value, &from, sizeof value);
    return value;
  }
  static void put(slot &to, T value) { std::memcpy((void *)&to, (const void *)&value, sizeof value); }
};

template <class T> struct copied : codec {
  using type = T;
  static T get(slot &from) { return *(T *)from.a; }
  static void put(slot &to, const T &value) { set(to, &hold<T>(value)); }
};

template <class R> struct reference : codec {
  using type = R;
  using referent = typename std::remove_reference<R>::type;
  static R get(slot &from) { return static_cast<R>(*(referent *)from.a); }
  template <class V> static void put(slot &to, V &&value) { set(to, std::addressof(static_cast<referent &>(value))); }
};

} // namespace ffipkg
