// What the questions about C++ headers are written in.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <type_traits>

namespace ffipkg {

template <class T> using same = T;

// The class is deduced, since the method may be a base's. Beside a template of its name it cannot be.
template <class F, class Own, class C = Own> char method(F C::*);

inline void number(long double value) { std::printf("%.21Lg\n", value); }

template <class C> void text(const C *next) {
  for (; *next; next++) std::printf("%lu ", (unsigned long)*next & (sizeof(C) == 1 ? 0xff : ~0ul));
  std::printf("| %d\n", (int)sizeof(C));
}

// An integer has every bit set, which shows its width and its sign.
template <class T> T sample() { return std::is_floating_point<T>::value ? T(-1.5) : T(-1); }

template <class T> void written(long double (*write)(T &)) {
  auto *bytes = (unsigned char *)std::calloc(1, sizeof(T));
  std::printf("%.21Lg|", write(*(T *)bytes));
  for (unsigned long at = 0; at < sizeof(T); at++)
    if (bytes[at]) std::printf(" %lu:%d", at, bytes[at]);
  std::printf("\n");
  std::free(bytes);
}

} // namespace ffipkg
