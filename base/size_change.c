/* size_change.c: size-change termination, by closing each component under composition. */
#include "base/size_change.h"

#include "base/table.h"

/* The edges that leave node n are first[n], then next[first[n] - 1] and so on, counted from 1. */
struct graph {
    struct arena *arena;
    const Edges *edges;
    uint32_t *first, *next;
};

static struct graph index_edges(struct arena *arena, const Edges *edges, uint32_t node_count) {
    struct graph graph = {arena, edges, NEW(arena, uint32_t, node_count),
                          NEW(arena, uint32_t, edges->count)};
    EACH (i, edges->count) {
        graph.next[i] = graph.first[edges->at[i].source];
        graph.first[edges->at[i].source] = i + 1;
    }
    return graph;
}

struct tarjan {
    struct graph graph;
    uint32_t *order, *component, *stack;
    uint32_t visited, height, found;
};

static uint32_t visit(struct tarjan *tarjan, uint32_t node) {
    guard_poll(tarjan->graph.arena->guard);
    uint32_t lowest = tarjan->order[node] = ++tarjan->visited;
    tarjan->stack[tarjan->height++] = node;
    for (uint32_t at = tarjan->graph.first[node]; at; at = tarjan->graph.next[at - 1]) {
        uint32_t target = tarjan->graph.edges->at[at - 1].target;
        if (tarjan->component[target]) continue;
        uint32_t reached = tarjan->order[target] ? tarjan->order[target] : visit(tarjan, target);
        if (reached < lowest) lowest = reached;
    }
    if (lowest == tarjan->order[node]) {
        tarjan->found++;
        while (!tarjan->component[node])
            tarjan->component[tarjan->stack[--tarjan->height]] = tarjan->found;
    }
    return lowest;
}

uint32_t *strong_components(struct arena *arena, const Edges *edges, uint32_t node_count) {
    struct tarjan tarjan = {.graph = index_edges(arena, edges, node_count)};
    tarjan.order = NEW(arena, uint32_t, node_count);
    tarjan.component = NEW(arena, uint32_t, node_count);
    tarjan.stack = NEW(arena, uint32_t, node_count);
    EACH (node, node_count)
        if (!tarjan.order[node]) visit(&tarjan, node);
    return tarjan.component;
}

static void add_arc(struct arena *arena, Arcs *arcs, struct arc arc) {
    EACH (i, arcs->count)
        if (arcs->at[i].from == arc.from && arcs->at[i].to == arc.to) {
            arcs->at[i].smaller |= arc.smaller;
            return;
        }
    PUSH(arena, *arcs, arc);
}

static Arcs compose(struct arena *arena, const Arcs *first, const Arcs *second) {
    Arcs composed = {0};
    EACH (i, first->count)
        EACH (j, second->count) {
            struct arc a = first->at[i], b = second->at[j];
            if (a.to == b.from)
                add_arc(arena, &composed, (struct arc){a.from, b.to, a.smaller || b.smaller});
        }
    return composed;
}

/* Whether `strong` says all that `weak` does. */
static bool includes(const Arcs *strong, const Arcs *weak) {
    EACH (i, weak->count) {
        bool found = false;
        for (uint32_t j = 0; j < strong->count && !found; j++)
            found = strong->at[j].from == weak->at[i].from && strong->at[j].to == weak->at[i].to &&
                    strong->at[j].smaller >= weak->at[i].smaller;
        if (!found) return false;
    }
    return true;
}

/* Repeating a loop for ever descends exactly if some power of it takes a measure to a smaller
 * value of itself. */
static bool loop_descends(struct arena *arena, const Arcs *loop) {
    Arcs power = *loop;
    EACH (exponent, loop->count) {
        EACH (i, power.count)
            if (power.at[i].from == power.at[i].to && power.at[i].smaller) return true;
        power = compose(arena, &power, loop);
    }
    return false;
}

struct path {
    uint32_t target;
    Arcs arcs;
    const struct path *other; /* To the same target. */
};

/* Checks every loop through `start` that stays among the later nodes of its component. An infinite
 * path has a first node that it visits infinitely often, so those loops are enough. A path that
 * says more than a known one to the same place is skipped: it descends wherever that one does. */
static bool loops_descend(const struct graph *graph, const uint32_t *component, uint32_t start) {
    struct arena *arena = graph->arena;
    struct table known = {0};
    VECTOR(const struct path *) paths = {0};
    PUSH(arena, paths, NULL);
    EACH (p, paths.count) {
        const struct path *path = paths.at[p];
        for (uint32_t at = graph->first[path ? path->target : start]; at;
             at = graph->next[at - 1]) {
            const struct edge *edge = &graph->edges->at[at - 1];
            if (edge->target < start || component[edge->target] != component[start]) continue;
            guard_poll(arena->guard);
            struct path longer = {edge->target, edge->arcs, table_get(&known, edge->target)};
            if (path) longer.arcs = compose(arena, &path->arcs, &edge->arcs);
            const struct path *other = longer.other;
            while (other && !includes(&longer.arcs, &other->arcs)) other = other->other;
            if (other) continue;
            if (edge->target == start && !loop_descends(arena, &longer.arcs)) return false;
            PUSH(arena, paths, COPY(arena, &longer, 1));
            table_put(arena, &known, edge->target, LAST(paths));
        }
    }
    return true;
}

bool size_change_terminates(struct arena *arena, const Edges *edges, uint32_t node_count,
                            uint32_t *culprit) {
    struct arena_mark before = arena_mark(arena);
    const uint32_t *component = strong_components(arena, edges, node_count);
    struct graph graph = index_edges(arena, edges, node_count);
    struct arena_mark mark = arena_mark(arena);
    for (*culprit = 0; *culprit < node_count; ++*culprit) {
        if (!loops_descend(&graph, component, *culprit)) break;
        arena_release(arena, mark);
    }
    arena_release(arena, before);
    return *culprit == node_count;
}
