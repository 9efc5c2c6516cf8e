#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>
inline std::string text(const std::string &a, std::string_view b, std::string *out, std::wstring w) { return a; }
inline std::vector<int> list(const std::vector<std::string> &a, std::initializer_list<int> b) { return b; }
inline std::array<double, 2> fixed(std::array<double, 2> a) { return a; }
inline std::optional<int> maybe(std::optional<std::string> a) { return {}; }
inline std::pair<int, bool> both(std::tuple<int, double, std::string> a) { return {}; }
