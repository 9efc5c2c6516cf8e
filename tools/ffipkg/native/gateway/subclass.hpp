// What a subclass needs for JavaScript to override its virtual methods.
#pragma once

#include "call-js.hpp"

namespace ffipkg {

// The JavaScript side of an object, and a flag for each virtual method that it overrides.
struct peer {
  shared_handle js;
  const unsigned char *overrides;
  explicit peer(slot *slots) : js(open_handle(slots[self].a)), overrides((const unsigned char *)slots[self].b) {}
  bool answers(int method) const {
    if (!overrides[method]) return false;
    if (!current || !current->wants_base) return true;
    current->wants_base = false;
    return false;
  }
};

struct pure_virtual_call : std::exception {
  const char *what() const noexcept override { return "this method is pure virtual, so super has none to call"; }
};

} // namespace ffipkg
