#include <vector>

// The method does what `add` in bench-subject does.
class Counter {
public:
  int add(int a, int b) { return a + b + bias; }

private:
  int bias = 0;
};

class Signal {
public:
  explicit Signal(int count) {
    for (int i = 0; i < count; i++) values.push_back(i / 4.0f);
  }
  std::vector<float> samples() const { return values; }

private:
  std::vector<float> values;
};

struct Slice {
  const char *data;
  Slice(const char *text) : data(text) {}
};

inline int initial(const Slice &slice) { return slice.data[0]; }
