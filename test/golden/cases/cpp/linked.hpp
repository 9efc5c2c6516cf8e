struct Engine { Engine(); int run(int); int missing(); };
extern int engines;
