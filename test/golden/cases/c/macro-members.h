struct times { struct { long seconds; } modified; };
#define mtime modified.seconds
