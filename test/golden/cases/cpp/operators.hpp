struct Money {
  int cents;
  Money operator+(const Money &o) const { return {cents + o.cents}; }
  Money operator-() const { return {-cents}; }
  int &operator[](int) { return cents; }
  int operator()(int x) { return x; }
  explicit operator bool() const { return cents; }
  friend bool operator==(const Money &a, const Money &b) { return a.cents == b.cents; }
};
inline Money operator*(const Money &m, int n) { return {m.cents * n}; }
