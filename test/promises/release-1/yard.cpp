#include "yard.hpp"
#include <atomic>
#include <cerrno>
#include <unistd.h>
#include <utility>

namespace yard {
static int parts;
static std::atomic<bool> is_open;
static std::shared_ptr<Part> held;

Part::Part(int size) : size(size) { parts++; }
Part::Part(const Part &other) : size(other.size) { parts++; }
Part::~Part() { parts--; }
int Part::weigh() const { return size; }
std::string Part::name() const { return "part"; }
Wheel::Wheel() : Part(4) {}
Part &Cart::part() { return front; }
View::View(const Part &part) : seen(&part) {}

int alive() { return parts; }
int weigh(const Part &part) { return part.weigh(); }
int tag_of(const Tag &tag) { return tag.tag; }
void grow(Part &part) { part.size++; }
Part *same(Part *part) { return part; }
const Part *frozen(Part *part) { return part; }
Part *spare() { return new Part(6); }
int during(Part &, std::function<void()> work) { work(); return parts; }
int wait_with(Part &) { while (!is_open.exchange(false)) usleep(200); return parts; }
void gate_open() { is_open = true; }
void with_local(std::function<void(Part &)> work) { Part local(9); work(local); }
void take(std::unique_ptr<Part> part) { held = std::move(part); }
void hold(std::shared_ptr<Part> part) { held = part; }
std::shared_ptr<Part> make_shared(int size) { return std::make_shared<Part>(size); }
int weigh_held() { return held->weigh(); }
void drop() { held.reset(); }
void fail(int code) { throw Broken{code}; }
int swap_errno(int value) { return std::exchange(errno, value); }
}
