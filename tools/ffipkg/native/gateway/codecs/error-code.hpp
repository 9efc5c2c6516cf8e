// std::error_code and std::error_condition. Going in, a slot has the value and the address of the category, or a
// small number for one of the standard's. Coming out, it has the address of such a slot, the name and the message.
#pragma once

#include "text.hpp"

#include <system_error>

namespace ffipkg {

template <class T> struct error_code : codec {
  using type = T;
  static T get(slot &from) {
    if (from.b > 1 || from.b < 0) return T((int)from.a, *(const std::error_category *)from.b);
    return T((int)from.a, from.b ? std::system_category() : std::generic_category());
  }
  static void put(slot &to, const T &value) {
    slot *parts = new_slots(3);
    set(to, parts);
    parts[0] = {value.value(), (word)&value.category()};
    text<std::string>::put(parts[1], value.category().name());
    text<std::string>::put(parts[2], value.message());
  }
};

} // namespace ffipkg
