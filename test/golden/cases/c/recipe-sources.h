int compiled_in(void);
