#include <stddef.h>
#include <stdint.h>

/** A shop, with its shelves. */
typedef struct sh_shop sh_shop;
typedef struct sh_shelf_t sh_shelf_t;
typedef struct sh_tag sh_tag;
typedef struct sh_frame {
  int width;
} sh_frame;
typedef struct sh_till {
  int total;
  int (*add_up)(struct sh_till *, int price, int *total);
  void (*close)(struct sh_till *);
  void (*ring)(struct sh_till *);
} sh_till;
typedef struct sh_point {
  int x, y;
} sh_point;
typedef struct sh_error {
  const char *message;
} sh_error;
typedef void *sh_token;
typedef int sh_ticket;
typedef int sh_bool;
typedef enum sh_colour { SH_RED = 1, SH_GREEN = 2 } sh_colour;
#define SH_MORE 100
#define SH_COPY 7

/** Opens the shop of that name. */
int sh_shop_open(sh_shop **out, const char *name);
void sh_shop_close(sh_shop *shop);
void sh_shop_abandon(sh_shop *shop);
const char *sh_shop_name(const sh_shop *shop);
char *sh_shop_describe(const sh_shop *shop);
int sh_shop_is_empty(const sh_shop *shop);
sh_bool sh_shop_stocked(const sh_shop *shop);
int sh_shop_write(sh_shop *shop, const void *data, size_t size, int mode);
const void *sh_shop_data(const sh_shop *shop, size_t *size);
int sh_shop_read(const sh_shop *shop, unsigned char *buffer, size_t *size);
int sh_shop_text(const sh_shop *shop, char **text, size_t *length);
int sh_shop_step(sh_shop *shop);
long sh_shop_measure(const sh_shop *shop, sh_point *corner, double *area);
int sh_shop_each(sh_shop *shop, int (*visit)(sh_shop *shop, const char *name, void *data), void *data);
void sh_shop_watch(sh_shop *shop, void (*watcher)(void *data, int size), void *data);
void sh_shop_hook(sh_shop *shop, void (*hook)(int size, void *data), void *data, void (*destroy)(void *));
void sh_shop_notify(sh_shop *shop);
sh_tag *sh_shop_tag(sh_shop *shop);
int sh_shop_find(sh_tag **out, sh_shop *shop, const char *name);
void sh_shop_install(sh_shop *shop, sh_frame *frame);
int sh_shop_from(int number);
int sh_tag_number(const sh_tag *tag);

int sh_shelf_new(sh_shelf_t **out, sh_shop *shop);
void sh_shelf_free(sh_shelf_t *shelf);
int sh_shelf_count(sh_shop *shop);

sh_frame *sh_frame_alloc(int width);
void sh_frame_free(sh_frame **frame);
int sh_frame_width(const sh_frame *frame);

sh_till *sh_till_new(void);

sh_token sh_token_new(int number);
int sh_token_value(sh_token token);
void sh_token_free(sh_token token);

sh_ticket sh_ticket_take(int succeeds);
int sh_ticket_reserve(sh_ticket *out, sh_ticket parent);
int sh_ticket_number(sh_ticket ticket);
int sh_ticket_return(sh_ticket ticket);

double sh_sum(const double *values, int count);
int sh_count_bytes(const char *text, int length);
int sh_dot(const int *left, const int *right, size_t count);
int sh_primes(int **primes, size_t *count);
void sh_digest(unsigned char out[4]);
int sh_compare(int one, int other);
int sh_refuse(int number);
int sh_refuse_in_silence(void);
int sh_unknown(int *anything, void *whatever);
int sh_format(char *buffer, const char *format, ...);
int sh_get_level(void);
int sh_getLevel(void);
int sh_delete(int function);
static inline int sh_twice(int number) { return 2 * number; }

const sh_error *sh_last_error(void);
int sh_strerror(int code, char *buffer, size_t size);
extern void (*sh_release)(void *);
/** How many objects there are. */
int sh_live(void);
/** A letter for each object that was destroyed since the last call. */
const char *sh_log(void);
