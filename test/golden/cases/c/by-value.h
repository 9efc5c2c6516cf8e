struct pair { int a; double b; };
struct pair lib_swap(struct pair p);
struct pair lib_map(struct pair (*map)(struct pair), struct pair p);
