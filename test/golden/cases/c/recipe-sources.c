int compiled_in(void) { return 1; }
