long double lib_extended(long double x);
__int128 lib_huge(unsigned __int128 x);
double _Complex lib_root(float _Complex z);
