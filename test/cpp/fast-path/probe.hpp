#include <cerrno>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace probe {
inline int boxes;
inline void (*listener)();
inline void listen(void (*given)()) { listener = given; }
inline int alive() { return boxes; }
inline int notify() { listener(); return boxes; }
// Every probe goes through this, so that errno shows what C++ found there.
template <class T> T mark(T value) { errno += 100; return value; }

struct Box {
  int value;
  explicit Box(int value) : value(value) { boxes++; }
  Box(const Box &other) : Box(other.value) {}
  virtual ~Box() { boxes--; }
  int get() const { return mark(value); }
  int add(int amount = 1) { return mark(value += amount % 100); }
  int twin() { return mark(1); }
  int twin() const { return mark(2); }
  virtual int weigh(short scale) const { return mark(value * scale); }
  int merge(const Box &other) { return mark(value += other.value); }
  Box *self() { return mark(this); }
  const Box &view() const { return *mark(this); }
  Box copy() const { return *mark(this); }
  int swap_errno(int next) { return std::exchange(errno, next); }
  int nested(int &count) { return count-- > 0 ? notify() : 1; }
  int nested(int &) const { return 2; }
  int visit() { return notify(); }
  int visit_with(Box &) { return notify(); }
};
struct Padding { long pad = 0; virtual ~Padding() {} };
struct Crate : Padding, Box { Crate() : Box(20) {} };
struct Shelf { Box box{30}; };
enum class Mode { off, on };

// Each of these converts, and is counted among the boxes.
struct Slice : private Box {
  const char *data;
  Slice(const char *text) : Box(mark(1)), data(text ? text : "null") {}
  Slice(const std::string &text) : Box(mark(2)), data(text.c_str()) {}
};
struct Weight : private Box {
  Weight(int grams) : Box(mark(grams)) { if (grams < 0) throw std::domain_error("weightless"); }
  Weight(double) : Box(mark(-2)) {}
  int grams() const { return value; }
};
struct Lens : private Box {
  const Box *seen;
  Lens(const Box &box) : Box(mark(3)), seen(&box) {}
};
struct Sink : private Box {
  int *one = nullptr;
  std::vector<int> *all = nullptr;
  Sink(int &to) : Box(mark(4)), one(&to) {}
  Sink(std::vector<int> &to) : Box(mark(5)), all(&to) {}
};
struct Noisy { Noisy(int) { notify(); } };
struct Size { short width = 1, height = 2; };

inline int byte(unsigned char x) { return mark(x); }
inline long long wide(long long x, unsigned y) { return mark(x ^ y); }
inline double real(float x, double y) { return mark(x + y); }
inline double extended(long double x) { return mark(x * 2); }
inline __int128 huge(__int128 x) { return mark(x + 1); }
inline bool flip(bool x) { return mark(!x); }
inline Mode mode(Mode x) { return mark(x); }
inline const char *tail(const char *text) { return mark(text && *text ? text + 1 : text); }
inline std::string join(const std::string &one, std::string_view other) { return mark(one + std::string(other)); }
inline int kind(int) { return mark(1); }
inline int kind(double) { return mark(2); }
inline int kind(const char *) { return mark(3); }
inline int kind(const Box &) { return mark(4); }
inline int peek(const Box *box, int extra = 5) { return mark(box ? box->value + extra % 100 : -1); }
inline void bump(Box &box) { mark(box.value++); }
inline int by_value(Box box) { return mark(++box.value); }
inline int out(int &value) { return mark(value ^= 1); }
inline Box *pick(Box *one, Box *other) { return mark(other ? other : one); }
inline Box make(short value) { return Box(mark(value)); }
inline std::vector<float> doubled(std::vector<float> all) { for (float &x : all) x *= 2; return mark(all); }
inline std::vector<long> widened(const std::vector<int> &all) { return mark(std::vector<long>(all.begin(), all.end())); }
inline int checked(int x) { if (mark(x) < 0) throw std::out_of_range("negative"); return x; }

inline std::string both(const Slice &one, Slice other) { return mark(std::string(one.data) + other.data + std::to_string(boxes)); }
inline const char *data_of(const Slice &slice) { return mark(slice.data); }
inline int total(const Weight &one, short times, Weight &&other) { return mark(one.grams() % 100 * times + other.grams() % 100); }
inline const Box &through(const Lens &lens) { return *mark(lens.seen); }
inline void fill(const Sink &sink, short value) { if (sink.one) *sink.one = mark(value); else sink.all->push_back(value); }
inline int area(const Size &size, const Size *other) { return mark(size.width * size.height + (other ? other->width : 0)); }

inline int swap_errno(int next) { return std::exchange(errno, next); }
inline void fail_with(int next) { errno = next; throw 0; }
inline int visit(Box &) { return notify(); }
inline int visit_pointer(const Box *) { return notify(); }
inline int visit_both(Box &, Box &) { return notify(); }
inline int visit_and_throw(Box &) { throw notify(); }
inline int visit_text(const char *) { return notify(); }
inline int visit_slice(const Slice &) { return notify(); }
inline int visit_size(const Size &) { return notify(); }
inline int visit_lens(const Lens &) { return notify(); }
inline int after_noise(Box &, const Noisy &) { return boxes; }
inline int visit_number(int) { return notify(); }
}
