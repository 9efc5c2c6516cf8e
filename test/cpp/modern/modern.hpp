// C++20 with each type of the standard library that has a JavaScript value. `expected` joins it under C++23.
#pragma once

#include <atomic>
#include <bitset>
#include <chrono>
#include <compare>
#include <complex>
#include <filesystem>
#include <functional>
#include <future>
#include <istream>
#include <map>
#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <sstream>
#include <string>
#include <system_error>
#include <thread>
#include <variant>
#include <vector>
#include <version>
#ifdef __cpp_lib_expected
#include <expected>
#endif

namespace modern {
using namespace std::chrono;

namespace detail {
inline std::atomic<int> constructed, destroyed;
}
inline int constructed() { return detail::constructed; }
inline int destroyed() { return detail::destroyed; }

struct Token {
  int id;
  explicit Token(int id = 0) : id(id) { detail::constructed++; }
  Token(const Token &other) : Token(other.id) {}
  Token &operator=(const Token &) = default;
  ~Token() { detail::destroyed++; }
};

// span
struct Point { double x, y; };
inline double sum(std::span<const double> values) { double all = 0; for (double each : values) all += each; return all; }
inline void twice(std::span<int> values) { for (int &each : values) each *= 2; }
inline float last_of_three(std::span<const float, 3> values) { return values[2]; }
inline std::span<std::byte> tail(std::span<std::byte> bytes) { return bytes.subspan(1); }
inline std::span<const long long> front(const std::vector<long long> &values) { return {values.data(), 2}; }
inline void swap_axes(std::span<Point> points) { for (Point &each : points) std::swap(each.x, each.y); }
inline void shout(std::span<std::string> words) { for (auto &each : words) each += "!"; }
inline void renumber(std::span<Token> tokens) { for (Token &each : tokens) each.id += 10; }
inline int total(std::span<const Token> tokens) { int all = 0; for (auto &each : tokens) all += each.id; return all; }
struct Samples {
  std::span<const short> window;
  std::span<float> data() { return values; }
  std::span<Token> tokens() { return owned; }
  std::span<const Point> corners() const { return points; }
  std::span<const std::string> names() const { return labels; }
  float at(int index) const { return values[index]; }
  int first_in_window() const { return window[0]; }
  void fill(std::function<void(std::span<float>)> filler) { filler(values); }
private:
  std::vector<float> values{1, 2, 3};
  std::vector<Token> owned{Token(1), Token(2)};
  std::vector<std::string> labels{"a", "b"};
  Point points[2]{{1, 2}, {3, 4}};
};

// variant
using Value = std::variant<std::monostate, bool, int, double, std::string, Token, std::vector<int>>;
inline int index_of(const Value &value) { return value.index(); }
inline Value echo(Value value) { return value; }
inline void next(std::variant<int, std::string> &value) { if (value.index() == 0) value = "next"; else value = 7; }
inline std::vector<std::variant<int, std::unique_ptr<Token>>> mixed() {
  std::vector<std::variant<int, std::unique_ptr<Token>>> all;
  all.emplace_back(1), all.emplace_back(std::make_unique<Token>(2));
  return all;
}

#ifdef __cpp_lib_expected
inline std::expected<Token, std::string> parse(int id) { if (id < 0) return std::unexpected("negative"); return Token(id); }
inline std::expected<void, std::error_code> check(int code) {
  if (code) return std::unexpected(std::error_code(code, std::generic_category()));
  return {};
}
inline std::expected<int, Token> refuse() { return std::unexpected(Token(9)); }
inline std::vector<std::expected<int, int>> outcomes() { return {1, std::unexpected(2)}; }
inline std::string ask(std::function<std::expected<int, std::string>(std::expected<int, int>)> fn) {
  auto answer = fn(std::unexpected(5));
  return answer ? std::to_string(*answer) : "error: " + answer.error();
}
#endif

// chrono
inline long long in_nanoseconds(nanoseconds time) { return time.count(); }
inline long long in_seconds(seconds time) { return time.count(); }
inline duration<double> half(duration<double> time) { return time / 2; }
inline duration<int, std::ratio<1, 60>> frames(duration<int, std::ratio<1, 60>> time) { return time + decltype(time)(1); }
inline nanoseconds forever() { return nanoseconds::max(); }
inline bool is_forever(nanoseconds time) { return time == nanoseconds::max(); }
inline system_clock::time_point later(system_clock::time_point time, microseconds by) { return time + by; }
inline sys_days day_of(sys_days time) { return time; }
inline sys_seconds end_of_time() { return sys_seconds::max(); }
inline steady_clock::time_point steady(steady_clock::time_point time) { return time + 1s; }

// text
inline std::filesystem::path beside(const std::filesystem::path &file, const char *name) { return file.parent_path() / name; }
inline std::tuple<std::u8string, std::u16string, std::u32string, std::wstring>
all_text(std::u8string_view a, const char16_t *b, const char32_t *c, const std::wstring &d) { return {std::u8string(a), b, c, d}; }
inline int units(const char8_t *text) { return std::u8string_view(text).size(); }
inline const char8_t *greeting() { return u8"grüß"; }
struct Label {
  std::string how;
  Label(const char *) : how("narrow") {}
  Label(const std::u16string &) : how("wide") {}
  void set(const std::string &) { how = "narrow"; }
  void set(const std::u8string &) { how = "utf-8"; }
  void add(const char *, int) { how = "narrow"; }
  void add(const wchar_t *, int) { how = "wide"; }
};
inline std::string how_made(const Label &label) { return label.how; }
struct Caption {
  enum Encoding { Latin1, Utf16, Utf8 } encoding;
  Caption(const std::string &, Encoding encoding = Latin1) : encoding(encoding) {}
  Caption(const wchar_t *, Encoding encoding = Utf16) : encoding(encoding) {}
  int compare(const wchar_t *) const { return Utf16; }
  int compare(const Caption &other) const { return other.encoding; }
};
inline int encoding_of(Caption caption) { return caption.encoding; }

// complex, bitset, error_code, <=>
inline std::complex<double> times(std::complex<double> a, const std::complex<float> &b) { return a * std::complex<double>(b); }
inline std::bitset<100> flipped(std::bitset<100> bits) { return ~bits; }
namespace detail {
struct Category : std::error_category {
  const char *name() const noexcept override { return "modern"; }
  std::string message(int value) const override { return "fault " + std::to_string(value); }
};
inline Category category;
}
inline void fail(int value, std::error_code &code) { code = {value, detail::category}; }
inline bool is_own(std::error_code code) { return code.category() == detail::category; }
inline std::error_condition condition_of(std::error_code code) { return code.default_error_condition(); }
struct Version {
  int major = 0, minor = 0;
  auto operator<=>(const Version &) const = default;
};
struct Weight {
  double grams;
  friend auto operator<=>(const Weight &, const Weight &) = default;
};
inline std::partial_ordering order(double a, double b) { return a <=> b; }
inline bool is_less(std::function<std::weak_ordering(int, int)> compare) { return compare(1, 5) < 0; }

struct Settings {
  milliseconds timeout{250};
  std::optional<system_clock::time_point> since;
  std::filesystem::path home;
  std::bitset<4> flags;
  std::complex<double> gain;
  std::error_code status;
  std::optional<std::variant<int, float, Token>> choice;
  std::multimap<std::string, seconds> delays;
  int chosen() const { return choice->index(); }
};
inline long long timeout_of(const Settings &settings) { return settings.timeout.count(); }

// Overloads that a plainer type wins, whichever comes first.
inline int pick(seconds) { return 1; }
inline int pick(const std::filesystem::path &) { return 2; }
inline int pick(std::istream &) { return 3; }
inline int pick(std::span<const int>) { return 4; }
inline const char *pick(double) { return "number"; }
inline const char *pick(const Label &) { return "label"; }
inline const char *pick(const std::vector<int> &) { return "vector"; }

// weak_ptr, and the owner of what `new` makes
struct Listener {
  Token token;
  virtual ~Listener() = default;
  virtual int hear() { return 1; }
};
struct Bell {
  std::weak_ptr<Listener> listener;
  void subscribe(const std::shared_ptr<Listener> &given) { listener = given; }
  int ring() { auto locked = listener.lock(); return locked ? locked->hear() : 0; }
  void hold() { held = listener.lock(); }
  void let_go() { held.reset(); }
private:
  std::shared_ptr<Listener> held;
};
struct Session : Listener, std::enable_shared_from_this<Session> {
  void join(Bell &bell) { bell.subscribe(shared_from_this()), bell.hold(); }
};
struct LongSession : Session {};
inline bool same_owner(std::shared_ptr<Listener> a, std::weak_ptr<Listener> b) { return !a.owner_before(b) && !b.owner_before(a); }
inline void consume(std::unique_ptr<Listener>) {}

// future
inline std::future<Token> make_later(const std::string &id) {
  return std::async(std::launch::async, [&id] { std::this_thread::sleep_for(20ms); return Token(std::stoi(id)); });
}
inline std::future<int> no_state() { return {}; }
struct Gate {
  std::shared_future<void> opened() { return shared; }
  void open() { promise.set_value(); }
private:
  Token token;
  std::promise<void> promise;
  std::shared_future<void> shared = promise.get_future().share();
};
inline int wait_for(std::future<int> value) { return value.get(); }

// streams
inline std::vector<std::string> words(std::istream &in) {
  std::vector<std::string> all;
  for (std::string word; in >> word;) all.push_back(word);
  return all;
}
inline long size_of(std::istream *in) { return in ? (long)in->seekg(0, std::ios::end).tellg() : -1; }
inline std::istream &operator>>(std::istream &in, Token &token) { return in >> token.id; }
inline std::ostream &operator<<(std::ostream &out, const Token &token) { return out << '#' << token.id; }
inline long count_to(std::ostream &out, int last, bool throws = false) {
  for (int number = 1; number <= last; number++) out << number << '\n';
  if (throws) throw std::runtime_error("stopped");
  return out.tellp();
}
struct Reader {
  explicit Reader(std::istream &in) : in(in) {}
  int next() { int value = -1; in >> value; return value; }
private:
  std::istream &in;
  Token token;
};
struct Log {
  std::ostream *out = nullptr;
  void redirect(std::ostream &to) { out = &to; }
  void write(const char *text) { *out << text; }
private:
  Token token;
};

// Each of them through an override.
struct Plugin {
  virtual ~Plugin() = default;
  virtual std::ostream &print(std::ostream &out) const { return out << "base"; }
  virtual int read(std::istream &) { return 0; }
  virtual Value convert(std::span<const int>, std::complex<double>, std::bitset<8>, const std::filesystem::path &) { return {}; }
  virtual seconds delay(system_clock::time_point, const std::error_code &) { return 0s; }
  virtual std::future<std::string> fetch() = 0;
};
inline std::string printed(const Plugin &plugin) { std::ostringstream out; plugin.print(out) << '.'; return out.str(); }
inline int feed(Plugin &plugin) { std::istringstream in("skip rest"); in.ignore(5); return plugin.read(in); }
inline Value converted(Plugin &plugin) { const int values[] = {1, 2}; return plugin.convert(values, {3, 4}, 5, "/six"); }
inline long long delayed(Plugin &plugin) { return plugin.delay(sys_days(2020y / 1 / 2), make_error_code(std::errc::timed_out)).count(); }
inline std::future<std::string> fetched(Plugin &plugin) { return plugin.fetch(); }

// ranges
struct Shelf { std::vector<Token> tokens{Token(1), Token(2)}; };
inline Token *begin(const Shelf &shelf) { return const_cast<Token *>(shelf.tokens.data()); }
inline Token *end(const Shelf &shelf) { return begin(shelf) + shelf.tokens.size(); }
struct Trio { int values[3]; };
inline const int *begin(const Trio &trio) { return trio.values; }
inline const int *end(const Trio &trio) { return trio.values + 3; }
template <class T> struct Twice { T both[2] = {T(4), T(5)}; };
template <class T> T *begin(Twice<T> &twice) { return twice.both; }
template <class T> T *end(Twice<T> &twice) { return twice.both + 2; }
inline Twice<double> twice_double() { return {}; }
struct Countdown {
  int left = 3;
  struct Step {
    int *left;
    int operator*() const { return *left; }
    void operator++() { --*left; }
    bool operator==(std::default_sentinel_t) const { return *left == 0; }
  };
  Step begin() { return {&left}; }
  std::default_sentinel_t end() const { return {}; }
};
#ifdef __cpp_lib_ranges
inline auto naturals() { return std::views::iota(0); }
struct Library {
  auto above(int least) const { return tokens | std::views::filter([least](auto &each) { return each.id > least; }); }
private:
  std::vector<Token> tokens{Token(1), Token(2), Token(3)};
};
#endif

// What the recipe's `classes` names.
enum class Level { low, high };
struct Colour { unsigned char red, green; };
using Blob = std::vector<unsigned char>;
inline std::thread::id this_thread() { return std::this_thread::get_id(); }
inline Blob reversed(const Blob &bytes) { return {bytes.rbegin(), bytes.rend()}; }
inline std::vector<Level> raised(Level level, Colour &colour) { colour.green++; return {level, Level::high}; }

template <class T> class Box {
  T *object;
public:
  explicit Box(T *object = nullptr) : object(object) {}
  Box(Box &&other) : object(other.release()) {}
  ~Box() { delete object; }
  T *get() const { return object; }
  T *release() { T *was = object; object = nullptr; return was; }
};
template <class T> struct Handle {
  std::shared_ptr<T> inner;
  Handle() = default;
  template <class D> Handle(T *object, D deleter) : inner(object, deleter) {}
  T *raw() const { return inner.get(); }
};
template <class T> class Ref {
  T *object;
public:
  Ref(T *object = nullptr) : object(object) { if (object) object->references++; }
  Ref(const Ref &other) : Ref(other.object) {}
  Ref &operator=(Ref other) { std::swap(object, other.object); return *this; }
  ~Ref() { if (object && --object->references == 0) delete object; }
  T *get() const { return object; }
};
struct Node {
  int references = 0;
  Ref<Node> next;
  virtual ~Node() = default;
private:
  Token token;
};
struct Leaf : Node {};
inline Box<Token> boxed(Box<Token> token) { token.get()->id++; return token; }
inline Handle<Token> handle(int id) { return {new Token(id), std::default_delete<Token>()}; }
inline long handle_count(const Handle<Token> &handle) { return handle.inner.use_count(); }
inline Ref<Node> make_node() { return new Node; }
inline Node node_by_value() { return {}; }
} // namespace modern
