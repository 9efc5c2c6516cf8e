struct Thing { int size; int get() { return size; } };
inline void member(int Thing::*field) {}
template <class T> T identity(T x) { return x; }
