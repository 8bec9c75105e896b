/* instances.c: finding the split or the extension that refutes a proxy. */
#include "theories/boolean/boolean.h"

enum { EVALUATION_WORK = 1 << 28 };

struct reading {
    struct boolean *boolean;
    struct store *store;
    struct arena *arena;
    struct evaluator *evaluator;
    struct table truths;
    Term *addresses; /* Their values. */
};

/* A concrete heap, with the bit of each cell. */
struct concrete {
    Term heap;
    VECTOR(uint32_t) bits;
};

/* Literals count by the values, not by the assignment, which may be wrong about unneeded ones. */
static bool is_true(struct reading *reading, Term t) {
    if (t->op == OP_PROPOSITION) return sat_value(reading->boolean->sat, t);
    if (t->op == OP_NOT) return !is_true(reading, t->args[0]);
    Term known = table_get(&reading->truths, t->id);
    if (known) return known == reading->store->truth;
    guard_poll(reading->store->guard);
    bool value = t->op == OP_AND;
    if (t->op == OP_ITE) value = is_true(reading, t->args[is_true(reading, t->args[0]) ? 1 : 2]);
    else if (t->op != OP_AND && t->op != OP_OR)
        value = evaluate(reading->evaluator, t, NULL) == reading->store->truth;
    else
        EACH (i, value == (t->op == OP_AND) ? t->count : 0) value = is_true(reading, t->args[i]);
    table_put(reading->arena, &reading->truths, t->id, term_bool(reading->store, value));
    return value;
}

static uint32_t address_with(const struct reading *reading, Term value) {
    return term_find(reading->addresses, reading->boolean->reduction.addresses.count, value);
}

static Term anonymous_cell(struct reading *reading, uint32_t *number) {
    const struct model *model = &reading->boolean->model;
    Sort location = reading->store->signature->locations.at[0];
    Term address;
    do address = value_numbered(reading->store, location, model->abstract_count + ++*number);
    while (address_with(reading, address) < reading->boolean->reduction.addresses.count ||
           (address->op == OP_NUMBER && address->number == model->nil));
    return term_binary(reading->store, OP_PTO, address,
                       value_numbered(reading->store, location->data, 0));
}

static struct concrete concrete_of(struct reading *reading, struct view view) {
    struct concrete concrete = {0};
    Terms cells = {0};
    uint32_t number = 0;
    EACH (bit, view.bits->count) {
        if (!is_true(reading, view.bits->args[bit])) continue;
        PUSH(reading->arena, concrete.bits, bit);
        if (bit >= reading->boolean->reduction.addresses.count) {
            PUSH(reading->arena, cells, anonymous_cell(reading, &number));
            continue;
        }
        const struct layer *layer = view.top;
        while (layer->below && !is_true(reading, layer->covers[bit])) layer = layer->below;
        Term content = evaluate(reading->evaluator, layer->contents[bit], NULL);
        PUSH(reading->arena, cells,
             term_binary(reading->store, OP_PTO, reading->addresses[bit], content));
    }
    concrete.heap = term_tuple(reading->store, 0, cells.at, cells.count);
    return concrete;
}

static bool find_split(struct reading *reading, const struct proxy *proxy,
                       struct instance *instance, Terms *key) {
    struct concrete concrete = concrete_of(reading, proxy->heap);
    uint32_t *by_cell = NEW(reading->arena, uint32_t, concrete.bits.count);
    if (!evaluate_split(reading->evaluator, proxy->formula->args, proxy->formula->count,
                        concrete.heap, by_cell))
        return false;
    uint32_t *owners = NEW(reading->boolean->arena, uint32_t, proxy->heap.bits->count);
    /* The last operand is `true`, if any is, and so the best guess for cells that are absent now.
     */
    EACH (i, proxy->heap.bits->count) owners[i] = proxy->formula->count - 1;
    EACH (i, concrete.bits.count) owners[concrete.bits.at[i]] = by_cell[i];
    EACH (i, proxy->heap.bits->count)
        PUSH(reading->arena, *key, term_number(reading->store, owners[i]));
    instance->owners = owners;
    return true;
}

/* A term with this value, or else the one that differs from all that are mentioned. */
static Term content_for(struct reading *reading, Term value) {
    const Terms *contents = &reading->boolean->reduction.contents;
    Term last = NULL;
    EACH (i, value->sort->finite ? 0 : contents->count) {
        if (contents->at[i]->sort != value->sort) continue;
        last = contents->at[i];
        if (evaluate(reading->evaluator, last, NULL) == value) break;
    }
    return last ? last : value;
}

static bool find_extension(struct reading *reading, const struct proxy *proxy,
                           struct instance *instance, Terms *key) {
    Term extension =
        evaluate_wand(reading->evaluator, proxy->formula, concrete_of(reading, proxy->heap).heap);
    if (!extension) return false;
    uint32_t named = reading->boolean->reduction.addresses.count;
    Term *contents = NEW(reading->boolean->arena, Term, named);
    EACH (i, extension->count) {
        uint32_t address = address_with(reading, extension->args[i]->args[0]);
        if (address < named) contents[address] = content_for(reading, extension->args[i]->args[1]);
        else instance->anonymous++;
    }
    EACH (i, named) PUSH(reading->arena, *key, contents[i] ? contents[i] : reading->store->emp);
    instance->contents = contents;
    return true;
}

enum answer boolean_check_proxies(struct boolean *boolean, const Terms *propositions) {
    struct reduction *reduction = &boolean->reduction;
    struct store *store = reduction->store;
    struct arena_mark mark = arena_mark(boolean->stack), kept = arena_mark(boolean->memory);
    struct reading reading = {boolean, store, boolean->memory,
                              evaluator_create(store, boolean->theory->presburger, &boolean->model,
                                               boolean->memory, boolean->stack, EVALUATION_WORK),
                              .addresses = NEW(boolean->memory, Term, reduction->addresses.count)};
    evaluator_assign(reading.evaluator, boolean->values, reduction->variables.count);
    EACH (i, reduction->addresses.count)
        reading.addresses[i] = evaluate(reading.evaluator, reduction->addresses.at[i], NULL);
    boolean->model.heap = concrete_of(&reading, reduction->heap).heap;
    uint32_t known = boolean->instances.count;
    bool refuted = false;
    EACH (i, propositions->count) {
        uint32_t number = table_get_number(&reduction->proxy_numbers, propositions->at[i]->id);
        if (!number) continue;
        struct proxy *proxy = &reduction->proxies.at[number - 1];
        struct instance instance = {.proxy = number - 1};
        Terms key = {0};
        if (!(proxy->formula->op == OP_SEP ? find_split : find_extension)(&reading, proxy,
                                                                          &instance, &key))
            continue;
        refuted = true;
        /* If the instance is there already, a proxy inside it is refuted too. */
        if (table_add(boolean->arena, &proxy->instances,
                      term_tuple(store, instance.anonymous, key.at, key.count)->id))
            PUSH(boolean->arena, boolean->instances, instance);
    }
    arena_release(boolean->stack, mark);
    arena_release(boolean->memory, kept);
    for (uint32_t i = known; i < boolean->instances.count; i++) {
        struct instance instance = boolean->instances.at[i];
        if (instance.owners) reduction_add_split(reduction, instance.proxy, instance.owners);
        else
            reduction_add_extension(reduction, instance.proxy, instance.contents,
                                    instance.anonymous);
    }
    return !refuted ? ANSWER_YES : known < boolean->instances.count ? ANSWER_NO : ANSWER_UNKNOWN;
}
