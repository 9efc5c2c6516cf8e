namespace n {
template <class T> struct Box { T get() const { return T(); } };
template <class T> T twice(T x) { return x + x; }
}
