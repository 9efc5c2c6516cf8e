// SDSL's range minimum indexes, timed on the files that the rangemin suite writes.
//
//   sdsl-rmq build VALUES          builds the succinct index
//   sdsl-rmq query VALUES RANGES   asks the sparse table for each (lo, hi) pair
//
// Both files hold native 32-bit integers. Prints one line of JSON.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <string>
#include <vector>

#include <sdsl/rmq_support.hpp>

using Integers = std::vector<int32_t>;

static Integers read_integers(const char *path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  file.exceptions(std::ios::failbit);
  Integers integers(file.tellg() / sizeof(int32_t));
  file.seekg(0).read(reinterpret_cast<char *>(integers.data()), integers.size() * sizeof(int32_t));
  return integers;
}

// Reports the least CPU time of a few runs, so that a fresh process's cold caches do not count against SDSL.
template <class Work> static void report(size_t items, Work work) {
  double best = 1e18;
  uint32_t result = 0;
  for (int run = 0; run < 2; run++) {
    const std::clock_t start = std::clock();
    result = work();
    best = std::min(best, (std::clock() - start) * 1e9 / CLOCKS_PER_SEC);
  }
  std::printf("{\"value\": %f, \"unit\": \"ns\", \"result\": %u}\n", best / items, result);
}

int main(int argc, char **argv) {
  const std::string mode = argc > 1 ? argv[1] : "";
  if (mode == "build" && argc == 3) {
    const Integers values = read_integers(argv[2]);
    report(values.size(), [&] { return sdsl::rmq_succinct_sct<>(&values)(0, values.size() - 1); });
  } else if (mode == "query" && argc == 4) {
    const Integers values = read_integers(argv[2]), ranges = read_integers(argv[3]);
    const sdsl::rmq_support_sparse_table<Integers> table(&values);
    report(ranges.size() / 2, [&] {
      uint32_t sum = 0;
      for (size_t i = 0; i < ranges.size(); i += 2) sum += table(ranges[i], ranges[i + 1]);
      return sum;
    });
  } else {
    std::fputs("Usage: sdsl-rmq build VALUES | sdsl-rmq query VALUES RANGES\n", stderr);
    return 2;
  }
}
