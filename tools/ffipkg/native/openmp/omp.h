/* Lets libclang, whose own omp.h is a package apart, read gcc's. That one names a deallocator in an attribute. */
#pragma push_macro("__malloc__")
#define __malloc__(deallocator) __malloc__
#include FFIPKG_GCC_OMP_H
#pragma pop_macro("__malloc__")
