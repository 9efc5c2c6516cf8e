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

#define _Bool bool
#ifdef ffipkg_TRACING
// gcc blames an implicit member that does not compile on its class. Of a template, it also says who wanted it.
#define ffipkg_body(name) template <int> static void ffipkg_body_##name(ffipkg::cell *ffipkg_cells)
#define ffipkg_unit(name) ffipkg_body(name); extern "C" void ffipkg_cpp_##name(ffipkg::cell *c) { ffipkg_body_##name<0>(c); } ffipkg_body(name)
#else
#define ffipkg_unit(name) extern "C" void ffipkg_cpp_##name(ffipkg::cell *ffipkg_cells)
#endif

namespace ffipkg {

template <class T> using same = T;
using word = std::intptr_t;

// A scalar, or two words such as an address and a length.
struct alignas(16) cell {
  alignas(8) word a;
  alignas(8) word b;
};

// The cells of one call.
enum { target, detail, result, self, first };
enum { cpp_exception = 1, js_exception = 2, has_temporaries = 4, has_released = 8 };

template <class T> inline void set(cell &to, T *address, word second = 0) { to = {(word)address, second}; }

// What must outlast a wrapper. JavaScript frees the list when it has read the result.
struct held {
  held *next = nullptr;
  virtual ~held() {}
};

template <class T> struct holder : held {
  T value;
  template <class... A> explicit holder(A &&...args) : value(std::forward<A>(args)...) {}
};

static void free_all(held *list) {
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

static cell *new_cells(std::size_t count) { return hold<std::unique_ptr<cell[]>>(new cell[count]()).get(); }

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
  int (*answer)(cell *);
  std::atomic<released *> all_released;
  js_thread *next;
};
static std::atomic<js_thread *> js_threads;
static thread_local js_thread *this_js_thread;

static js_thread &home_of(word number) {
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
static shared_handle open_handle(word number) { return shared_handle(new handle(number)); }

// A JavaScript exception on its way through C++. It is no std::exception, so that libraries let it pass.
struct js_error {
  shared_handle error;
};

// Describes the exception that is being handled.
static int describe_exception(cell *cells) {
  cell &to = cells[result];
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
  } catch (...) {
  }
  const std::type_info *type = abi::__cxa_current_exception_type();
  char *name = type ? abi::__cxa_demangle(type->name(), nullptr, nullptr, nullptr) : nullptr;
  set(to, hold<std::string>(name ? name : "unknown").c_str(), (word)message);
  std::free(name);
  set(cells[self], &hold<std::exception_ptr>(std::current_exception()));
  return cpp_exception;
}

enum answer { failed, returned, unwind };

// For the wrapper of an extern "C" function, which JavaScript calls as it calls C.
static __attribute__((__unused__)) void report_exception() {
  scope call;
  cell cells[first] = {};
  cells[target].a = describe_exception(cells);
  cells[detail].a = -1;
  (this_js_thread ? *this_js_thread : home_of(0)).answer(cells);
}

template <class C> inline C *self_of(cell *cells) { return (C *)cells[self].a; }

template <class V, class E> inline typename std::conditional<std::is_lvalue_reference<V>::value, E &, E &&>::type like(E &part) {
  return static_cast<typename std::conditional<std::is_lvalue_reference<V>::value, E &, E &&>::type>(part);
}

// Each codec has its type, get for a value from JavaScript, and put for one to it. An out-parameter also has
// reply, for after a call, and receive, for after a callback.
struct codec {
  static void reply(cell &) {}
  template <class V> static void receive(cell &, V &) {}
};

struct nothing : codec {
  using type = void;
  static void get(cell &) {}
};

template <class T> struct scalar : codec {
  using type = T;
  static T get(cell &from) {
    T value;
    std::memcpy((void *)&value, &from, sizeof value);
    return value;
  }
  static void put(cell &to, T value) { std::memcpy((void *)&to, (const void *)&value, sizeof value); }
};

template <class T> struct copied : codec {
  using type = T;
  static T get(cell &from) { return *(T *)from.a; }
  static void put(cell &to, const T &value) { set(to, &hold<T>(value)); }
};

struct arguments : codec {
  struct list {
    va_list items;
  };
  using type = std::decay<va_list>::type;
  static va_list &get(cell &from) { return std::is_same<type, char *>::value ? *(va_list *)&from : *(va_list *)from.a; }
  static void put(cell &to, type value) {
    list &copy = hold<list>();
    va_copy(copy.items, value);
    set(to, std::is_same<type, char *>::value ? *(void **)&copy : &copy);
  }
};

// C++ cannot hand on `...`, so a call passes the most that there can be, and the function reads those it expects.
#define ffipkg_4(type, from, at) ((type *)from.a)[at], ((type *)from.a)[at + 1], ((type *)from.a)[at + 2], ((type *)from.a)[at + 3]
#define ffipkg_8(type, from, at) ffipkg_4(type, from, at), ffipkg_4(type, from, at + 4)
#define ffipkg_extras(from) ffipkg_8(ffipkg::word, from, 64 / sizeof(ffipkg::word)), ffipkg_8(ffipkg::word, from, 64 / sizeof(ffipkg::word) + 8), ffipkg_8(double, from, 0)

template <class R> struct reference : codec {
  using type = R;
  using referent = typename std::remove_reference<R>::type;
  static R get(cell &from) { return static_cast<R>(*(referent *)from.a); }
  template <class V> static void put(cell &to, V &&value) { set(to, std::addressof(static_cast<referent &>(value))); }
};

// A reference to a value that is converted.
template <class R, class E> struct temporary : E {
  using type = R;
};

template <class R, class E> struct lasting : E {
  using type = R;
  static R get(cell &from) { return static_cast<R>(hold<typename E::type>(E::get(from))); }
};

template <class T> struct moved_object : codec {
  using type = T;
  static T get(cell &from) { return T(std::move(*(T *)from.a)); }
  template <class V> static void put(cell &to, V &&value) { set(to, new T(std::forward<V>(value))); }
};

template <class T> struct object : moved_object<T> {
  static T get(cell &from) { return T(*(const T *)from.a); }
};

template <class P> struct pointers : scalar<P *> {
  static void put(cell &to, P *value) { set(to, value); }
  static void receive(cell &from, P *value) {
    if (from.b) *const_cast<typename std::remove_const<P>::type *>(value) = (P)from.b;
  }
};

template <class P> struct pointer_reference : reference<P &> {
  static void receive(cell &from, P &value) { pointers<P>::receive(from, &value); }
};

template <class T> struct unique : codec {
  using type = T;
  static T get(cell &from) { return T((typename T::element_type *)from.a); }
  static void put(cell &to, T &&value) { set(to, value.release()); }
};

// A unique_ptr that stays its owner's.
template <class T> struct lent : codec {
  struct loan {
    T pointer;
    explicit loan(word address) : pointer((decltype(pointer.get()))address) {}
    ~loan() { (void)pointer.release(); }
  };
  using type = const T &;
  static const T &get(cell &from) { return hold<loan>(from.a).pointer; }
  static void put(cell &to, const T &value) { set(to, value.get()); }
};

template <class T> struct shared : codec {
  using type = T;
  using copy = holder<std::shared_ptr<const void>>;
  static T get(cell &from) {
    auto *address = (typename T::element_type *)from.a;
    if (!address) return T();
    if (from.b > 0) return T(static_cast<copy *>((held *)from.b)->value, address);
    // The deleter outlives the object for as long as a weak_ptr does, so it lets go of the handle itself.
    return T(address, [share = open_handle(-from.b)](const void *) mutable { share.reset(); });
  }
  static void put(cell &to, const T &value) { set(to, value.get(), value ? (word)(held *)new copy(value) : 0); }
};

template <class T> struct text : codec {
  using type = T;
  using string = std::basic_string<typename T::value_type>;
  static T get(cell &from) { return T((const typename T::value_type *)from.a, from.b); }
  static void put(cell &to, string &&value) {
    const string &kept = hold<string>(std::move(value));
    set(to, kept.data(), kept.size());
  }
  static void put(cell &to, const T &value) { put(to, string(value.data(), value.size())); }
};

template <class T> struct packed : codec {
  using type = T;
  static T get(cell &from) {
    auto *elements = (const typename T::value_type *)from.a;
    return T(elements, elements + from.b);
  }
  template <class V> static void put(cell &to, V &&value) {
    const T &kept = hold<T>(std::forward<V>(value));
    set(to, kept.data(), kept.size());
  }
};

template <class M> using entry = std::pair<typename M::key_type, typename M::mapped_type>;

template <class T, class E> struct sequence : codec {
  using type = T;
  static T get(cell &from) {
    T all;
    for (word index = 0; index < from.b; index++) all.insert(all.end(), E::get(((cell *)from.a)[index]));
    return all;
  }
  template <class V> static void put(cell &to, V &&value) {
    cell *next = new_cells(value.size());
    set(to, next, value.size());
    for (auto &&element : value) E::put(*next++, like<V>(element));
  }
};

template <class T, class E> struct array : sequence<T, E> {
  static T get(cell &from) {
    T all;
    for (word index = 0; index < from.b; index++) all[index] = E::get(((cell *)from.a)[index]);
    return all;
  }
};

// Only the compiler can construct one, but libstdc++ and libc++ agree that it is a pointer and a length.
template <class T, class E> struct list : sequence<T, E> {
  using element = typename T::value_type;
  struct elements {
    element *first;
    std::size_t count = 0;
    explicit elements(word room) : first((element *)::operator new(room * sizeof(element))) {}
    ~elements() {
      while (count) first[--count].~element();
      ::operator delete((void *)first);
    }
  };
  static_assert(sizeof(T) == sizeof(elements) && alignof(element) <= 16, "this initializer_list cannot be made");
  static T get(cell &from) {
    elements &all = hold<elements>(from.b);
    for (; all.count < (std::size_t)from.b; all.count++) ::new ((void *)(all.first + all.count)) element(E::get(((cell *)from.a)[all.count]));
    T made;
    std::memcpy((void *)&made, (const void *)&all, sizeof made);
    return made;
  }
};

template <class T, class... E> struct tuple : codec {
  using type = T;
  template <std::size_t... I> static T get(cell *parts, std::index_sequence<I...>) { return T(E::get(parts[I])...); }
  static T get(cell &from) { return get((cell *)from.a, std::index_sequence_for<E...>()); }
  template <class V, std::size_t... I> static void put(cell *parts, V &&value, std::index_sequence<I...>) {
    int each[] = {0, (E::put(parts[I], std::get<I>(std::forward<V>(value))), 0)...};
    (void)each;
  }
  template <class V> static void put(cell &to, V &&value) {
    set(to, new_cells(sizeof...(E)));
    put((cell *)to.a, std::forward<V>(value), std::index_sequence_for<E...>());
  }
};

template <class T, class E> struct optional : codec {
  using type = T;
  static T get(cell &from) { return from.a ? T(E::get(*(cell *)from.a)) : T(); }
  template <class V> static void put(cell &to, V &&value) {
    set(to, value ? new_cells(1) : nullptr);
    if (value) E::put(*(cell *)to.a, *std::forward<V>(value));
  }
};

template <class P, class E> struct nullable : optional<P, E> {
  static P get(cell &from) { return from.a ? &hold<typename E::type>(E::get(*(cell *)from.a)) : nullptr; }
};

template <class E> struct out : codec {
  using value = typename E::type;
  using type = value *;
  static value *get(cell &from) {
    if (!from.a) return nullptr;
    value &kept = from.b ? hold<value>(E::get(*(cell *)from.a)) : hold<value>();
    from.b = (word)&kept;
    return &kept;
  }
  static void reply(cell &to) {
    if (to.a) E::put(*(cell *)to.a, std::move(*(value *)to.b));
  }
  static void put(cell &to, value *given) {
    set(to, given ? new_cells(1) : nullptr);
    if (given) E::put(*(cell *)to.a, *given);
  }
  static void receive(cell &from, value *given) {
    if (from.b) *given = E::get(*(cell *)from.a);
  }
};

template <class E> struct out_reference : out<E> {
  using type = typename E::type &;
  static type get(cell &from) { return *out<E>::get(from); }
  static void put(cell &to, type given) { out<E>::put(to, &given); }
  static void receive(cell &from, type given) { out<E>::receive(from, &given); }
};

template <class T> T no_answer(std::true_type) { return T(); }
template <class T> T no_answer(std::false_type) { std::terminate(); }

// An exception may unwind only towards a call from JavaScript, which will catch it. Where there is none, or
// the method is noexcept, C++ gets a default value, and JavaScript reports the exception itself.
template <class R, class... A>
typename R::type call_js(word number, word slot, bool may_throw, typename A::type &&...args) {
  using T = typename R::type;
  cell cells[first + sizeof...(A) + 1] = {};
  cells[target].a = number;
  cells[detail] = {slot, may_throw && current};
  scope *const caller = current;
  if (caller) set(cells[self], caller, caller->frames ? caller->frames->number : 0);
  {
    scope call;
    cell *next = cells + first;
    int put[] = {0, (A::put(*next++, std::forward<typename A::type>(args)), 0)...};
    int outcome = home_of(number).answer(cells);
    if (cells[self].b && !caller->frames) caller->frames = open_handle(cells[self].b);
    if (outcome == unwind) throw js_error{open_handle(cells[result].a)};
    using has_default = std::integral_constant<bool, std::is_void<T>::value || std::is_default_constructible<T>::value>;
    if (outcome == failed) return no_answer<T>(has_default());
    next = cells + first;
    int receive[] = {0, (A::receive(*next++, args), 0)...};
    (void)put, (void)receive;
  }
  return R::get(cells[result]);
}

template <class F, class R, class... A> struct function : codec {
  using type = F;
  static F get(cell &from) {
    if (!from.a) return F();
    return [js = open_handle(from.a)](typename A::type... args) -> typename R::type {
      return call_js<R, A...>(js->number, 0, true, std::forward<typename A::type>(args)...);
    };
  }
  template <std::size_t... I> static void run(cell *cells, F &fn, std::true_type, std::index_sequence<I...>) {
    fn(A::get(cells[first + I])...);
  }
  template <std::size_t... I> static void run(cell *cells, F &fn, std::false_type, std::index_sequence<I...>) {
    R::put(cells[result], fn(A::get(cells[first + I])...));
  }
  static void unit(cell *cells) {
    F &fn = static_cast<holder<F> *>(self_of<held>(cells))->value;
    run(cells, fn, std::is_void<typename R::type>(), std::index_sequence_for<A...>());
    cell *next = cells + first;
    int reply[] = {0, (A::reply(*next++), 0)...};
    (void)reply, (void)next;
  }
  static void put(cell &to, F value) { set(to, value ? (held *)new holder<F>(std::move(value)) : nullptr, (word)&unit); }
};

// The JavaScript side of an object, and a flag for each virtual method that it overrides.
struct peer {
  shared_handle js;
  const unsigned char *overrides;
  explicit peer(cell *cells) : js(open_handle(cells[self].a)), overrides((const unsigned char *)cells[self].b) {}
  bool answers(int slot) const {
    if (!overrides[slot]) return false;
    if (!current || !current->wants_base) return true;
    current->wants_base = false;
    return false;
  }
};

struct pure_virtual_call : std::exception {
  const char *what() const noexcept override { return "this method is pure virtual, so super has none to call"; }
};

// Some iterators give a reference to a member of their own, which the next step changes. That one is copied.
template <class T, class I> void copy_if_within(cell &element, const I &iterator, std::true_type) {
  if ((std::size_t)(element.a - (word)std::addressof(iterator)) < sizeof iterator) set(element, new T(*(const T *)element.a), 1);
}
template <class T, class I> void copy_if_within(cell &, const I &, std::false_type) {}

// One step from begin() to end(). JavaScript holds the pair of iterators, and gives 0 for it at first.
template <class R, class C, class Copy = void> void step(cell *cells) {
  using iterators = holder<std::pair<decltype(std::declval<C &>().begin()), decltype(std::declval<C &>().end())>>;
  auto *walk = static_cast<iterators *>((held *)cells[first].a);
  if (walk) ++walk->value.first;
  else walk = new iterators(self_of<C>(cells)->begin(), self_of<C>(cells)->end());
  cell *element = walk->value.first != walk->value.second ? new_cells(1) : nullptr;
  if (element) R::put(*element, *walk->value.first);
  if (element) copy_if_within<Copy>(*element, walk->value.first, std::is_class<Copy>());
  set(cells[result], element, (word)(held *)walk);
}

} // namespace ffipkg

// Every call from JavaScript comes in here, so no exception gets any further.
extern "C" int ffipkg_cpp_enter(ffipkg::cell *cells) {
  using namespace ffipkg;
  scope call;
  call.wants_base = cells[detail].b;
  int status = 0;
  try {
    ((void (*)(cell *))cells[target].a)(cells);
  } catch (...) {
    status = describe_exception(cells);
  }
  cells[target].b = (word)call.temporaries;
  if (call.temporaries) status |= has_temporaries;
  call.temporaries = nullptr;
  call.frames.reset();
  // An asynchronous call cannot tell whose it is, so its caller always looks.
  bool is_due = !this_js_thread || this_js_thread->all_released.load(std::memory_order_relaxed);
  return is_due ? status | has_released : status;
}

ffipkg_unit(connect) {
  using namespace ffipkg;
  this_js_thread = new js_thread{ffipkg_cells[first].a, (int (*)(cell *))ffipkg_cells[self].a, {nullptr}, nullptr};
  push(js_threads, this_js_thread);
}

ffipkg_unit(free) { ffipkg::free_all(ffipkg::self_of<ffipkg::held>(ffipkg_cells)); }

// Keeps an exception beyond its call. In libstdc++ and libc++, an exception_ptr is the address of what was thrown.
ffipkg_unit(thrown) {
  using namespace ffipkg;
  set(ffipkg_cells[result], (held *)new holder<std::exception_ptr>(*self_of<std::exception_ptr>(ffipkg_cells)));
}

// The number of a handle that C++ has let go of, or 0.
ffipkg_unit(released) {
  using namespace ffipkg;
  auto &all_released = this_js_thread->all_released;
  released *one = all_released.load();
  while (one && !all_released.compare_exchange_weak(one, one->next)) {}
  ffipkg_cells[result].a = one ? one->number : 0;
  delete one;
}

// The runtime's own function, given two type_info, casts between any two classes: no wrapper is needed for each pair.
ffipkg_unit(dynamic_cast) {
  using namespace ffipkg;
  using info = const abi::__class_type_info *;
  if (!(*self_of<info *>(ffipkg_cells))[-1]) throw std::logic_error("this object has no type information: it was compiled with -fno-rtti");
  const cell &types = ffipkg_cells[first];
  set(ffipkg_cells[result], abi::__dynamic_cast(self_of<void>(ffipkg_cells), (info)types.a, (info)types.b, -1));
}

#include "yard.hpp"

#pragma GCC diagnostic error "-Wreturn-local-addr"
#pragma GCC diagnostic ignored "-Wpedantic"
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"

// The destructor of yard::Tag
ffipkg_unit(21) {
  delete ffipkg::self_of<yard::Tag>(ffipkg_cells);
}

// yard::Tag
ffipkg_unit(19) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Tag>());
}

// yard::Tag
ffipkg_unit(20) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Tag>(ffipkg::reference<const yard::Tag &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// The destructor of yard::Part
ffipkg_unit(26) {
  delete ffipkg::self_of<yard::Part>(ffipkg_cells);
}

// The type of yard::Part
ffipkg_unit(27) {
  ffipkg::set(ffipkg_cells[ffipkg::result], &typeid(yard::Part));
}

// yard::Part
ffipkg_unit(22) {
  if (ffipkg_cells[ffipkg::detail].a == 0) ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Part>());
  else ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Part>(ffipkg::scalar<int>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::Part
ffipkg_unit(23) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Part>(ffipkg::reference<const yard::Part &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::Part::weigh
ffipkg_unit(24) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (ffipkg::self_of<const yard::Part>(ffipkg_cells)->weigh)());
}

// yard::Part::name
ffipkg_unit(25) {
  ffipkg::text<std::basic_string<char>>::put(ffipkg_cells[ffipkg::result], (ffipkg::self_of<const yard::Part>(ffipkg_cells)->name)());
}

// yard::Part::link
ffipkg_unit(28) {
  ffipkg::scalar<yard::Part *>::put(ffipkg_cells[ffipkg::result], ffipkg::self_of<yard::Part>(ffipkg_cells)->link);
}

// yard::Part::link
ffipkg_unit(29) {
  ffipkg::self_of<yard::Part>(ffipkg_cells)->link = ffipkg::scalar<yard::Part *>::get(ffipkg_cells[ffipkg::first + 0]);
}

// The subclass of yard::Part
struct ffipkg_subclass_30 final : yard::Part {
  ffipkg::peer ffipkg_peer;
  template <class... A> ffipkg_subclass_30(std::integral_constant<int, 31>, ffipkg::peer ffipkg_given, A &&...ffipkg_args);
  template <class... A> ffipkg_subclass_30(std::integral_constant<int, 32>, ffipkg::peer ffipkg_given, A &&...ffipkg_args);
  ffipkg::same<int> (weigh)() const override {
    if (!ffipkg_peer.answers(0)) return (this->::yard::Part::weigh)();
    return ffipkg::call_js<ffipkg::scalar<int>>(ffipkg_peer.js->number, 0, true);
  }
};
ffipkg_unit(30) {
  delete static_cast<ffipkg_subclass_30 *>(ffipkg::self_of<yard::Part>(ffipkg_cells));
}

// yard::Part
template <class... A> ffipkg_subclass_30::ffipkg_subclass_30(std::integral_constant<int, 31>, ffipkg::peer ffipkg_given, A &&...ffipkg_args)
    : ffipkg::same<yard::Part>(std::forward<A>(ffipkg_args)...), ffipkg_peer(ffipkg_given) {}
ffipkg_unit(31) {
  if (ffipkg_cells[ffipkg::detail].a == 0) ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Part *>(new ffipkg_subclass_30(std::integral_constant<int, 31>(), ffipkg::peer(ffipkg_cells))));
  else ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Part *>(new ffipkg_subclass_30(std::integral_constant<int, 31>(), ffipkg::peer(ffipkg_cells), ffipkg::scalar<int>::get(ffipkg_cells[ffipkg::first + 0]))));
}

// yard::Part
template <class... A> ffipkg_subclass_30::ffipkg_subclass_30(std::integral_constant<int, 32>, ffipkg::peer ffipkg_given, A &&...ffipkg_args)
    : ffipkg::same<yard::Part>(std::forward<A>(ffipkg_args)...), ffipkg_peer(ffipkg_given) {}
ffipkg_unit(32) {
  ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Part *>(new ffipkg_subclass_30(std::integral_constant<int, 32>(), ffipkg::peer(ffipkg_cells), ffipkg::reference<const yard::Part &>::get(ffipkg_cells[ffipkg::first + 0]))));
}

// yard::Wheel as yard::Tag
ffipkg_unit(35) {
  ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Tag *>(ffipkg::self_of<yard::Wheel>(ffipkg_cells)));
}

// yard::Wheel as yard::Part
ffipkg_unit(36) {
  ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Part *>(ffipkg::self_of<yard::Wheel>(ffipkg_cells)));
}

// The destructor of yard::Wheel
ffipkg_unit(37) {
  delete ffipkg::self_of<yard::Wheel>(ffipkg_cells);
}

// The type of yard::Wheel
ffipkg_unit(38) {
  ffipkg::set(ffipkg_cells[ffipkg::result], &typeid(yard::Wheel));
}

// yard::Wheel
ffipkg_unit(33) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Wheel>());
}

// yard::Wheel
ffipkg_unit(34) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Wheel>(ffipkg::reference<const yard::Wheel &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// The subclass of yard::Wheel
struct ffipkg_subclass_39 final : yard::Wheel {
  ffipkg::peer ffipkg_peer;
  template <class... A> ffipkg_subclass_39(std::integral_constant<int, 40>, ffipkg::peer ffipkg_given, A &&...ffipkg_args);
  template <class... A> ffipkg_subclass_39(std::integral_constant<int, 41>, ffipkg::peer ffipkg_given, A &&...ffipkg_args);
  ffipkg::same<int> (weigh)() const override {
    if (!ffipkg_peer.answers(0)) return (this->::yard::Part::weigh)();
    return ffipkg::call_js<ffipkg::scalar<int>>(ffipkg_peer.js->number, 0, true);
  }
};
ffipkg_unit(39) {
  delete static_cast<ffipkg_subclass_39 *>(ffipkg::self_of<yard::Wheel>(ffipkg_cells));
}

// yard::Wheel
template <class... A> ffipkg_subclass_39::ffipkg_subclass_39(std::integral_constant<int, 40>, ffipkg::peer ffipkg_given, A &&...ffipkg_args)
    : ffipkg::same<yard::Wheel>(std::forward<A>(ffipkg_args)...), ffipkg_peer(ffipkg_given) {}
ffipkg_unit(40) {
  ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Wheel *>(new ffipkg_subclass_39(std::integral_constant<int, 40>(), ffipkg::peer(ffipkg_cells))));
}

// yard::Wheel
template <class... A> ffipkg_subclass_39::ffipkg_subclass_39(std::integral_constant<int, 41>, ffipkg::peer ffipkg_given, A &&...ffipkg_args)
    : ffipkg::same<yard::Wheel>(std::forward<A>(ffipkg_args)...), ffipkg_peer(ffipkg_given) {}
ffipkg_unit(41) {
  ffipkg::set(ffipkg_cells[ffipkg::result], static_cast<yard::Wheel *>(new ffipkg_subclass_39(std::integral_constant<int, 41>(), ffipkg::peer(ffipkg_cells), ffipkg::reference<const yard::Wheel &>::get(ffipkg_cells[ffipkg::first + 0]))));
}

// The destructor of yard::Cart
ffipkg_unit(45) {
  delete ffipkg::self_of<yard::Cart>(ffipkg_cells);
}

// yard::Cart
ffipkg_unit(42) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Cart>());
}

// yard::Cart
ffipkg_unit(43) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Cart>(ffipkg::reference<const yard::Cart &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::Cart::part
ffipkg_unit(44) {
  ffipkg::reference<yard::Part &>::put(ffipkg_cells[ffipkg::result], (ffipkg::self_of<yard::Cart>(ffipkg_cells)->part)());
}

// yard::Cart::front
ffipkg_unit(47) {
  ffipkg::self_of<yard::Cart>(ffipkg_cells)->front = ffipkg::object<yard::Part>::get(ffipkg_cells[ffipkg::first + 0]);
}

// The destructor of yard::View
ffipkg_unit(50) {
  delete ffipkg::self_of<yard::View>(ffipkg_cells);
}

// yard::View
ffipkg_unit(48) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::View>(ffipkg::reference<const yard::Part &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::View
ffipkg_unit(49) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::View>(ffipkg::reference<const yard::View &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::View::seen
ffipkg_unit(51) {
  ffipkg::scalar<const yard::Part *>::put(ffipkg_cells[ffipkg::result], ffipkg::self_of<yard::View>(ffipkg_cells)->seen);
}

// yard::View::seen
ffipkg_unit(52) {
  ffipkg::self_of<yard::View>(ffipkg_cells)->seen = ffipkg::scalar<const yard::Part *>::get(ffipkg_cells[ffipkg::first + 0]);
}

// The destructor of yard::Label
ffipkg_unit(55) {
  delete ffipkg::self_of<yard::Label>(ffipkg_cells);
}

// yard::Label
ffipkg_unit(53) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Label>(ffipkg::lasting<const std::basic_string<char> &, ffipkg::text<std::basic_string<char>>>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::Label
ffipkg_unit(54) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Label>(ffipkg::reference<const yard::Label &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// The destructor of yard::Broken
ffipkg_unit(58) {
  delete ffipkg::self_of<yard::Broken>(ffipkg_cells);
}

// yard::Broken
ffipkg_unit(56) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Broken>(ffipkg::scalar<int>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::Broken
ffipkg_unit(57) {
  ffipkg::set(ffipkg_cells[ffipkg::result], new ffipkg::same<yard::Broken>(ffipkg::reference<const yard::Broken &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::alive
ffipkg_unit(1) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::alive)());
}

// yard::weigh
ffipkg_unit(2) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::weigh)(ffipkg::reference<const yard::Part &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::tag_of
ffipkg_unit(3) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::tag_of)(ffipkg::reference<const yard::Tag &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::grow
ffipkg_unit(4) {
  (::yard::grow)(ffipkg::reference<yard::Part &>::get(ffipkg_cells[ffipkg::first + 0]));
}

// yard::same
ffipkg_unit(5) {
  ffipkg::scalar<yard::Part *>::put(ffipkg_cells[ffipkg::result], (::yard::same)(ffipkg::scalar<yard::Part *>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::frozen
ffipkg_unit(6) {
  ffipkg::scalar<const yard::Part *>::put(ffipkg_cells[ffipkg::result], (::yard::frozen)(ffipkg::scalar<yard::Part *>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::spare
ffipkg_unit(7) {
  ffipkg::scalar<yard::Part *>::put(ffipkg_cells[ffipkg::result], (::yard::spare)());
}

// yard::during
ffipkg_unit(8) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::during)(ffipkg::reference<yard::Part &>::get(ffipkg_cells[ffipkg::first + 0]), ffipkg::function<std::function<void ()>, ffipkg::nothing>::get(ffipkg_cells[ffipkg::first + 1])));
}

// yard::wait_with
ffipkg_unit(9) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::wait_with)(ffipkg::reference<yard::Part &>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::gate_open
ffipkg_unit(10) {
  (::yard::gate_open)();
}

// yard::with_local
ffipkg_unit(11) {
  (::yard::with_local)(ffipkg::function<std::function<void (yard::Part &)>, ffipkg::nothing, ffipkg::reference<yard::Part &>>::get(ffipkg_cells[ffipkg::first + 0]));
}

// yard::take
ffipkg_unit(12) {
  (::yard::take)(ffipkg::unique<std::unique_ptr<yard::Part>>::get(ffipkg_cells[ffipkg::first + 0]));
}

// yard::hold
ffipkg_unit(13) {
  (::yard::hold)(ffipkg::shared<std::shared_ptr<yard::Part>>::get(ffipkg_cells[ffipkg::first + 0]));
}

// yard::make_shared
ffipkg_unit(14) {
  ffipkg::shared<std::shared_ptr<yard::Part>>::put(ffipkg_cells[ffipkg::result], (::yard::make_shared)(ffipkg::scalar<int>::get(ffipkg_cells[ffipkg::first + 0])));
}

// yard::weigh_held
ffipkg_unit(15) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::weigh_held)());
}

// yard::drop
ffipkg_unit(16) {
  (::yard::drop)();
}

// yard::fail
ffipkg_unit(17) {
  (::yard::fail)(ffipkg::scalar<int>::get(ffipkg_cells[ffipkg::first + 0]));
}

// yard::swap_errno
ffipkg_unit(18) {
  ffipkg::scalar<int>::put(ffipkg_cells[ffipkg::result], (::yard::swap_errno)(ffipkg::scalar<int>::get(ffipkg_cells[ffipkg::first + 0])));
}
