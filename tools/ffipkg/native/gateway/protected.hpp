// The way to a class's protected members.
#pragma once

#include "slots.hpp"

// It adds nothing to a C, and none is ever made: a unit takes its C for one, within its own specialisation of
// ffipkg_run. It stands outside our namespace, whose names would hide the library's there.
template <class ffipkg_class> struct ffipkg_inside : ffipkg_class {
  template <int> static void ffipkg_run(ffipkg::slot *);
};
