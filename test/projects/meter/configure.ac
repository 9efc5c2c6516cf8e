AC_INIT([meter], [1.4.2])
AM_INIT_AUTOMAKE([foreign subdir-objects])
AC_PROG_CC
AC_PROG_RANLIB
AC_ARG_ENABLE([peak], [record the highest reading], [peak=1], [peak=0])
AC_SUBST([METER_WITH_PEAK], [$peak])
AC_COMPUTE_INT([size], [sizeof(long)])
AC_SUBST([METER_LONG_SIZE], [$size])
AM_PROG_AR
AC_CONFIG_FILES([Makefile meter_config.h])
AC_OUTPUT
