typedef struct node { struct node *next[2]; const char *text; int id; } node;
typedef struct box box;
typedef struct { node *from; unsigned turns; } path;

/* Its only pointers lie beyond its size. */
typedef struct { int count; const char *texts[]; } shelf;
typedef struct { int id; shelf shelf; } cabinet;
static inline void shelve(shelf *to, const char *text) { to->texts[to->count++] = text; }
static inline void file_away(cabinet *to, const char *text) { shelve(&to->shelf, text); }

/* A box keeps its label in a block of its own, which only C knows to be a part of it. */
box *box_new(const char *label);
void box_free(box *box);
int boxes_alive(void);
char *box_label(box *first, box *second, int which);

/* Each takes a turn for each bit of `turns` below its highest, and stops at a null pointer. */
node *walk(node *from, unsigned turns);
void walk_out(node *from, unsigned turns, node **found);
path walk_by_value(path start);
void walk_back(node *from, unsigned turns, void (*found)(node *));
char *text_at(const node *from, unsigned turns);
node copy_at(node *from, unsigned turns);

void link_to(node *from, unsigned turns, int side, node *other, unsigned other_turns);
void link_when_open(node *from, node *other, int *gate);
void link_untyped(void *from, unsigned turns, int side, void *other);
node *cut(node *from, unsigned turns, int side);
node *reverse(node *first, int most);
void swap_texts(node *from, unsigned turns, node *other, unsigned other_turns);
void set_text(node *from, unsigned turns, const char *text);
void set_label(node *from, unsigned turns, box *first, box *second, int which);

/* C has the old pointer in hand while the callback runs, and stores it on the other side afterwards. */
void move_around(node *from, void (*between)(void));

/* These reach a node that is no argument, which the program must therefore keep. */
void remember(node *kept);
void swap_remembered(unsigned turns);
