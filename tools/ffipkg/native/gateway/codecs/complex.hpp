// std::complex: the address of a slot for each part.
#pragma once

#include "scalar.hpp"

namespace ffipkg {

template <class T> struct complex_number : codec {
  using type = T;
  using part = scalar<typename T::value_type>;
  static T get(slot &from) { return T(part::get(((slot *)from.a)[0]), part::get(((slot *)from.a)[1])); }
  static void put(slot &to, const T &value) {
    slot *parts = new_slots(2);
    set(to, parts);
    part::put(parts[0], value.real());
    part::put(parts[1], value.imag());
  }
};

} // namespace ffipkg
