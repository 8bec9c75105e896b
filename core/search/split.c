/* split.c: the paper's SP. Proves a product covered, one coordinate at a time.
 *
 * The left side falls into parts, and each right side into a factor for each part. However one
 * picks a factor from every right side, some part must entail one of those picked for it. */
#include "core/search/moves.h"

#define ALWAYS_HOLDS UINT32_MAX

struct factor {
    Terms items;
    uint32_t part;
    bool picked;
};

struct splitter {
    const struct task *task;
    const struct splitting *splitting;
    const struct sides *sides;
    struct partition partition;
    Indices classes; /* By part. */
    VECTOR(Indices) atoms;
    VECTOR(struct factor) factors;
    Targets targets; /* By right side: its factors, without those that always hold. */
    Premises premises;
};

/* A spatial atom goes with its root and its existential variables, and a pure one with all. */
static uint32_t class_of_item(struct splitter *splitter, Term item) {
    uint32_t joined = splitter->partition.loose;
    Positions roots = item->op == OP_PTO ? 1 : ~(Positions)0;
    if (item->op == OP_CALL && term_is_spatial(item))
        roots = traits_of(splitter->task->search->theory, item->predicate)->roots;
    EACH (i, item->count)
        if (positions_have(roots, i) || mentions_free(item->args[i], splitter->sides->first_free))
            partition_join(&splitter->partition, item->args[i], &joined);
    return partition_class(&splitter->partition, joined);
}

static uint32_t part_of(struct splitter *splitter, Term item) {
    uint32_t own = class_of_item(splitter, item);
    EACH (part, splitter->classes.count)
        if (splitter->classes.at[part] == own) return part;
    PUSH(scratch_of(splitter->task), splitter->classes, own);
    PUSH(scratch_of(splitter->task), splitter->atoms, (Indices){0});
    return splitter->classes.count - 1;
}

static void find_parts(struct splitter *splitter) {
    const struct task *task = splitter->task;
    const SideList *right = &splitter->sides->list;
    Indices atoms = live_atoms(task);
    /* The first pass only joins classes. */
    EACH (numbering, 2) {
        EACH (i, atoms.count) {
            Term atom = state_atom(task->state, atoms.at[i]);
            uint32_t part = numbering ? part_of(splitter, atom) : class_of_item(splitter, atom);
            if (numbering) PUSH(scratch_of(task), splitter->atoms.at[part], atoms.at[i]);
        }
        EACH (i, right->count)
            EACH (j, right->at[i].count)
                if (right->at[i].at[j]->op != OP_ANY)
                    (numbering ? part_of : class_of_item)(splitter, right->at[i].at[j]);
    }
}

static uint32_t factor_of(struct splitter *splitter, const Terms *side, uint32_t part) {
    const struct task *task = splitter->task;
    const Indices *atoms = &splitter->atoms.at[part];
    bool spatial = false, absorbs = terms_contain(side, task->store->any);
    EACH (i, atoms->count) spatial |= term_is_spatial(task->state->atoms.at[atoms->at[i]].term);
    Terms items = {0};
    EACH (i, side->count)
        if (side->at[i]->op != OP_ANY && part_of(splitter, side->at[i]) == part)
            PUSH(scratch_of(task), items, side->at[i]);
    if (!items.count && (absorbs || !spatial)) return ALWAYS_HOLDS;
    if (absorbs && spatial) PUSH(scratch_of(task), items, task->store->any);
    EACH (i, splitter->factors.count)
        if (splitter->factors.at[i].part == part &&
            sides_are_same(&splitter->factors.at[i].items, &items))
            return i;
    PUSH(scratch_of(task), splitter->factors, (struct factor){items, part, false});
    return splitter->factors.count - 1;
}

static bool is_covered(const struct splitter *splitter) {
    EACH (i, splitter->premises.count) {
        const Indices *labels = &splitter->premises.at[i].labels;
        bool covers = true;
        EACH (j, covers ? labels->count : 0) covers = splitter->factors.at[labels->at[j]].picked;
        if (covers) return true;
    }
    return false;
}

static bool prove_some_part(struct splitter *splitter) {
    const struct task *task = splitter->task;
    struct goal *goals = NEW(scratch_of(task), struct goal, splitter->atoms.count);
    EACH (part, splitter->atoms.count) {
        struct goal *goal = &goals[part];
        *goal = (struct goal){splitter->atoms.at[part], .right = *splitter->sides};
        goal->right.list = (SideList){0};
        Indices factors = {0};
        EACH (i, splitter->factors.count) {
            const struct factor *factor = &splitter->factors.at[i];
            if (!factor->picked || factor->part != part) continue;
            PUSH(scratch_of(task), goal->right.list, factor->items);
            PUSH(scratch_of(task), factors, i);
        }
        if (!splitter->splitting->establish(task, goal)) continue;
        EACH (i, goal->order.count) goal->order.at[i] = factors.at[goal->order.at[i]];
        PUSH(scratch_of(task), splitter->premises, (struct premise){goal->use, goal->order});
        return true;
    }
    if (splitter->splitting->stuck) splitter->splitting->stuck(task, goals, splitter->atoms.count);
    return false;
}

/* Goes through the ways to pick from the right sides from number `side` on. */
static bool cover(struct splitter *splitter, uint32_t side) {
    guard_poll(splitter->task->store->guard);
    splitter->task->search->theory->work++;
    if (is_covered(splitter)) return true;
    if (task_is_over(splitter->task)) return false;
    if (side == splitter->targets.count) return prove_some_part(splitter);
    const Indices *factors = &splitter->targets.at[side];
    /* Picking nothing new is the hardest case, so it stands for the others. */
    EACH (i, factors->count)
        if (splitter->factors.at[factors->at[i]].picked) return cover(splitter, side + 1);
    bool covered = true;
    EACH (i, covered ? factors->count : 0) {
        splitter->factors.at[factors->at[i]].picked = true;
        covered = cover(splitter, side + 1);
        splitter->factors.at[factors->at[i]].picked = false;
    }
    return covered;
}

Proof step_split(const struct task *task, const struct sides *sides,
                 const struct splitting *splitting) {
    struct splitter splitter = {task, splitting, sides, .partition = partition_for(task, sides)};
    find_parts(&splitter);
    if (splitter.atoms.count < 2) return NULL;
    EACH (i, sides->list.count) {
        Indices factors = {0};
        EACH (part, splitter.atoms.count) {
            uint32_t factor = factor_of(&splitter, &sides->list.at[i], part);
            if (factor != ALWAYS_HOLDS) PUSH(scratch_of(task), factors, factor);
        }
        PUSH(scratch_of(task), splitter.targets, factors);
    }
    return cover(&splitter, 0)
               ? step_cover(task, &splitter.premises, &splitter.targets, splitting->then)
               : NULL;
}

static bool establish_with_guards(const struct task *task, struct goal *goal) {
    if (!choose_guards(task, shape_of(task, goal), goal)) return false;
    task->search->attempts++;
    return lemma_establish(task, &goal->use, settle);
}

Proof move_split(const struct task *task) {
    struct sides sides = sides_of(task);
    if (sides.list.count < 2) return NULL;
    return step_split(task, &sides, &(struct splitting){establish_with_guards, NULL, conclude});
}
