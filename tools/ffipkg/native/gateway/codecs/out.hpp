// Out-parameters of the types that are converted.
#pragma once

#include "codec.hpp"

namespace ffipkg {

template <class E> struct out : codec {
  using value = typename E::type;
  using type = value *;
  static value *get(slot &from) {
    if (!from.a) return nullptr;
    value &kept = from.b ? hold<value>(E::get(*(slot *)from.a)) : hold<value>();
    from.b = (word)&kept;
    return &kept;
  }
  static void reply(slot &to) {
    if (to.a) E::put(*(slot *)to.a, std::move(*(value *)to.b));
  }
  static void put(slot &to, value *given) {
    set(to, given ? new_slots(1) : nullptr);
    if (given) E::put(*(slot *)to.a, *given);
  }
  static void receive(slot &from, value *given) {
    if (from.b) *given = E::get(*(slot *)from.a);
  }
};

template <class E> struct out_reference : out<E> {
  using type = typename E::type &;
  static type get(slot &from) { return *out<E>::get(from); }
  static void put(slot &to, type given) { out<E>::put(to, &given); }
  static void receive(slot &from, type given) { out<E>::receive(from, &given); }
};

} // namespace ffipkg
