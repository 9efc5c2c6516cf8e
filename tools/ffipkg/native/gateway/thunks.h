/* A thunk is a C function of a signature that koffi cannot implement. It calls its target with the addresses of its
   result and its arguments. C cannot make one at run time, so each such signature has a pool of them. */
#pragma once

/* How many JavaScript functions of one signature can be alive at once. */
#define ffipkg_thunk_count 64

/* clang-format off */
#define ffipkg_each_thunk(apply) \
  apply(0) apply(1) apply(2) apply(3) apply(4) apply(5) apply(6) apply(7) \
  apply(8) apply(9) apply(10) apply(11) apply(12) apply(13) apply(14) apply(15) \
  apply(16) apply(17) apply(18) apply(19) apply(20) apply(21) apply(22) apply(23) \
  apply(24) apply(25) apply(26) apply(27) apply(28) apply(29) apply(30) apply(31) \
  apply(32) apply(33) apply(34) apply(35) apply(36) apply(37) apply(38) apply(39) \
  apply(40) apply(41) apply(42) apply(43) apply(44) apply(45) apply(46) apply(47) \
  apply(48) apply(49) apply(50) apply(51) apply(52) apply(53) apply(54) apply(55) \
  apply(56) apply(57) apply(58) apply(59) apply(60) apply(61) apply(62) apply(63)
/* clang-format on */

/* Defines the function that gives a target the next thunk, or null. The macro `name_define` defines the thunk of a
   number, `name_list` names it, and the array `name_targets` has what each calls. */
#define ffipkg_thunk_pool(name) \
  ffipkg_each_thunk(name##_define) \
  void *name(void (*ffipkg_target)(void **)) { \
    static void *const ffipkg_thunks[] = { ffipkg_each_thunk(name##_list) }; \
    static unsigned long ffipkg_used; \
    unsigned long ffipkg_index = __atomic_fetch_add(&ffipkg_used, 1, __ATOMIC_RELAXED); \
    if (ffipkg_index >= ffipkg_thunk_count) return 0; \
    name##_targets[ffipkg_index] = ffipkg_target; \
    return ffipkg_thunks[ffipkg_index]; \
  }
