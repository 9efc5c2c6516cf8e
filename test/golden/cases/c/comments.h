/**
 * Adds, as in `a + b`.
 * @param a the first
 * @return the sum
 */
int lib_add(int a, int b);
// Ends a comment early: */ and is café.
int lib_noted(void);
