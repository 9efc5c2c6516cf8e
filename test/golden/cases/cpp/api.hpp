#include <string>
#include <vector>

namespace paint {
enum Style { Bold = 1 };
class Row {
public:
  std::vector<std::string> tags;
  int size;
  int &operator[](int) { return size; }
  Row operator+(Style) const { return *this; }
  void title(std::string &text) const { text = "row"; }
  std::vector<float> widths() const { return {1}; }
};
} // namespace paint
