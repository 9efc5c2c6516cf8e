#include <bitset>
#include <chrono>
#include <iosfwd>
#include <memory>
#include <variant>
struct Node : std::enable_shared_from_this<Node> {};
inline std::variant<std::monostate, int> either(std::bitset<8> bits, std::weak_ptr<Node> node) { return {}; }
inline std::chrono::system_clock::time_point after(std::chrono::minutes delay) { return {}; }
inline void copy(std::istream &from, std::ostream *to) {}
