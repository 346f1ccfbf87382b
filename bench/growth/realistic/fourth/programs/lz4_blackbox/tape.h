typedef struct tape tape;

tape *tape_begin(void);
/* Returns 0 once the segment is full. */
int tape_put(tape *t, const char *frame, int size);
int tape_seal(tape *t);
void tape_abandon(tape *t);
