/* Declarations that look alike and mean different things. Nothing defines them. */
#include <stddef.h>

#define DP_OK 0
#define DP_ERROR (-1)
#define DP_STREAM_END 1
const char *dp_strerror(int code);
void dp_free(void *memory);

typedef struct dp_store dp_store;
/** Returns 0, or a negative error code. */
int dp_store_open(dp_store **out, const char *path);
void dp_store_free(dp_store *store);
/** Removes the store from the disk. Returns 0, or a negative error code. */
int dp_store_delete(dp_store *store);
int dp_store_get_line_join(dp_store *store);
int dp_store_is_empty(const dp_store *store);
int dp_store_exists(dp_store *store, const char *key);
int dp_store_cmp(const dp_store *one, const dp_store *other);
int dp_store_put(dp_store *store, const void *data, size_t size);
int dp_store_truncate(dp_store *store, const char *path, long length);
int dp_store_fill(dp_store *store, void *__s, size_t __size, size_t __n);
/** Returns DP_OK on success, or DP_ERROR. */
int dp_store_squeeze(dp_store *store);
int dp_store_parse(dp_store *store, const char *text, const char **tail);
/** @param[out] corner  Where it starts. */
int dp_store_get_bounds(dp_store *store, long corner[]);
int dp_store_get_size(dp_store *store, int *width, int *height);
/** The caller must free the result. */
char *dp_store_describe(dp_store *store);
/** Do not free the result. */
char *dp_store_dump(dp_store *store);
void dp_store_each(dp_store *store, void (*visit)(int index, void *user_data), void *user_data);
void dp_store_set_handler(dp_store *store, void (*handler)(int event));
/** Returns 0, or a negative error code, which is EAGAIN if nothing has come yet. */
int dp_store_receive(dp_store *store);

typedef struct dp_entry dp_entry;
dp_entry *dp_entry_new(void);
void dp_entry_free(dp_entry *entry);
int dp_store_read_next(dp_store *store, dp_entry **entry);
dp_entry *dp_store_find(dp_store *store, const char *key);
int dp_store_open_parts(dp_store *store, int num_parts, const char *mode, dp_entry **parts);
int dp_store_append(dp_store *store, dp_entry *entry);

typedef struct dp_device dp_device;
dp_device *dp_device_create(void);
dp_device *dp_device_reference(dp_device *device);
void dp_device_acquire(dp_device *device);
void dp_device_release(dp_device *device);
void dp_device_destroy(dp_device *device);

typedef struct dp_widget dp_widget;
dp_widget *dp_widget_ref(dp_widget *widget);
void dp_widget_unref(dp_widget *widget);
dp_widget *dp_get_focus(int screen);
dp_widget *dp_store_get_copy_widget(dp_store *store);

typedef struct dp_node { struct dp_node *parent; } dp_node;
typedef struct dp_attribute { struct dp_attribute *next; } dp_attribute;
dp_node *dp_node_new(void);
void dp_node_free(dp_node *node);
dp_attribute *dp_attribute_new(dp_node *node);
void dp_attribute_free(dp_attribute *attribute);

typedef struct dp_table dp_table;
int dp_table_create(dp_table **table);
int dp_table_parse(dp_table **table, const char *text);
void dp_table_free(dp_table **table);

int dp_add(int one, int other);
