/*
 * The helper: a Node-API addon that is the same in every package. It is compiled as this one file and assembly.S.
 * Its other half is the runtime's backend/helper folder, and docs/architecture.md says how the two work together.
 */
#define _GNU_SOURCE
#include "helper.h"

#if defined(_WIN32)
#include "system-windows.c"
#else
#include "system-posix.c"
#endif

#include "callbacks.c"
#include "calls.c"
#include "context.c"
#include "debug.c"
#include "jumps.c"
#include "loader.c"
#include "module.c"
#include "node-api.c"
#include "plugins.c"
#include "poller.c"
#include "signals.c"
#include "threads.c"
#include "trampolines.c"
