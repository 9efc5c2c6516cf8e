struct __attribute__((packed)) tight { char a; int b; };
struct __attribute__((aligned(32))) loose { char a; };
#pragma pack(push, 2)
struct halves { char a; int b; };
#pragma pack(pop)
