template <class T> T zero() { return T(); }
