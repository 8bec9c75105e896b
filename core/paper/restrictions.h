struct restrictions_job {
    void *a, *b, *text;
};
static inline void restrictions_report(void *j) { (void)j; }
static inline void restrictions_free(void *j) { (void)j; }
