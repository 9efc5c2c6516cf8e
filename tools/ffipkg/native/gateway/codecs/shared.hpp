// Objects in a shared_ptr or a weak_ptr, and the owner that JavaScript's own objects get.
#pragma once

#include "../handles.hpp"
#include "codec.hpp"

namespace ffipkg {

// JavaScript's copy of a shared_ptr.
using share = holder<std::shared_ptr<const void>>;

// The deleter outlives the object for as long as a weak_ptr does, so it lets go of the handle itself.
template <class T> std::shared_ptr<T> owner_of(T *object, word number) {
  return std::shared_ptr<T>(object, [js = open_handle(number)](const void *) mutable { js.reset(); });
}

// With the object's own class for T, shared_from_this() finds this owner.
template <class T> void make_owner(slot *slots) {
  set(slots[result], (held *)new share(owner_of(self_of<T>(slots), slots[first].a)));
}

template <class T> struct shared : codec {
  using type = T;
  static T get(slot &from) {
    auto *address = (typename T::element_type *)from.a;
    if (!address) return T();
    return from.b > 0 ? T(static_cast<share *>((held *)from.b)->value, address) : owner_of(address, -from.b);
  }
  static void put(slot &to, const T &value) {
    set(to, value.get(), value ? (word)(held *)new share(value, value.get()) : 0);
  }
};

template <class T> struct weak : codec {
  using type = T;
  using locked = shared<std::shared_ptr<typename T::element_type>>;
  static T get(slot &from) { return locked::get(from); }
  static void put(slot &to, const T &value) { locked::put(to, value.lock()); }
};

} // namespace ffipkg

ffipkg_unit(make_owner) { ffipkg::make_owner<void>(ffipkg_slots); }

ffipkg_unit(use_count) {
  using namespace ffipkg;
  ffipkg_slots[result].a = static_cast<share *>(self_of<held>(ffipkg_slots))->value.use_count();
}
