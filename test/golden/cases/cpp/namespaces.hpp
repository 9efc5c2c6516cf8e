namespace outer {
inline namespace v2 { inline int version() { return 2; } }
namespace inner { constexpr int depth = 2; inline int counter = 0; }
namespace alias = inner;
using inner::depth;
}
