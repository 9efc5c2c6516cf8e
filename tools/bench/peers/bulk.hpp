#include <cstddef>
#include <vector>

class Image {
public:
  explicit Image(std::size_t size) : pixels(size, 1) {}
  void resize(std::size_t size) { pixels.resize(size, 1); }

private:
  std::vector<char> pixels;
};
