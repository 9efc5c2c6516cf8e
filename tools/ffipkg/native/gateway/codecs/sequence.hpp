// Containers: the address of their elements or of a slot for each, and a length.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class T> struct packed : codec {
  using type = T;
  static T get(slot &from) {
    auto *elements = (const typename T::value_type *)from.a;
    return T(elements, elements + from.b);
  }
  template <class V> static void put(slot &to, V &&value) {
    const T &kept = hold<T>(std::forward<V>(value));
    set(to, kept.data(), kept.size());
  }
};

template <class M> using entry = std::pair<typename M::key_type, typename M::mapped_type>;

template <class T, class E> struct sequence : codec {
  using type = T;
  static T get(slot &from) {
    T all;
    for (word index = 0; index < from.b; index++) all.insert(all.end(), E::get(((slot *)from.a)[index]));
    return all;
  }
  template <class V> static void put(slot &to, V &&value) {
    slot *next = new_slots(value.size());
    set(to, next, value.size());
    for (auto &&element : value) E::put(*next++, like<V>(element));
  }
};

template <class T, class E> struct array : sequence<T, E> {
  static T get(slot &from) {
    T all;
    for (word index = 0; index < from.b; index++) all[index] = E::get(((slot *)from.a)[index]);
    return all;
  }
};

// The values of some slots, side by side.
template <class T, class E> struct elements {
  T *first;
  std::size_t count = 0;
  static_assert(alignof(T) <= 16, "these elements cannot be copied");
  explicit elements(word room) : first((T *)::operator new(room * sizeof(T))) {}
  explicit elements(slot &from) : elements(from.b) {
    for (; count < (std::size_t)from.b; count++) ::new ((void *)(first + count)) T(E::get(((slot *)from.a)[count]));
  }
  ~elements() {
    while (count) first[--count].~T();
    ::operator delete((void *)first);
  }
};

// Only the compiler can construct one, but libstdc++ and libc++ agree that it is a pointer and a length.
template <class T, class E> struct list : sequence<T, E> {
  using copy = elements<typename T::value_type, E>;
  static_assert(sizeof(T) == sizeof(copy), "this initializer_list cannot be made");
  static T get(slot &from) {
    const copy &all = hold<copy>(from);
    // In a struct, since gcc takes a local initializer_list for one whose elements end here.
    struct {
      T list;
    } made;
    std::memcpy((void *)&made, (const void *)&all, sizeof made);
    return made.list;
  }
};

} // namespace ffipkg
