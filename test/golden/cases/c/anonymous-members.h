struct event { int type; union { int key; struct { short x, y; }; }; struct { int a; } inner; };
