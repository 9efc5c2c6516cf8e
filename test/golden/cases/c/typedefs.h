typedef __SIZE_TYPE__ size_t;
typedef unsigned char byte;
typedef byte digest[16];
typedef int raised __attribute__((aligned(16)));
size_t lib_hash(digest out, const byte *data, size_t size);
