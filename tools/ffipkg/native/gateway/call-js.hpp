// Calls from C++ into JavaScript.
#pragma once

#include "exceptions.hpp"

namespace ffipkg {

template <class T> T no_answer(std::true_type) { return T(); }
template <class T> T no_answer(std::false_type) { std::terminate(); }

// What every call into JavaScript does is kept out of line, since a large library has hundreds of such calls.
namespace {
struct js_call : scope {
  __attribute__((__noinline__)) js_call() {}
  __attribute__((__noinline__)) ~js_call() {}
};
} // namespace

// An exception may unwind only towards a call from JavaScript, which will catch it. Where there is none, or
// the method is noexcept, this returns false, and JavaScript reports the exception itself.
ffipkg_local __attribute__((__noinline__)) bool ask_js(slot *slots, word number, word method, bool may_throw) {
  scope *const caller = current->outer;
  // If a longjmp is to skip this scope's destructor, JavaScript puts `caller` back.
  slots[target] = {number, (word)&current};
  slots[detail] = {method, may_throw && caller};
  if (caller) set(slots[self], caller, caller->frames ? caller->frames->number : 0);
  int outcome = home_of(number).answer(slots);
  if (slots[self].b && !caller->frames) caller->frames = open_handle(slots[self].b);
  if (outcome == unwind) throw js_error{open_handle(slots[result].a)};
  return outcome != failed;
}

// Where JavaScript fails and its exception cannot unwind, C++ gets a default value.
template <class R, class... A>
typename R::type call_js(word number, word method, bool may_throw, typename A::type &&...args) {
  using T = typename R::type;
  slot slots[first + sizeof...(A) + 1] = {};
  {
    js_call call;
    __attribute__((unused)) slot *next = slots + first;
    int put[] = {0, (A::put(*next++, std::forward<typename A::type>(args)), 0)...};
    using has_default = std::integral_constant<bool, std::is_void<T>::value || std::is_default_constructible<T>::value>;
    if (!ask_js(slots, number, method, may_throw)) return no_answer<T>(has_default());
    next = slots + first;
    int receive[] = {0, (A::receive(*next++, args), 0)...};
    (void)put, (void)receive;
  }
  return R::get(slots[result]);
}

} // namespace ffipkg
