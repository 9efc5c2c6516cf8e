// Durations and points in time: the count of their ticks, which JavaScript scales.
#pragma once

#include "scalar.hpp"

namespace ffipkg {

template <class T> struct duration : codec {
  using type = T;
  static T get(slot &from) { return T(scalar<typename T::rep>::get(from)); }
  static void put(slot &to, T value) { scalar<typename T::rep>::put(to, value.count()); }
};

template <class T> struct time_point : codec {
  using type = T;
  static T get(slot &from) { return T(duration<typename T::duration>::get(from)); }
  static void put(slot &to, T value) { duration<typename T::duration>::put(to, value.time_since_epoch()); }
};

} // namespace ffipkg
