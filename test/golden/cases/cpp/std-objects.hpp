#include <functional>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>
struct Node { Node() {} };
struct Failure : std::runtime_error { Failure() : std::runtime_error("failed") {} };
inline std::unique_ptr<Node> pass(std::unique_ptr<Node> node) { return node; }
inline std::shared_ptr<Node> share(const std::shared_ptr<Node> &node) { return node; }
inline std::function<int(int)> wrap(std::function<void(Node &, double)> f) { return {}; }
inline std::map<int, double> keyed(const std::set<int> &keys) { return {}; }
