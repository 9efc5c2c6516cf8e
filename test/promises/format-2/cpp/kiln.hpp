#include <string>
#include <vector>

namespace kiln {
enum class Heat { Low = 1, High = 2 };
inline const char *which(Heat) { return "heat"; }
inline const char *which(int) { return "int"; }
inline std::vector<int> steps() { return {1, 2}; }
inline void label(std::string &text) { text = "clay"; }
struct Ware {
  virtual ~Ware() = default;
};
struct Pot : Ware {
  Heat heat = Heat::High;
  std::vector<std::string> glazes;
  int size = 0;
  int &operator[](int) { return size; }
  Ware *self() { return this; }
};
} // namespace kiln
