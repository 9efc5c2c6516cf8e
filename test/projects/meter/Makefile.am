AM_CPPFLAGS = -I$(srcdir)/include
lib_LIBRARIES = libmeter.a
libmeter_a_SOURCES = src/meter.c
include_HEADERS = include/meter.h
nodist_include_HEADERS = meter_config.h
