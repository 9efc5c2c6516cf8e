// The gateway's half of each marshaller is a codec. None names a container, so none costs a header that the
// library lacks.
#pragma once

#include "../slots.hpp"

namespace ffipkg {

// Each codec has its type, get for a value from JavaScript, and put for one to it. An out-parameter also has
// reply, for after a call, and receive, for after a callback.
struct codec {
  static void reply(slot &) {}
  template <class V> static void receive(slot &, V &) {}
};

// A reference to a value that is converted.
template <class R, class E> struct temporary : E { using type = R; };

template <class R, class E> struct lasting : E {
  using type = R;
  static R get(slot &from) { return static_cast<R>(hold<typename E::type>(E::get(from))); }
};

// An element of a V, which may be moved from if the V may.
template <class V, class E>
inline typename std::conditional<std::is_lvalue_reference<V>::value, E &, E &&>::type like(E &part) {
  return static_cast<typename std::conditional<std::is_lvalue_reference<V>::value, E &, E &&>::type>(part);
}

} // namespace ffipkg
