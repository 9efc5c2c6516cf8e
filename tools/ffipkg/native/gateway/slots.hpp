// The argument slots of a call, and what must outlast it. The layouts and the status bits are the counterparts of
// those in `@ffipkg/runtime/cpp`, and packages that were generated earlier rely on them.
#pragma once

#include <atomic>
#include <cstdarg>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <cxxabi.h>
#include <exception>
#include <memory>
#include <stdexcept>
#include <string>
#include <tuple>
#include <typeinfo>

// The wrappers of `extern "C"` functions are written as they are for C.
#define _Bool bool

// Each gateway has its own, and need not use it.
#define ffipkg_local static __attribute__((__unused__))

// The head of a unit: one function that JavaScript calls, by its name or its number.
#ifdef ffipkg_TRACING
// gcc blames an implicit member that does not compile on its class. Of a template, it also says who wanted it.
#define ffipkg_body(name) \
  template <int> static void ffipkg_body_##name(__attribute__((__unused__)) ffipkg::slot *ffipkg_slots)
#define ffipkg_unit(name) \
  ffipkg_body(name); \
  extern "C" void ffipkg_cpp_##name(ffipkg::slot *c) { ffipkg_body_##name<0>(c); } \
  ffipkg_body(name)
#else
#define ffipkg_unit(name) extern "C" void ffipkg_cpp_##name(__attribute__((__unused__)) ffipkg::slot *ffipkg_slots)
#endif

namespace ffipkg {

template <class T> using same = T;
using word = std::intptr_t;

// A scalar, or two words such as an address and a length.
struct alignas(16) slot {
  alignas(8) word a;
  alignas(8) word b;
};

// The slots of one call.
enum { target, detail, result, self, first };
enum { cpp_exception = 1, js_exception = 2, has_temporaries = 4, has_released = 8 };

template <class T> inline void set(slot &to, T *address, word second = 0) { to = {(word)address, second}; }

// What must outlast a wrapper. JavaScript frees the list when it has read the result.
struct held {
  held *next = nullptr;
  virtual ~held() {}
};

template <class T> struct holder : held {
  T value;
  template <class... A> explicit holder(A &&...args) : value(std::forward<A>(args)...) {}
};

ffipkg_local void free_all(held *list) {
  while (held *one = list) {
    list = one->next;
    delete one;
  }
}

struct handle;
using shared_handle = std::shared_ptr<handle>;

// One for each call that is under way on this thread, from JavaScript or to it.
struct scope;
static thread_local scope *current;

struct scope {
  scope *const outer = current;
  held *temporaries = nullptr;
  // The call is super.method(), so the first override that it meets must not go back to JavaScript.
  bool wants_base = false;
  // Letting go of it tells JavaScript that the frames below this one are gone.
  shared_handle frames;
  scope() { current = this; }
  ~scope() {
    current = outer;
    free_all(temporaries);
  }
};

// With no call under way, on a thread of the library's own, nothing can ever free it.
template <class T, class... A> T &hold(A &&...args) {
  auto *one = new holder<T>(std::forward<A>(args)...);
  if (current) {
    one->next = current->temporaries;
    current->temporaries = one;
  }
  return one->value;
}

ffipkg_local slot *new_slots(std::size_t count) { return hold<std::unique_ptr<slot[]>>(new slot[count]()).get(); }

template <class C> inline C *self_of(slot *slots) { return (C *)slots[self].a; }

} // namespace ffipkg
