#include <shapes/shapes.hpp>
#include <shapes/shapes_c.h>

double shapes_sum(const double *first, const double *last);

namespace shapes {

Polygon::Polygon(const std::vector<double> &sides) : sides_(sides) {
  if (sides.size() < 3) throw std::invalid_argument("only " + std::to_string(sides.size()) + " sides");
}

Polygon::~Polygon() = default;
std::string Polygon::name() const { return "polygon"; }
std::string Polygon::describe() const { return "a " + name() + " of " + std::to_string(sides_.size()); }
double Polygon::perimeter() const { return shapes_sum(sides_.data(), sides_.data() + sides_.size()); }

bool closes(const std::vector<double> &sides) {
  try {
    return Polygon(sides).perimeter() > 0;
  } catch (const std::logic_error &) {
    return false;
  }
}

} // namespace shapes

int shapes_closes(int sides) { return shapes::closes(std::vector<double>(sides, 1)); }
