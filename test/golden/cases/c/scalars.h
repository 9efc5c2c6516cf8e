void lib_signed(signed char a, short b, int c, long d, long long e);
void lib_unsigned(unsigned char a, unsigned short b, unsigned c, unsigned long d, unsigned long long e);
double lib_real(float a, _Bool b, char c);
