struct node { int size; };
int lib_put(struct node *n, int value, int flags);
#define put(n, value) lib_put(n, value, 0)
#define size_of(n) (((struct node *)(n))->size)
#define reset(n) do { lib_put(n, 0, 0); } while (0)
#define HALF(x) ((x) / 2)
#define PASTE(a, b) a##b
