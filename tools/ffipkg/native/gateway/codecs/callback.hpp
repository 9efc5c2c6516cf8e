// std::function, in both directions.
#pragma once

#include "../call-js.hpp"
#include "codec.hpp"

namespace ffipkg {

template <class F, class R, class... A> struct function : codec {
  using type = F;
  static F get(slot &from) {
    if (!from.a) return F();
    return [js = open_handle(from.a)](typename A::type... args) ->
           typename R::type { return call_js<R, A...>(js->number, 0, true, std::forward<typename A::type>(args)...); };
  }
  template <std::size_t... I> static void run(slot *slots, F &fn, std::true_type, std::index_sequence<I...>) {
    fn(A::get(slots[first + I])...);
  }
  template <std::size_t... I> static void run(slot *slots, F &fn, std::false_type, std::index_sequence<I...>) {
    R::put(slots[result], fn(A::get(slots[first + I])...));
  }
  static void unit(slot *slots) {
    F &fn = static_cast<holder<F> *>(self_of<held>(slots))->value;
    run(slots, fn, std::is_void<typename R::type>(), std::index_sequence_for<A...>());
    slot *next = slots + first;
    int reply[] = {0, (A::reply(*next++), 0)...};
    (void)reply, (void)next;
  }
  static void put(slot &to, F value) {
    set(to, value ? (held *)new holder<F>(std::move(value)) : nullptr, (word)&unit);
  }
};

} // namespace ffipkg
