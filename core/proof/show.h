/* show.h: the ways to print the evidence for the solver's last answer. */
#ifndef CORE_PROOF_SHOW_H
#define CORE_PROOF_SHOW_H

#include "core/solver.h"

/* After `unsat`. The certificate is in the format of docs/certificates.md. */
void show_certificate(struct solver *solver, struct text *text);
void show_proof_as_text(struct solver *solver, struct text *text);
void show_proof_as_graph(struct solver *solver, struct text *text);

/* After `sat`. */
void show_model_as_graph(struct solver *solver, struct text *text);

#endif
