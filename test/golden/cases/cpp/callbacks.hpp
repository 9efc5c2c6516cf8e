struct Item { Item() {} };
inline int visit(int (*plain)(int), void (*with_item)(Item &)) { return plain(1); }
