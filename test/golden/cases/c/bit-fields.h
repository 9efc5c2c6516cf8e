struct bits { unsigned a : 1; int b : 3; unsigned : 0; _Bool c : 1; unsigned long long d : 40; };
