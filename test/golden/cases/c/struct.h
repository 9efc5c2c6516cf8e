/** A point. */
struct point {
  int x; /**< Across. */
  const double y;
};
typedef struct { struct point corners[2]; char name[8]; struct point *next; } box;
