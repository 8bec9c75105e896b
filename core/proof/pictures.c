#include "core/proof/show.h"
void show_proof_as_text(struct solver *s, struct text *t) {
    (void)s;
    (void)t;
}
void show_proof_as_graph(struct solver *s, struct text *t) {
    (void)s;
    (void)t;
}
void show_model_as_graph(struct solver *s, struct text *t) {
    (void)s;
    (void)t;
}
