struct A { int a() { return 1; } };
struct B { int b() { return 2; } };
struct Both : A, virtual B { using A::a; };
class Secret : A {};
