// std::istream. A slot has the stream's address, and then what holds the stream if JavaScript had it made.
#pragma once

#include "scalar.hpp"
#include "text.hpp"

#include <iterator>
#include <sstream>

namespace ffipkg {

// P is a pointer or a reference. A callback gets all that is left to read.
template <class P> struct istream : std::conditional<std::is_pointer<P>::value, scalar<P>, reference<P>>::type {
  static void put(slot &to, std::istream &stream) {
    using each = std::istreambuf_iterator<char>;
    text<std::string>::put(to, std::string(each(stream), each()));
  }
  static void put(slot &to, std::istream *stream) {
    if (stream) put(to, *stream);
    else to = {};
  }
};

// Of a result, JavaScript gets only what `if (stream)` would tell.
struct istream_state : codec {
  using type = std::istream &;
  static void put(slot &to, const std::istream &stream) { scalar<bool>::put(to, !stream.fail()); }
};

} // namespace ffipkg

// Fills the slot at `self` with a stream over a copy of some bytes.
ffipkg_unit(open_istream) {
  using namespace ffipkg;
  auto *made = new holder<std::istringstream>(text<std::string>::get(ffipkg_slots[first]));
  set(*self_of<slot>(ffipkg_slots), (std::istream *)&made->value, (word)(held *)made);
}
