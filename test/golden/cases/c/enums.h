enum colour { RED, /** The second. */ GREEN = 5, BLUE = -1 };
typedef enum { SMALL = 1, LARGE = 1ull << 40 } extent;
enum { LOOSE = 7 };
enum colour lib_paint(extent e);
