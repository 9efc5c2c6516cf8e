/* The same library, for C. */
#ifdef __cplusplus
extern "C"
#endif
int shapes_closes(int sides);
