struct Tree {
  struct Node { int weight() { return 1; } };
  enum Order { pre, post };
  using Size = unsigned long;
  Node root(Order, Size) { return {}; }
};
