#include <stdbool.h>
#define OWN 1
