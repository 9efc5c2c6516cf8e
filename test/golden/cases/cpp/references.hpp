struct Point { int x, y; };
inline void bump(int &count, const double &step, Point &p, const Point &q, int &&moved) {}
inline int &slot() { static int value; return value; }
