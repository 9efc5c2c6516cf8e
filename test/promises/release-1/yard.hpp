#include <functional>
#include <memory>
#include <string>

namespace yard {
struct Tag { int tag = 5; };
struct Part {
  int size;
  Part *link = nullptr;
  explicit Part(int size = 1);
  Part(const Part &other);
  virtual ~Part();
  virtual int weigh() const;
  std::string name() const;
};
struct Wheel : Tag, Part { Wheel(); int spokes = 8; };
struct Cart { Part front{2}; Part &part(); };
struct View { const Part *seen; explicit View(const Part &part); };
struct Label { const char *text; explicit Label(const std::string &text) : text(text.c_str()) {} };
struct Broken { int code; explicit Broken(int code) : code(code) {} };

int alive();
int weigh(const Part &part);
int tag_of(const Tag &tag);
void grow(Part &part);
Part *same(Part *part);
const Part *frozen(Part *part);
Part *spare();
/** Calls back, and then says how many parts there are. */
int during(Part &part, std::function<void()> work);
int wait_with(Part &part);
void gate_open();
void with_local(std::function<void(Part &)> work);
void take(std::unique_ptr<Part> part);
void hold(std::shared_ptr<Part> part);
std::shared_ptr<Part> make_shared(int size);
int weigh_held();
void drop();
void fail(int code);
int swap_errno(int value);
}
