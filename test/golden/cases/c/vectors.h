typedef int quad __attribute__((vector_size(16)));
quad lib_lanes(quad a);
