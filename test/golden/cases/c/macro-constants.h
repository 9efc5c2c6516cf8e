#define COUNT 42
#define MASK (1u << 31)
#define HUGE_COUNT 0xffffffffffffffffull
#define RATIO 1.5f
#define LETTER 'a'
#define GREETING "hello, " "world\n"
#define RAW "\xff"
#define NOWHERE ((void *)-1)
#define WORD sizeof(int)
