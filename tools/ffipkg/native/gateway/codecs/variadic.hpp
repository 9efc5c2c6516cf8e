// va_list, and the extra arguments of a variadic function.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class T> T decayed(T);

struct arguments : codec {
  struct list {
    va_list items;
  };
  // What a va_list is as a parameter. gcc warns of std::decay for it.
  using type = decltype(decayed(std::declval<list &>().items));
  static va_list &get(slot &from) { return std::is_same<type, char *>::value ? *(va_list *)&from : *(va_list *)from.a; }
  static void put(slot &to, type value) {
    list &copy = hold<list>();
    va_copy(copy.items, value);
    set(to, std::is_same<type, char *>::value ? *(void **)&copy : &copy);
  }
};

// C++ cannot hand on `...`, so a call passes the most that there can be, and the function reads those it expects.
#define ffipkg_4(type, from, at) \
  ((type *)from.a)[at], ((type *)from.a)[at + 1], ((type *)from.a)[at + 2], ((type *)from.a)[at + 3]
#define ffipkg_8(type, from, at) ffipkg_4(type, from, at), ffipkg_4(type, from, at + 4)
#define ffipkg_extras(from) \
  ffipkg_8(ffipkg::word, from, 64 / sizeof(ffipkg::word)), \
      ffipkg_8(ffipkg::word, from, 64 / sizeof(ffipkg::word) + 8), ffipkg_8(double, from, 0)

} // namespace ffipkg
