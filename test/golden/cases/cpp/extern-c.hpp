extern "C" {
struct pair { int a, b; };
int lib_plain(struct pair *p);
}
#define LIMIT 3
