// Asks a compiler what it has against the fixed C and C++ that go into gateways.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { lasting, ROOT, run } from '../support/harness.js';

const NATIVE = join(ROOT, 'tools/ffipkg/native/gateway');
export const FILES = readdirSync(NATIVE, { recursive: true }).filter((file) => file.includes('.'));

/** These are for types that C++14 lacks. */
const MODERN = /\b(?:span|variant|expected|ordering)\./;
const includes = (files) => files.map((file) => `#include "${file}"\n`).join('');

/** A template gets most of its warnings only once it is used, so this uses each. */
export const USES = `${includes(FILES.filter((file) => !MODERN.test(file)))}
#include <array>
#include <bitset>
#include <chrono>
#include <complex>
#include <functional>
#include <map>
#include <vector>
using namespace ffipkg;
using number = scalar<int>;
using string = text<std::string>;
using table = std::map<int, std::string>;
struct point { int x, y; };
struct bag { point *begin(); point *end(); };
int sum(int, ...);
struct pointer_access {
  template <class P> static point *address(const P &value) { return value.get(); }
  template <class P> static P make(point *value) { return P(value); }
};
class safe { protected: int code; };
template <> template <> void ffipkg_inside<safe>::ffipkg_run<1>(slot *all) { all->a = self_of<ffipkg_inside>(all)->code; }

template <class C> void both(slot &one) { C::put(one, C::get(one)); }
template <class C> void written(slot &one) {
  auto &&value = C::get(one);
  C::reply(one);
  C::put(one, value);
  C::receive(one, value);
}

ffipkg_unit(1) {
  slot &one = ffipkg_slots[first];
  both<number>(one), both<copied<point>>(one), both<reference<point &>>(one), both<arguments>(one);
  both<temporary<const std::string &, string>>(one), both<lasting<const std::string &, string>>(one);
  both<object<point>>(one), both<moved_object<point>>(one), both<unique<std::unique_ptr<point>>>(one);
  both<lent<std::unique_ptr<point>>>(one), both<shared<std::shared_ptr<point>>>(one);
  both<packed<std::vector<int>>>(one), both<array<std::array<int, 2>, number>>(one);
  both<sequence<table, tuple<entry<table>, number, string>>>(one), both<list<std::initializer_list<int>, number>>(one);
  both<nullable<const std::string *, string>>(one), both<function<std::function<void()>, nothing>>(one);
  both<function<std::function<int(std::string &)>, number, out_reference<string>>>(one);
  written<out<string>>(one), written<pointers<point *>>(one), written<pointer_reference<point *>>(one);
  out<string>::show(one);
  array_parameter<string, 2>::get(one), array_parameter<string, 2>::reply(one);
  step<reference<point &>, bag, point>(ffipkg_slots);
  both<weak<std::weak_ptr<point>>>(one), both<bitset<std::bitset<3>>>(one), both<error_code<std::error_code>>(one);
  both<complex_number<std::complex<float>>>(one), both<time_point<std::chrono::system_clock::time_point>>(one);
  range<number>::put(one, std::vector<int>());
  both<istream<std::istream &>>(one), both<istream<std::istream *>>(one);
  both<library_shared<std::shared_ptr<point>, point, pointer_access>>(one);
  intrusive<std::shared_ptr<point>, point, pointer_access>::adopt<point>(ffipkg_slots);
  one.a = sum(peer(ffipkg_slots).answers(0), ffipkg_extras(one));
}

#if __cplusplus >= 202002L
${includes(FILES.filter((file) => MODERN.test(file)))}
#include <filesystem>
#include <span>
ffipkg_unit(2) {
  slot &one = ffipkg_slots[first];
  both<span<std::span<int, 2>>>(one), written<copied_span<std::span<std::string>, string>>(one);
  both<variant<std::variant<std::monostate, int>, monostate<std::monostate>, number>>(one);
  both<path<std::filesystem::path>>(one), both<ordering<std::partial_ordering>>(one);
  both<future<std::future<int>, int, number>>(one), both<future<std::shared_future<void>, void, nothing>>(one);
}
#endif
`;

export const USES_OF_PROBE = `#include "../verify/probe.hpp"
void ask() {
  ffipkg::text("a");
  ffipkg::written<int>([](int &one) -> long double { return one = ffipkg::sample<int>(); });
}
`;

export const USES_IN_C = `#include "prelude.h"
#include "thunks.h"
static void (*take_targets[ffipkg_thunk_count])(void **);
#define take_define(n) static void take_##n(void) { take_targets[n](0); }
#define take_list(n) (void *)take_##n,
ffipkg_thunk_pool(take)
`;

/** The status and the messages of a compiler for a source. */
export function verdict(compiler, name, source, ...flags) {
  const args = ['-Wall', '-Wextra', '-I', NATIVE, ...flags, '-c', name];
  const { status, stderr } = run(lasting({ [name]: source }), compiler, args);
  return [status, stderr];
}
