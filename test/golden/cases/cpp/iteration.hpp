struct Range {
  int values[2];
  const int *begin() const { return values; }
  const int *end() const { return values + 2; }
};
