// A library's own smart pointer P to a T. The recipe's expressions are in Access.
#pragma once

#include "shared.hpp"

namespace ffipkg {

// On its way out it is put in a shared_ptr, as that one's deleter.
template <class P, class T, class Access> struct library_pointer : codec {
  using type = P;
  struct keeper {
    std::shared_ptr<P> kept;
    void operator()(const void *) { kept.reset(); }
  };
  template <class V> static void put(slot &to, V &&value) {
    T *address = Access::address(value);
    set(to, address);
    if (address)
      to.b = (word)(held *)new share((const void *)address, keeper{std::make_shared<P>(std::forward<V>(value))});
  }
};

template <int N> struct choice : choice<N - 1> {};
template <> struct choice<0> {};

// One whose count lies outside the object, so a second cannot be made from the address alone.
template <class P, class T, class Access> struct library_shared : library_pointer<P, T, Access> {
  using owner = std::shared_ptr<T>;
  struct release {
    owner kept;
    void operator()(const void *) { kept.reset(); }
  };
  template <class Q> static auto make(owner &of, choice<2>) -> decltype(Q(of)) { return Q(of); }
  template <class Q> static auto make(owner &of, choice<1>) -> decltype(Q(of.get(), release{of})) {
    return Q(of.get(), release{of});
  }
  template <class Q> static Q make(owner &, choice<0>) {
    throw std::invalid_argument("this smart pointer takes no deleter, so only an object that came in one of this very "
                                "type can be passed for it");
  }
  static P get(slot &from) {
    owner of = shared<owner>::get(from);
    if (!of) return P();
    auto *own = std::get_deleter<typename library_pointer<P, T, Access>::keeper>(of);
    return own && Access::address(*own->kept) == of.get() ? *own->kept : make<P>(of, choice<2>());
  }
};

// One whose count lies in the object.
template <class P, class T, class Access> struct intrusive : library_pointer<P, T, Access> {
  static P get(slot &from) { return from.a ? Access::template make<P>((T *)from.a) : P(); }
  // Gives JavaScript its reference to an object that it has just made.
  template <class Made> static void adopt(slot *slots) {
    slot pointer;
    intrusive::put(pointer, Access::template make<P>(static_cast<T *>(self_of<Made>(slots))));
    slots[result].a = pointer.b;
  }
};

} // namespace ffipkg
