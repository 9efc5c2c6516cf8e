// A C++ library with a generated header, virtual functions, standard types and exceptions.
#pragma once

#include <shapes/export.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace shapes {

class SHAPES_EXPORT Polygon {
public:
  // Throws std::invalid_argument if there are fewer than three sides.
  explicit Polygon(const std::vector<double> &sides);
  virtual ~Polygon();
  virtual std::string name() const;
  std::string describe() const;
  double perimeter() const;

#ifdef SHAPES_TAGGED
  int tag = 7;
#endif

private:
  std::vector<double> sides_;
};

// Catches the constructor's exception within the library.
SHAPES_EXPORT bool closes(const std::vector<double> &sides);

} // namespace shapes
