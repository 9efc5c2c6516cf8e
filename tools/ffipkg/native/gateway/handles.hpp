// JavaScript values that C++ holds, and the threads that they belong to.
#pragma once

#include "slots.hpp"

namespace ffipkg {

template <class T> void push(std::atomic<T *> &list, T *one) {
  one->next = list.load();
  while (!list.compare_exchange_weak(one->next, one)) {}
}

struct released {
  word number;
  released *next;
};

// A thread that runs JavaScript: the main one, or a worker. The high bits of a handle's number say which.
struct js_thread {
  word id;
  int (*answer)(slot *);
  std::atomic<released *> all_released;
  js_thread *next;
};
static std::atomic<js_thread *> js_threads;
static thread_local js_thread *this_js_thread;

ffipkg_local js_thread &home_of(word number) {
  js_thread *one = js_threads.load();
  while (one->next && one->id != number >> 36) one = one->next;
  return *one;
}

// A JavaScript value, by its number. The last copy may end on any thread, or while the process exits,
// where JavaScript cannot be called. So it only joins a list, which JavaScript is told of after its next call.
struct handle {
  const word number;
  explicit handle(word number) : number(number) {}
  ~handle() { push(home_of(number).all_released, new released{number, nullptr}); }
};
ffipkg_local shared_handle open_handle(word number) { return shared_handle(new handle(number)); }

} // namespace ffipkg
