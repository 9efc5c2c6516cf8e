#include "shop.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct sh_tag {
  int number;
};
struct sh_shop {
  char name[32], data[64];
  size_t size;
  int steps;
  sh_tag *tag;
  sh_frame *frame;
  void (*watcher)(void *, int), (*hook)(int, void *), (*destroy)(void *), *hook_data;
};
struct sh_shelf_t {
  sh_shop *shop;
};

static int live, tickets = 2;
static char destroyed[4096], shown[4096];
static __thread char message[64];
static __thread sh_error last;

static void *make(size_t size) { return live++, calloc(1, size); }
static void note(char letter) { live--, destroyed[strlen(destroyed)] = letter; }
static void end(void *object, char letter) { note(letter), free(object); }
static void release(void *memory) { end(memory, 'm'); }
static int fail(const char *text, int number) {
  snprintf(message, sizeof message, text, number);
  last.message = message;
  return -1;
}

void (*sh_release)(void *) = release;
int sh_live(void) { return live; }
const char *sh_log(void) {
  strcpy(shown, destroyed);
  memset(destroyed, 0, sizeof destroyed);
  return shown;
}
const sh_error *sh_last_error(void) { return last.message ? &last : NULL; }
int sh_strerror(int code, char *buffer, size_t size) { return snprintf(buffer, size, "code %d", code) < 0; }

/* As SQLite does, it gives an object even when it fails. */
int sh_shop_open(sh_shop **out, const char *name) {
  *out = make(sizeof **out);
  (*out)->tag = calloc(1, sizeof(sh_tag));
  (*out)->tag->number = 42;
  snprintf((*out)->name, sizeof (*out)->name, "%s", name);
  return *name ? 0 : fail("a shop needs a name", 0);
}
void sh_shop_close(sh_shop *shop) {
  if (shop->watcher) shop->watcher(NULL, -1);
  if (shop->destroy) shop->destroy(shop->hook_data);
  sh_frame_free(&shop->frame);
  free(shop->tag);
  end(shop, 'S');
}
void sh_shop_abandon(sh_shop *shop) { sh_shop_close(shop); }
const char *sh_shop_name(const sh_shop *shop) { return shop->name; }
char *sh_shop_describe(const sh_shop *shop) { return strcat(strcpy(make(64), "the shop "), shop->name); }
int sh_shop_is_empty(const sh_shop *shop) { return shop->size == 0 ? 8 : 0; }
sh_bool sh_shop_stocked(const sh_shop *shop) { return shop->size > 0; }
int sh_shop_write(sh_shop *shop, const void *data, size_t size, int mode) {
  if (mode != SH_COPY || size > sizeof shop->data) return fail("%d bytes are too many", (int)size);
  memcpy(shop->data, data, shop->size = size);
  return 0;
}
const void *sh_shop_data(const sh_shop *shop, size_t *size) { return *size = shop->size, shop->data; }
int sh_shop_read(const sh_shop *shop, unsigned char *buffer, size_t *size) {
  if (*size > shop->size) *size = shop->size;
  memcpy(buffer, shop->data, *size);
  return 0;
}
int sh_shop_text(const sh_shop *shop, char **text, size_t *length) {
  *text = memcpy(make(64), shop->data, *length = shop->size);
  return 0;
}
int sh_shop_step(sh_shop *shop) { return ++shop->steps == 1 ? SH_MORE : shop->steps == 2 ? 0 : 5; }
long sh_shop_measure(const sh_shop *shop, sh_point *corner, double *area) {
  *corner = (sh_point){3, 4};
  *area = 12.5;
  return (long)strlen(shop->name);
}
int sh_shop_each(sh_shop *shop, int (*visit)(sh_shop *, const char *, void *), void *data) {
  int first = visit(shop, "plum", data);
  return first + visit(shop, "açaí", data);
}
void sh_shop_watch(sh_shop *shop, void (*watcher)(void *, int), void *data) { shop->watcher = watcher; }
void sh_shop_hook(sh_shop *shop, void (*hook)(int, void *), void *data, void (*destroy)(void *)) {
  shop->hook = hook, shop->hook_data = data, shop->destroy = data ? destroy : NULL;
}
void sh_shop_notify(sh_shop *shop) {
  if (shop->watcher) shop->watcher(NULL, (int)shop->size);
  if (shop->hook) shop->hook((int)shop->size, shop->hook_data);
}
sh_tag *sh_shop_tag(sh_shop *shop) { return shop->tag; }
int sh_shop_find(sh_tag **out, sh_shop *shop, const char *name) { return *out = *name ? shop->tag : NULL, 0; }
void sh_shop_install(sh_shop *shop, sh_frame *frame) { shop->frame = frame; }
int sh_shop_from(int number) { return number; }
int sh_tag_number(const sh_tag *tag) { return tag->number; }

int sh_shelf_new(sh_shelf_t **out, sh_shop *shop) { return (*out = make(sizeof **out))->shop = shop, 0; }
void sh_shelf_free(sh_shelf_t *shelf) { end(shelf, 's'); }
int sh_shelf_count(sh_shop *shop) { return 3; }

sh_frame *sh_frame_alloc(int width) {
  if (width < 0) return fail("no frame is %d wide", width), NULL;
  sh_frame *frame = make(sizeof *frame);
  return frame->width = width, frame;
}
void sh_frame_free(sh_frame **frame) {
  if (*frame) end(*frame, 'f');
  *frame = NULL;
}
int sh_frame_width(const sh_frame *frame) { return frame->width * 10; }

static int add_up(sh_till *till, int price, int *total) { return price < 0 ? -3 : (*total = till->total += price, 0); }
static void close_till(sh_till *till) { end(till, 'l'); }
sh_till *sh_till_new(void) { return memcpy(make(sizeof(sh_till)), &(sh_till){0, add_up, close_till, NULL}, sizeof(sh_till)); }

sh_token sh_token_new(int number) { return memcpy(make(sizeof number), &number, sizeof number); }
int sh_token_value(sh_token token) { return *(int *)token; }
void sh_token_free(sh_token token) { end(token, 'k'); }

sh_ticket sh_ticket_take(int succeeds) { return succeeds ? live++, tickets += 2 : -9; }
int sh_ticket_reserve(sh_ticket *out, sh_ticket parent) { return live++, *out = parent + 1, 0; }
int sh_ticket_number(sh_ticket ticket) { return ticket; }
int sh_ticket_return(sh_ticket ticket) { return note(ticket % 2 ? 't' : 'T'), 0; }

double sh_sum(const double *values, int count) { return count ? *values + sh_sum(values + 1, count - 1) : 0; }
int sh_count_bytes(const char *text, int length) { return length < 0 ? (int)strlen(text) : length * 1000 + text[length - 1]; }
int sh_dot(const int *left, const int *right, size_t count) { return count ? *left * *right + sh_dot(left + 1, right + 1, count - 1) : 0; }
int sh_primes(int **primes, size_t *count) {
  *primes = memcpy(make(3 * sizeof(int)), (int[]){2, 3, 5}, 3 * sizeof(int));
  return *count = 3, 0;
}
void sh_digest(unsigned char out[4]) { memcpy(out, "\1\2\3\377", 4); }
int sh_compare(int one, int other) { return one - other; }
int sh_refuse(int number) { return number % 3 ? fail("refused %d", number) : number; }
int sh_refuse_in_silence(void) { return last.message = NULL, -1; }
int sh_unknown(int *anything, void *whatever) { return ++*anything; }
int sh_format(char *buffer, const char *format, ...) {
  va_list list;
  va_start(list, format);
  int length = vsprintf(buffer, format, list);
  va_end(list);
  return length;
}
int sh_get_level(void) { return 1; }
int sh_getLevel(void) { return 2; }
int sh_delete(int function) { return function; }
