void lib_sized(int v[4]);
void lib_least(const int v[static 2]);
void lib_counted(int n, double v[n]);
