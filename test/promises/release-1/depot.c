#include "depot.h"
#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int freed, loads;
static atomic_int is_open;
static visitor stored;

int item_total(const item *list) { return list ? list->weight + item_total(list->next) : 0; }
item *item_last(item *list) { return list->next ? item_last(list->next) : list; }
void item_link(item *from, item *to) { from->next = to; }
int item_rate(const item *rated, int value) { return rated->rate(value); }
item *item_shelf(void) { static item shelf; return &shelf; }
span span_widen(span given) { return (span){given.low - 1, given.high + 1}; }
int sum(const int *values, int count) { return count ? *values + sum(values + 1, count - 1) : 0; }
char *second(const char *text) { return (char *)text + 1; }
const char *greeting(void) { return "hello"; }

crate *crate_new(int load) { crate *made = calloc(1, sizeof *made); made->load = load; return made; }
void crate_free(crate *gone) { freed++; loads = 10 * loads + gone->load; free(gone); }
int crate_visit(crate *visited, visitor visit) { visit(visited->load); return freed; }
int crate_visit_stored(const void *visited) { (void)visited; stored(0); return freed; }
int crate_wait(crate *visited) { (void)visited; while (!atomic_exchange(&is_open, 0)) usleep(200); return freed; }
void gate_open(void) { is_open = 1; }
int take_log(void) { int taken = loads; freed = loads = 0; return taken; }

void visitor_store(visitor visit) { stored = visit; }
int visitor_call(int value) { return stored(value); }
int twice(int value) { return 2 * value; }
visitor doubler(void) { return twice; }
int with_list(int (*take)(const char *, va_list), const char *format, ...) {
  va_list list;
  va_start(list, format);
  int result = take(format, list);
  va_end(list);
  return result;
}
int format_list(char *into, const char *format, va_list list) { return vsprintf(into, format, list); }
int format(char *into, const char *format, ...) {
  va_list list;
  va_start(list, format);
  int result = vsprintf(into, format, list);
  va_end(list);
  return result;
}
int swap_errno(int value) { int before = errno; errno = value; return before; }
