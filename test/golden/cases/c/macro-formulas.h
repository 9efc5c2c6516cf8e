/** The larger of two numbers. */
#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define IS_FOLDER(mode) (((mode) & 0170000) == 0040000)
#define BIT(n) (1ULL << (n))
#define AVERAGE(a, b) (((a) + (b)) / 2.0)
#define HALF(x) ((x) / 2)
