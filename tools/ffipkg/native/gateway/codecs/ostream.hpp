// std::ostream. A slot has the stream's address, and then what holds the stream if JavaScript had it made.
#pragma once

#include "../call-js.hpp"
#include "scalar.hpp"
#include "text.hpp"

#include <ostream>

namespace ffipkg {

// Hands what is written to a JavaScript function. It gathers chunks only during the call that it was made for, since
// nothing would flush it after a later one.
struct js_buffer : std::streambuf {
  enum : std::size_t { chunk = 1 << 16 };
  const shared_handle js;
  // A thread of the library's own may write while JavaScript ends the gathering.
  std::atomic<bool> is_locked{false};
  bool gathers = true;
  std::string pending;
  std::streamoff position = 0;

  explicit js_buffer(word number) : js(open_handle(number)) {}
  bool add(const char *bytes, std::size_t size, bool flushes, bool is_last = false) {
    std::string due;
    while (is_locked.exchange(true)) {}
    pending.append(bytes, size);
    position += size;
    gathers &= !is_last;
    if (flushes || !gathers || pending.size() >= chunk) due.swap(pending);
    is_locked = false;
    // A stream would swallow an exception, so JavaScript reports its own, and the stream only goes bad.
    return due.empty() || call_js<scalar<bool>, text<std::string>>(js->number, 0, false, std::move(due));
  }
  std::streamsize xsputn(const char *bytes, std::streamsize size) override {
    return add(bytes, size, false) ? size : 0;
  }
  int overflow(int code) override {
    const char byte = (char)code;
    return add(&byte, code != traits_type::eof(), false) ? 0 : traits_type::eof();
  }
  int sync() override { return add("", 0, true) ? 0 : -1; }
  pos_type seekoff(off_type distance, std::ios::seekdir from, std::ios::openmode) override {
    return distance == 0 && from == std::ios::cur ? position : -1;
  }
};

struct js_stream {
  js_buffer buffer;
  std::ostream stream{&buffer};
  explicit js_stream(word number) : buffer(number) {}
};

} // namespace ffipkg

// Fills the slot at `self` with a stream to the function that has this handle.
ffipkg_unit(open_ostream) {
  using namespace ffipkg;
  auto *made = new holder<js_stream>(ffipkg_slots[first].a);
  set(*self_of<slot>(ffipkg_slots), &made->value.stream, (word)(held *)made);
}

ffipkg_unit(flush_ostream) {
  using namespace ffipkg;
  static_cast<holder<js_stream> *>(self_of<held>(ffipkg_slots))->value.buffer.add("", 0, true, true);
}

// Writes to any stream, and says whether that is still good.
ffipkg_unit(write_ostream) {
  using namespace ffipkg;
  const slot &bytes = ffipkg_slots[first];
  ffipkg_slots[result].a = !self_of<std::ostream>(ffipkg_slots)->write((const char *)bytes.a, bytes.b).fail();
}
