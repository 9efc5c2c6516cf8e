/* A C library with a generated header, a global variable, a callback, and a record that differs by platform. */
#ifndef METER_H
#define METER_H

#include "meter_config.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct meter {
  char unit;
  long total;
#if METER_WITH_PEAK
  long peak;
#endif
} meter;

extern int meter_readings;

void meter_add(meter *into, int reading);
double meter_power(double base, double exponent);
int meter_each(int count, int (*visit)(int index));
/* These say what the library itself was compiled with. */
int meter_size(void);
int meter_long_size(void);
const char *meter_file(void);

#ifdef __cplusplus
}
#endif

#endif
