double shapes_sum(const double *first, const double *last) {
  return first == last ? 0 : *first + shapes_sum(first + 1, last);
}
