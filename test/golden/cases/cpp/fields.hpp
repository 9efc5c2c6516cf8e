struct Part { Part() {} };
struct Whole {
  Whole() {}
  int count = 0;
  const double ratio = 1;
  unsigned flag : 1;
  int values[3];
  Part part;
  Part *link;
  static inline int made = 0;
  static constexpr int most = 9;
};
