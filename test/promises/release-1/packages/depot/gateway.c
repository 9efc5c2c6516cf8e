#include "depot.h"

#pragma GCC diagnostic error "-Wreturn-local-addr"
#pragma GCC diagnostic ignored "-Wpedantic"
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"
#pragma GCC diagnostic error "-Wimplicit-function-declaration"

void ffipkg_call_1(void **ffipkg_slots) {
  span ffipkg_0; __builtin_memcpy((void *)&ffipkg_0, ffipkg_slots[2], sizeof ffipkg_0);
  span ffipkg_result = ((span (*)(span ffipkg_0))ffipkg_slots[0])(ffipkg_0);
  __builtin_memcpy(ffipkg_slots[1], &ffipkg_result, sizeof ffipkg_result);
}
