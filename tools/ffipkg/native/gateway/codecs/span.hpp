// std::span: the address of its elements or of a slot for each, and a length.
#pragma once

#include "sequence.hpp"

namespace ffipkg {

template <class T> struct span : codec {
  using type = T;
  static T get(slot &from) { return T((typename T::pointer)from.a, from.b); }
  static void put(slot &to, const T &value) { set(to, value.data(), value.size()); }
};

// Over a copy of elements that JavaScript cannot lay side by side.
template <class T, class E> struct copied_span : sequence<T, E> {
  struct copy : elements<typename T::value_type, E> {
    slot *slots;
    explicit copy(slot &from) : elements<typename T::value_type, E>(from), slots((slot *)from.a) {}
  };
  static T get(slot &from) {
    copy &all = hold<copy>(from);
    from.a = (word)&all;
    return T(all.first, all.count);
  }
  static void put(slot &to, const T &value) { sequence<T, E>::put(to, value); }
  // An object is assigned what C++ left in its copy. Any other value is replaced.
  static void reply(slot &to) {
    copy &all = *(copy *)to.a;
    for (std::size_t index = 0; index < all.count; index++) {
      if constexpr (std::is_reference<typename E::type>::value) E::get(all.slots[index]) = all.first[index];
      else E::put(all.slots[index], std::move(all.first[index]));
    }
  }
};

} // namespace ffipkg
