#include "linked.hpp"
Engine::Engine() {}
int Engine::run(int x) { return x; }
int engines;
