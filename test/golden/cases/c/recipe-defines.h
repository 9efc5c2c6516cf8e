#if defined(ON) && !defined(OFF)
enum { LEVEL = ON + EXTRA };
#endif
