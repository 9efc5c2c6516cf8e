enum class Colour : unsigned char { red, green = 4 };
namespace n { enum Plain { one = 1 }; }
inline Colour next(Colour c, n::Plain) { return c; }
