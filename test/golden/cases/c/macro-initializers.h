struct point { int x, y; };
#define ORIGIN { 0, 1 }
#define CORNER ((struct point){ .y = 9 })
