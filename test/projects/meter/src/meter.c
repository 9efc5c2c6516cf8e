#include "meter.h"

#include <math.h>

int meter_readings;

void meter_add(meter *into, int reading) {
  meter_readings++;
  into->total += reading;
#if METER_WITH_PEAK
  if (reading > into->peak) into->peak = reading;
#endif
}

double meter_power(double base, double exponent) { return pow(base, exponent); }

int meter_each(int count, int (*visit)(int index)) {
  int sum = 0;
  for (int index = 0; index < count; index++) sum += visit(index);
  return sum;
}

int meter_size(void) { return sizeof(meter); }
int meter_long_size(void) { return sizeof(long); }
const char *meter_file(void) { return __FILE__; }
