struct Tree {
  struct Node { int weight() { return 1; } };
  enum Order { pre, post };
  using Size = unsigned long;
  Tree::Node root(Tree::Order, Tree::Size) { return {}; }
};
