struct Metres { explicit Metres(double v) : count(v) {} double count; };
inline Metres further(const Metres &m) { return m; }
