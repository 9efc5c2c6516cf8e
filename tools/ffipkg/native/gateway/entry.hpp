// The way in from JavaScript, and the units that every C++ gateway has.
#pragma once

#include "exceptions.hpp"

// A longjmp, or a callback that unwinds, runs no destructor, so the scope of the call may be gone.
extern "C" void ffipkg_cpp_forget_calls() { ffipkg::current = nullptr; }

// Every call from JavaScript comes in here, so no exception gets any further.
extern "C" int ffipkg_cpp_enter(ffipkg::slot *slots) {
  using namespace ffipkg;
  scope call;
  call.wants_base = slots[detail].b;
  int status = 0;
  try {
    ((void (*)(slot *))slots[target].a)(slots);
  } catch (...) {
    status = describe_exception(slots);
  }
  slots[target].b = (word)call.temporaries;
  if (call.temporaries) status |= has_temporaries;
  call.temporaries = nullptr;
  call.frames.reset();
  // An asynchronous call cannot tell whose it is, so its caller always looks.
  bool is_due = !this_js_thread || this_js_thread->all_released.load(std::memory_order_relaxed);
  return is_due ? status | has_released : status;
}

ffipkg_unit(connect) {
  using namespace ffipkg;
  this_js_thread = new js_thread{ffipkg_slots[first].a, (int (*)(slot *))ffipkg_slots[self].a, {nullptr}, nullptr};
  push(js_threads, this_js_thread);
}

ffipkg_unit(free) { ffipkg::free_all(ffipkg::self_of<ffipkg::held>(ffipkg_slots)); }

// Keeps an exception beyond its call. In libstdc++ and libc++, an exception_ptr is the address of what was thrown.
ffipkg_unit(thrown) {
  using namespace ffipkg;
  set(ffipkg_slots[result], (held *)new holder<std::exception_ptr>(*self_of<std::exception_ptr>(ffipkg_slots)));
}

// The number of a handle that C++ has let go of, or 0.
ffipkg_unit(released) {
  using namespace ffipkg;
  auto &all_released = this_js_thread->all_released;
  released *one = all_released.load();
  while (one && !all_released.compare_exchange_weak(one, one->next)) {}
  ffipkg_slots[result].a = one ? one->number : 0;
  delete one;
}

// The Itanium ABI has this function, and only libstdc++ declares it.
namespace __cxxabiv1 {
class __class_type_info;
extern "C" void *__dynamic_cast(const void *, const __class_type_info *, const __class_type_info *, std::ptrdiff_t);
} // namespace __cxxabiv1

// The runtime's own function, given two type_info, casts between any two classes: no wrapper is needed for each pair.
ffipkg_unit(dynamic_cast) {
  using namespace ffipkg;
  using info = const abi::__class_type_info *;
  if (!(*self_of<info *>(ffipkg_slots))[-1])
    throw std::logic_error("this object has no type information: it was compiled with -fno-rtti");
  const slot &types = ffipkg_slots[first];
  set(ffipkg_slots[result], abi::__dynamic_cast(self_of<void>(ffipkg_slots), (info)types.a, (info)types.b, -1));
}
