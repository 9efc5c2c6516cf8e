#include "graph.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct box { char *label; };
static int alive;
static node *remembered;

box *box_new(const char *label) {
  box *made = malloc(sizeof *made);
  made->label = strdup(label);
  alive++;
  return made;
}
void box_free(box *box) { free(box->label); free(box); alive--; }
int boxes_alive(void) { return alive; }
char *box_label(box *first, box *second, int which) { return (which ? second : first)->label; }

node *walk(node *from, unsigned turns) {
  for (; turns > 1 && from->next[turns & 1]; turns >>= 1) from = from->next[turns & 1];
  return from;
}
void walk_out(node *from, unsigned turns, node **found) { *found = walk(from, turns); }
path walk_by_value(path start) { return (path){walk(start.from, start.turns), 1}; }
void walk_back(node *from, unsigned turns, void (*found)(node *)) { found(walk(from, turns)); }
char *text_at(const node *from, unsigned turns) { return (char *)walk((node *)from, turns)->text; }
node copy_at(node *from, unsigned turns) { return *walk(from, turns); }

void link_to(node *from, unsigned turns, int side, node *other, unsigned other_turns) {
  node *target = walk(other, other_turns);
  walk(from, turns)->next[side] = target;
}
void link_when_open(node *from, node *other, int *gate) {
  while (!__atomic_load_n(gate, __ATOMIC_ACQUIRE)) usleep(50);
  link_to(from, 1, 0, other, 1);
}
void link_untyped(void *from, unsigned turns, int side, void *other) { link_to(from, turns, side, other, 1); }
node *cut(node *from, unsigned turns, int side) {
  node *at = walk(from, turns), *old = at->next[side];
  at->next[side] = 0;
  return old;
}
node *reverse(node *first, int most) {
  node *last = 0;
  for (; first && most > 0; most--) {
    node *rest = first->next[0];
    first->next[0] = last;
    last = first;
    first = rest;
  }
  return last;
}
void swap_texts(node *from, unsigned turns, node *other, unsigned other_turns) {
  node *one = walk(from, turns), *two = walk(other, other_turns);
  const char *text = one->text;
  one->text = two->text;
  two->text = text;
}
void set_text(node *from, unsigned turns, const char *text) { walk(from, turns)->text = text; }
void set_label(node *from, unsigned turns, box *first, box *second, int which) {
  walk(from, turns)->text = box_label(first, second, which);
}
void move_around(node *from, void (*between)(void)) {
  node *old = from->next[0];
  between();
  from->next[1] = old;
}
void remember(node *kept) { remembered = kept; }
void swap_remembered(unsigned turns) {
  node *at = walk(remembered, turns), *left = at->next[0];
  at->next[0] = at->next[1];
  at->next[1] = left;
}
