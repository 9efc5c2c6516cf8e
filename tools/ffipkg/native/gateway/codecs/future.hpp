// std::future and std::shared_future, in both directions.
#pragma once

#include "callback.hpp"
#include "scalar.hpp"
#include "text.hpp"

#include <functional>
#include <future>

namespace ffipkg {

template <class V, class E> struct resolver : function<std::function<void(V)>, nothing, E> {
  static auto of(std::shared_ptr<std::promise<V>> state) {
    return [state](V value) { state->set_value(std::move(value)); };
  }
  template <class T> static void wait(slot &to, T &future) { E::put(to, future.get()); }
};

template <class E> struct resolver<void, E> : function<std::function<void()>, nothing> {
  static auto of(std::shared_ptr<std::promise<void>> state) {
    return [state] { state->set_value(); };
  }
  template <class T> static void wait(slot &, T &future) { future.get(); }
};

template <class T, class V, class E> struct future : codec {
  using type = T;
  using resolve = resolver<V, E>;
  using reject = function<std::function<void(std::string)>, nothing, text<std::string>>;
  // The slot has a JavaScript function, which is given the two that settle the future.
  static T get(slot &from) {
    auto state = std::make_shared<std::promise<V>>();
    T made = state->get_future();
    auto fail = [state](std::string what) { state->set_exception(std::make_exception_ptr(std::runtime_error(what))); };
    call_js<nothing, resolve, reject>(open_handle(from.a)->number, 0, true, resolve::of(state), fail);
    return made;
  }
  // JavaScript runs this on another thread.
  static void unit(slot *slots) {
    T &pending = static_cast<holder<T> *>(self_of<held>(slots))->value;
    if (!pending.valid()) throw std::logic_error("this future has no state: it was never set up, or was moved from");
    resolve::wait(slots[result], pending);
  }
  static void put(slot &to, T value) { set(to, (held *)new holder<T>(std::move(value)), (word)&unit); }
};

} // namespace ffipkg
