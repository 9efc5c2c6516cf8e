struct point { int x, y; };
#define IS_ODD(x) ((x) % 2)
#define START { 2, 3 }
