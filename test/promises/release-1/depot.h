#include <stdarg.h>

typedef struct item { int weight; char tag[4]; const char *label; struct item *next; int (*rate)(int); } item;
typedef struct span { long low, high; } span;
typedef struct crate { int load; int slots[3]; item first; } crate;
typedef int (*visitor)(int);

#define DEPOT_START { 3, 9 }
#define DEPOT_NONE ((crate *)-1)

int item_total(const item *list);
item *item_last(item *list);
void item_link(item *from, item *to);
int item_rate(const item *rated, int value);
item *item_shelf(void);
span span_widen(span given);
int sum(const int *values, int count);
char *second(const char *text);
const char *greeting(void);

crate *crate_new(int load);
void crate_free(crate *gone);
/* Calls back, and then says how many crates have been freed since the log was last taken. */
int crate_visit(crate *visited, visitor visit);
int crate_visit_stored(const void *visited);
/* The same, once `gate_open` has been called. */
int crate_wait(crate *visited);
void gate_open(void);
/* The loads of the crates that were freed, a digit each. */
int take_log(void);

void visitor_store(visitor visit);
int visitor_call(int value);
visitor doubler(void);
int twice(int value);
int with_list(int (*take)(const char *format, va_list list), const char *format, ...);
int format_list(char *into, const char *format, va_list list);
int format(char *into, const char *format, ...);
/* Sets errno, and gives what it was. */
int swap_errno(int value);
