/* ffipkg's native/gateway/slots.hpp */

// The argument slots of a call, and what must outlast it. The layouts and the status bits are the counterparts of
// those in `@ffipkg/runtime/cpp`, and packages that were generated earlier rely on them.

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

/* ffipkg's native/gateway/handles.hpp */

// JavaScript values that C++ holds, and the threads that they belong to.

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

/* ffipkg's native/gateway/exceptions.hpp */

// Exceptions, in both directions.

namespace ffipkg {

// A JavaScript exception on its way through C++. It is no std::exception, so that libraries let it pass.
struct js_error {
  shared_handle error;
};

// Describes the exception that is being handled.
ffipkg_local int describe_exception(slot *slots) {
  slot &to = slots[result];
  const char *message = nullptr;
  try {
    throw;
  } catch (const js_error &thrown) {
    to.a = hold<shared_handle>(thrown.error)->number;
    return js_exception;
  } catch (const std::exception &thrown) {
    message = hold<std::string>(thrown.what()).c_str();
  } catch (const std::string &thrown) {
    message = hold<std::string>(thrown).c_str();
  } catch (const char *thrown) {
    if (thrown) message = hold<std::string>(thrown).c_str();
  } catch (...) {}
  const std::type_info *type = abi::__cxa_current_exception_type();
  char *name = type ? abi::__cxa_demangle(type->name(), nullptr, nullptr, nullptr) : nullptr;
  set(to, hold<std::string>(name ? name : "unknown").c_str(), (word)message);
  std::free(name);
  set(slots[self], &hold<std::exception_ptr>(std::current_exception()));
  return cpp_exception;
}

enum answer { failed, returned, unwind };

// For the wrapper of an extern "C" function, which JavaScript calls as it calls C.
ffipkg_local void report_exception() {
  scope call;
  slot slots[first] = {};
  slots[target].a = describe_exception(slots);
  slots[detail].a = -1;
  (this_js_thread ? *this_js_thread : home_of(0)).answer(slots);
}

} // namespace ffipkg

/* ffipkg's native/gateway/entry.hpp */

// The way in from JavaScript, and the units that every C++ gateway has.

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

/* ffipkg's native/gateway/codecs/codec.hpp */

// The gateway's half of each marshaller is a codec. None names a container, so none costs a header that the
// library lacks.

namespace ffipkg {

// Each codec has its type, get for a value from JavaScript, and put for one to it. An out-parameter also has
// reply, for after a call, and receive, for after a callback.
struct codec {
  static void reply(slot &) {}
  template <class V> static void receive(slot &, V &) {}
};

// A reference to a value that is converted.
template <class R, class E> struct temporary : E { using type = R; };

template <class R, class E> struct lasting : E {
  using type = R;
  static R get(slot &from) { return static_cast<R>(hold<typename E::type>(E::get(from))); }
};

// An element of a V, which may be moved from if the V may.
template <class V, class E>
inline typename std::conditional<std::is_lvalue_reference<V>::value, E &, E &&>::type like(E &part) {
  return static_cast<typename std::conditional<std::is_lvalue_reference<V>::value, E &, E &&>::type>(part);
}

} // namespace ffipkg

/* ffipkg's native/gateway/codecs/scalar.hpp */

// C's own types: what lies in its slot, what is copied, and references.

namespace ffipkg {

struct nothing : codec {
  using type = void;
  static void get(slot &) {}
};

template <class T> struct scalar : codec {
  using type = T;
  static T get(slot &from) {
    T value;
    std::memcpy((void *)&value, &from, sizeof value);
    return value;
  }
  static void put(slot &to, T value) { std::memcpy((void *)&to, (const void *)&value, sizeof value); }
};

template <class T> struct copied : codec {
  using type = T;
  static T get(slot &from) { return *(T *)from.a; }
  static void put(slot &to, const T &value) { set(to, &hold<T>(value)); }
};

template <class R> struct reference : codec {
  using type = R;
  using referent = typename std::remove_reference<R>::type;
  static R get(slot &from) { return static_cast<R>(*(referent *)from.a); }
  template <class V> static void put(slot &to, V &&value) { set(to, std::addressof(static_cast<referent &>(value))); }
};

} // namespace ffipkg

/* ffipkg's native/gateway/codecs/object.hpp */

// Objects of classes: by value, behind pointers to pointers, and in a unique_ptr.

namespace ffipkg {

template <class T> struct moved_object : codec {
  using type = T;
  static T get(slot &from) { return T(std::move(*(T *)from.a)); }
  template <class V> static void put(slot &to, V &&value) { set(to, new T(std::forward<V>(value))); }
};

template <class T> struct object : moved_object<T> {
  static T get(slot &from) { return T(*(const T *)from.a); }
};

template <class P> struct pointers : scalar<P *> {
  static void put(slot &to, P *value) { set(to, value); }
  static void receive(slot &from, P *value) {
    if (from.b) *const_cast<typename std::remove_const<P>::type *>(value) = (P)from.b;
  }
};

template <class P> struct pointer_reference : reference<P &> {
  static void receive(slot &from, P &value) { pointers<P>::receive(from, &value); }
};

template <class T> struct unique : codec {
  using type = T;
  static T get(slot &from) { return T((decltype(std::declval<T &>().get()))from.a); }
  static void put(slot &to, T &&value) { set(to, value.release()); }
};

// A unique_ptr that stays its owner's.
template <class T> struct lent : codec {
  struct loan {
    T pointer;
    explicit loan(word address) : pointer((decltype(pointer.get()))address) {}
    ~loan() { (void)pointer.release(); }
  };
  using type = const T &;
  static const T &get(slot &from) { return hold<loan>(from.a).pointer; }
  static void put(slot &to, const T &value) { set(to, value.get()); }
};

} // namespace ffipkg

/* ffipkg's native/gateway/codecs/out.hpp */

// Out-parameters of the types that are converted.

namespace ffipkg {

// In the self slot of a converting constructor. The object may be a proxy that the next call writes through, so
// JavaScript has it made with no reply, and asks for that when the call has returned.
enum { reply_later = 1, reply_only = 2 };

template <class E> struct out : codec {
  using value = typename E::type;
  using type = value *;
  static value *get(slot &from) {
    if (!from.a) return nullptr;
    value &kept = from.b ? hold<value>(E::get(*(slot *)from.a)) : hold<value>();
    from.b = (word)&kept;
    return &kept;
  }
  static void reply(slot &to) {
    if (to.a) E::put(*(slot *)to.a, std::move(*(value *)to.b));
  }
  // As reply, but C++ keeps the value, since an object may point to it.
  static void show(slot &to) {
    if (to.a) E::put(*(slot *)to.a, value(*(value *)to.b));
  }
  static void put(slot &to, value *given) {
    set(to, given ? new_slots(1) : nullptr);
    if (given) E::put(*(slot *)to.a, *given);
  }
  static void receive(slot &from, value *given) {
    if (from.b) *given = E::get(*(slot *)from.a);
  }
};

template <class E> struct out_reference : out<E> {
  using type = typename E::type &;
  static type get(slot &from) { return *out<E>::get(from); }
  static void put(slot &to, type given) { out<E>::put(to, &given); }
  static void receive(slot &from, type given) { out<E>::receive(from, &given); }
};

// A parameter T p[N]. Each element has a slot as that of an out-parameter, and is a default value if it is not given.
template <class E, int N> struct array_parameter : codec {
  using value = typename std::decay<typename E::type>::type;
  using type = value *;
  struct elements {
    value all[N];
  };
  static value *get(slot &from) {
    if (!from.a) return nullptr;
    value *all = hold<elements>().all;
    slot *each = (slot *)from.a;
    for (int index = 0; index < N; index++)
      if (each[index].b) all[index] = E::get(*(slot *)each[index].a);
    from.b = (word)all;
    return all;
  }
  static void reply(slot &to) {
    slot *each = (slot *)to.a;
    for (int index = 0; each && index < N && each[index].a; index++)
      E::put(*(slot *)each[index].a, std::move(((value *)to.b)[index]));
  }
};

} // namespace ffipkg

/* ffipkg's native/gateway/codecs/sequence.hpp */

// Containers: the address of their elements or of a slot for each, and a length.

namespace ffipkg {

template <class T> struct packed : codec {
  using type = T;
  static T get(slot &from) {
    auto *elements = (const typename T::value_type *)from.a;
    return T(elements, elements + from.b);
  }
  template <class V> static void put(slot &to, V &&value) {
    const T &kept = hold<T>(std::forward<V>(value));
    set(to, kept.data(), kept.size());
  }
};

template <class M> using entry = std::pair<typename M::key_type, typename M::mapped_type>;

template <class T, class E> struct sequence : codec {
  using type = T;
  static T get(slot &from) {
    T all;
    for (word index = 0; index < from.b; index++) all.insert(all.end(), E::get(((slot *)from.a)[index]));
    return all;
  }
  template <class V> static void put(slot &to, V &&value) {
    slot *next = new_slots(value.size());
    set(to, next, value.size());
    for (auto &&element : value) E::put(*next++, like<V>(element));
  }
};

template <class T, class E> struct array : sequence<T, E> {
  static T get(slot &from) {
    T all;
    for (word index = 0; index < from.b; index++) all[index] = E::get(((slot *)from.a)[index]);
    return all;
  }
};

// The values of some slots, side by side.
template <class T, class E> struct elements {
  T *first;
  std::size_t count = 0;
  static_assert(alignof(T) <= 16, "these elements cannot be copied");
  explicit elements(word room) : first((T *)::operator new(room * sizeof(T))) {}
  explicit elements(slot &from) : elements(from.b) {
    for (; count < (std::size_t)from.b; count++) ::new ((void *)(first + count)) T(E::get(((slot *)from.a)[count]));
  }
  ~elements() {
    while (count) first[--count].~T();
    ::operator delete((void *)first);
  }
};

// Only the compiler can construct one, but libstdc++ and libc++ agree that it is a pointer and a length.
template <class T, class E> struct list : sequence<T, E> {
  using copy = elements<typename T::value_type, E>;
  static_assert(sizeof(T) == sizeof(copy), "this initializer_list cannot be made");
  static T get(slot &from) {
    const copy &all = hold<copy>(from);
    // In a struct, since gcc takes a local initializer_list for one whose elements end here.
    struct {
      T list;
    } made;
    std::memcpy((void *)&made, (const void *)&all, sizeof made);
    return made.list;
  }
};

} // namespace ffipkg

/* ffipkg's native/gateway/codecs/text.hpp */

// Strings and their views: an address and a length.

namespace ffipkg {

template <class T> struct text : codec {
  using type = T;
  using string = std::basic_string<typename T::value_type>;
  static T get(slot &from) { return T((const typename T::value_type *)from.a, from.b); }
  static void put(slot &to, string &&value) {
    const string &kept = hold<string>(std::move(value));
    set(to, kept.data(), kept.size());
  }
  static void put(slot &to, const T &value) { put(to, string(value.data(), value.size())); }
};

} // namespace ffipkg

#include "kiln.hpp"

/* ffipkg's native/gateway/prelude.h */

/* What follows the library's headers in every gateway. */

/* A macro may give the address of a compound literal. That memory would end with the wrapper's call. */
#ifdef __clang__
#pragma GCC diagnostic error "-Wreturn-stack-address"
#else
#pragma GCC diagnostic error "-Wreturn-local-addr"
#endif
/* The recipe's flags may ask for strict ISO C, which is meant for the library's code. */
#pragma GCC diagnostic ignored "-Wpedantic"
#ifndef __cplusplus
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"
/* A function that the parser saw and the compiler does not would silently be taken to return int. */
#pragma GCC diagnostic error "-Wimplicit-function-declaration"
#endif

// The destructor of kiln::Ware
ffipkg_unit(7) {
  delete ffipkg::self_of<kiln::Ware>(ffipkg_slots);
}

// The type of kiln::Ware
ffipkg_unit(8) {
  ffipkg::set(ffipkg_slots[ffipkg::result], &typeid(kiln::Ware));
}

// kiln::Ware
ffipkg_unit(5) {
  ffipkg::set(ffipkg_slots[ffipkg::result], new ffipkg::same<kiln::Ware>());
}

// kiln::Ware
ffipkg_unit(6) {
  ffipkg::set(ffipkg_slots[ffipkg::result], new ffipkg::same<kiln::Ware>(ffipkg::reference<const kiln::Ware &>::get(ffipkg_slots[ffipkg::first + 0])));
}

// kiln::Pot as kiln::Ware
ffipkg_unit(13) {
  ffipkg::set(ffipkg_slots[ffipkg::result], static_cast<kiln::Ware *>(ffipkg::self_of<kiln::Pot>(ffipkg_slots)));
}

// The destructor of kiln::Pot
ffipkg_unit(14) {
  delete ffipkg::self_of<kiln::Pot>(ffipkg_slots);
}

// The type of kiln::Pot
ffipkg_unit(15) {
  ffipkg::set(ffipkg_slots[ffipkg::result], &typeid(kiln::Pot));
}

// kiln::Pot
ffipkg_unit(9) {
  ffipkg::set(ffipkg_slots[ffipkg::result], new ffipkg::same<kiln::Pot>());
}

// kiln::Pot
ffipkg_unit(10) {
  ffipkg::set(ffipkg_slots[ffipkg::result], new ffipkg::same<kiln::Pot>(ffipkg::reference<const kiln::Pot &>::get(ffipkg_slots[ffipkg::first + 0])));
}

// kiln::Pot::operator[]
ffipkg_unit(11) {
  ffipkg::reference<int &>::put(ffipkg_slots[ffipkg::result], (ffipkg::self_of<kiln::Pot>(ffipkg_slots)->operator[])(ffipkg::scalar<int>::get(ffipkg_slots[ffipkg::first + 0])));
}

// kiln::Pot::self
ffipkg_unit(12) {
  ffipkg::scalar<kiln::Ware *>::put(ffipkg_slots[ffipkg::result], (ffipkg::self_of<kiln::Pot>(ffipkg_slots)->self)());
}

// kiln::Pot::glazes
ffipkg_unit(16) {
  ffipkg::temporary<ffipkg::same<std::vector<std::basic_string<char>>> &, ffipkg::sequence<std::vector<std::basic_string<char>>, ffipkg::text<std::basic_string<char>>>>::put(ffipkg_slots[ffipkg::result], ffipkg::self_of<kiln::Pot>(ffipkg_slots)->glazes);
}

// kiln::Pot::glazes
ffipkg_unit(17) {
  ffipkg::self_of<kiln::Pot>(ffipkg_slots)->glazes = ffipkg::sequence<std::vector<std::basic_string<char>>, ffipkg::text<std::basic_string<char>>>::get(ffipkg_slots[ffipkg::first + 0]);
}

// kiln::which
ffipkg_unit(1) {
  ffipkg::scalar<const char *>::put(ffipkg_slots[ffipkg::result], (::kiln::which)(ffipkg::scalar<kiln::Heat>::get(ffipkg_slots[ffipkg::first + 0])));
}

// kiln::which
ffipkg_unit(2) {
  ffipkg::scalar<const char *>::put(ffipkg_slots[ffipkg::result], (::kiln::which)(ffipkg::scalar<int>::get(ffipkg_slots[ffipkg::first + 0])));
}

// kiln::steps
ffipkg_unit(3) {
  ffipkg::packed<std::vector<int>>::put(ffipkg_slots[ffipkg::result], (::kiln::steps)());
}

// kiln::label
ffipkg_unit(4) {
  (::kiln::label)(ffipkg::out_reference<ffipkg::text<std::basic_string<char>>>::get(ffipkg_slots[ffipkg::first + 0]));
  ffipkg::out_reference<ffipkg::text<std::basic_string<char>>>::reply(ffipkg_slots[ffipkg::first + 0]);
}
