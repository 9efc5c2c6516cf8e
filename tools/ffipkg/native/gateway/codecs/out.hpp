// Out-parameters of the types that are converted.
#pragma once

#include "codec.hpp"

namespace ffipkg {

// In the self slot of a converting constructor. The object may be a proxy that the next call writes through, so
// JavaScript has it made with no reply, and asks for that when the call has returned.
enum { reply_later = 1, reply_only = 2 };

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
  // As reply, but C++ keeps the value, since an object may point to it.
  static void show(slot &to) {
    if (to.a) E::put(*(slot *)to.a, value(*(value *)to.b));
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

// A parameter T p[N]. Each element has a slot as that of an out-parameter, and is a default value if it is not given.
template <class E, int N> struct array_parameter : codec {
  using value = typename std::decay<typename E::type>::type;
  using type = value *;
  struct elements {
    value all[N];
  };
  static value *get(slot &from) {
    if (!from.a) return nullptr;
    value *all = hold<elements>().all;
    slot *each = (slot *)from.a;
    for (int index = 0; index < N; index++)
      if (each[index].b) all[index] = E::get(*(slot *)each[index].a);
    from.b = (word)all;
    return all;
  }
  static void reply(slot &to) {
    slot *each = (slot *)to.a;
    for (int index = 0; each && index < N && each[index].a; index++)
      E::put(*(slot *)each[index].a, std::move(((value *)to.b)[index]));
  }
};

} // namespace ffipkg
