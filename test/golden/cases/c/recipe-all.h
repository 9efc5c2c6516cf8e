#include <stdalign.h>
#define OWN 1
