/* size_change.h: size-change termination (Lee, Jones and Ben-Amram, 2001). */
#ifndef BASE_SIZE_CHANGE_H
#define BASE_SIZE_CHANGE_H

#include "base/arena.h"

/* Measure `to` of an edge's target is at most measure `from` of its source, or less. */
struct arc {
    uint32_t from, to;
    bool smaller;
};

typedef VECTOR(struct arc) Arcs;

struct edge {
    uint32_t source, target;
    Arcs arcs;
};

typedef VECTOR(struct edge) Edges;

/* Sets component[n], for each of the nodes, to the same number exactly for nodes that reach each
 * other. A component's number is above those of all that it reaches. */
uint32_t *strong_components(struct arena *arena, const Edges *edges, uint32_t node_count);

/* Whether every infinite path has a thread of measures that gets smaller infinitely often.
 * If not, `culprit` is a node on a cycle without one. The arena is only scratch space. */
bool size_change_terminates(struct arena *arena, const Edges *edges, uint32_t node_count,
                            uint32_t *culprit);

#endif
