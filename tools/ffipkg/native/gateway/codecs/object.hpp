// Objects of classes: by value, behind pointers to pointers, and in a unique_ptr.
#pragma once

#include "scalar.hpp"

namespace ffipkg {

template <class T> struct moved_object : codec {
  using type = T;
  static T get(slot &from) { return T(std::move(*(T *)from.a)); }
  template <class V> static void put(slot &to, V &&value) { set(to, new T(std::forward<V>(value))); }
};

template <class T> struct object : moved_object<T> {
  static T get(slot &from) { return T(*(const T *)from.a); }
};

template <class P> struct pointers : scalar<P *> {
  static void put(slot &to, P *value) { set(to, value); }
  static void receive(slot &from, P *value) {
    if (from.b) *const_cast<typename std::remove_const<P>::type *>(value) = (P)from.b;
  }
};

template <class P> struct pointer_reference : reference<P &> {
  static void receive(slot &from, P &value) { pointers<P>::receive(from, &value); }
};

template <class T> struct unique : codec {
  using type = T;
  static T get(slot &from) { return T((decltype(std::declval<T &>().get()))from.a); }
  static void put(slot &to, T &&value) { set(to, value.release()); }
};

// A unique_ptr that stays its owner's.
template <class T> struct lent : codec {
  struct loan {
    T pointer;
    explicit loan(word address) : pointer((decltype(pointer.get()))address) {}
    ~loan() { (void)pointer.release(); }
  };
  using type = const T &;
  static const T &get(slot &from) { return hold<loan>(from.a).pointer; }
  static void put(slot &to, const T &value) { set(to, value.get()); }
};

} // namespace ffipkg
