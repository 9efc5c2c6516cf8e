template <class T> struct Box { T value; T get() const { return value; } };
template <class T, int N> struct Row { T at(int) const { return N; } };
using IntBox = Box<int>;
inline Row<float, 3> row() { return {}; }
