/* graphs.c: proofs and models in the language of Graphviz. */
#include "core/proof/infix.h"
#include "core/proof/show.h"

struct drawing {
    struct naming naming;
    struct text *text;
    uint32_t nodes;
    size_t label_start;
    const uint32_t *components;
};

static void start_drawing(struct drawing *drawing, const char *opening) {
    text_add(drawing->text, opening);
    text_add(drawing->text, "\n  node [fontname=\"Helvetica\", fontsize=11]\n  edge "
                            "[fontname=\"Helvetica\", fontsize=10]");
}

static void add_node(struct drawing *drawing, const char *before, uint32_t node) {
    text_add(drawing->text, before);
    text_integer(drawing->text, node);
}

static void open_label(struct drawing *drawing, const char *attributes) {
    text_add(drawing->text, " [");
    text_add(drawing->text, attributes);
    text_add(drawing->text, "label=\"");
    drawing->label_start = drawing->text->length;
}

static void close_label(struct drawing *drawing) {
    text_escape_from(drawing->text, drawing->naming.arena, drawing->label_start, true);
    text_add(drawing->text, "\"]");
}

static void add_edge(struct drawing *drawing, uint32_t from, uint32_t to) {
    add_node(drawing, "\n  n", from);
    add_node(drawing, " -> n", to);
}

/* The step is node number `node`. Lemma i is node i. */
static void draw_step(struct drawing *drawing, uint32_t lemma, const struct proof_step *step,
                      uint32_t node) {
    struct naming *naming = &drawing->naming;
    guard_poll(naming->store->guard);
    add_node(drawing, "\n  n", node);
    open_label(drawing, "shape=plaintext, height=0.2, ");
    infix_step(naming, step);
    close_label(drawing);
    EACH (i, step->uses.count) {
        const struct use *use = &step->uses.at[i];
        uint32_t target = naming_use(naming, use);
        bool links_back =
            target <= lemma && drawing->components[target] == drawing->components[lemma];
        add_edge(drawing, node, target);
        text_add(drawing->text, links_back ? " [style=dashed, color=firebrick, constraint=false]"
                                           : " [color=steelblue]");
        EACH (j, use->exclusions.count) {
            add_edge(drawing, node, drawing->nodes);
            text_add(drawing->text, " [label=\" unless outside\"]");
            draw_step(drawing, lemma, use->exclusions.at[j].proof, drawing->nodes++);
        }
    }
    EACH (i, step->branches.count) {
        uint32_t numbered = naming->numbered;
        add_edge(drawing, node, drawing->nodes);
        open_label(drawing, "");
        text_char(drawing->text, ' ');
        infix_branch(naming, step, i);
        text_add(drawing->text, "  ");
        close_label(drawing);
        draw_step(drawing, lemma, step->branches.at[i].proof, drawing->nodes++);
        naming->numbered = numbered;
    }
}

void show_proof_as_graph(struct solver *solver, struct text *text) {
    struct arena_mark mark = arena_mark(&solver->memory);
    struct drawing drawing = {.text = text};
    struct naming *naming = &drawing.naming;
    naming_start(naming, solver, &solver->memory, text);
    drawing.nodes = naming->lemmas.count;
    drawing.components = strong_components(naming->arena, &naming->edges, naming->lemmas.count);
    start_drawing(&drawing, "digraph proof {");
    if (!naming->lemmas.count) {
        add_node(&drawing, "\n  n", 0);
        open_label(&drawing, "shape=box, ");
        if (!infix_other_method(naming)) text_add(text, "contradiction");
        close_label(&drawing);
    }
    EACH (i, naming->lemmas.count) {
        add_node(&drawing, "\n  n", i);
        open_label(&drawing, "shape=box, style=filled, fillcolor=aliceblue, ");
        add_node(&drawing, i < solver->lemmas.count ? "goal " : "lemma ", i);
        text_add(text, ":  ");
        infix_lemma(naming, naming->lemmas.at[i]);
        close_label(&drawing);
        add_edge(&drawing, i, drawing.nodes);
        draw_step(&drawing, i, naming->lemmas.at[i]->proof, drawing.nodes++);
    }
    text_add(text, "\n}");
    arena_release(&solver->memory, mark);
}

struct heap_drawing {
    struct drawing drawing;
    struct table nodes; /* By the id of a location, from 1. */
    const struct model *model;
};

static bool is_nil(const struct heap_drawing *heap, Term value) {
    return value->op == OP_NIL || (value->op == OP_NUMBER && value->number == heap->model->nil);
}

/* An integer counts as a pointer only if a cell is there. */
static bool is_pointer(const struct heap_drawing *heap, Term value) {
    return value->sort->data && (!sort_is_int(value->sort) || table_get(&heap->nodes, value->id));
}

/* A location without a cell is drawn when it is first pointed to. */
static uint32_t node_for(struct heap_drawing *heap, Term location) {
    struct drawing *drawing = &heap->drawing;
    if (!table_get(&heap->nodes, location->id)) {
        add_node(drawing, "\n  n", drawing->nodes);
        open_label(drawing, is_nil(heap, location) ? "shape=plaintext, width=0.3, "
                                                   : "shape=box, style=dotted, ");
        infix_term(&drawing->naming, location);
        close_label(drawing);
        table_put_number(drawing->naming.arena, &heap->nodes, location->id, ++drawing->nodes);
    }
    return table_get_number(&heap->nodes, location->id) - 1;
}

static void draw_pointers(struct heap_drawing *heap, uint32_t from, Term value, Symbol field) {
    guard_poll(heap->drawing.text->guard);
    EACH (i, value->count) draw_pointers(heap, from, value->args[i], value->symbol->selectors[i]);
    if (!is_pointer(heap, value)) return;
    add_edge(&heap->drawing, from, node_for(heap, value));
    open_label(&heap->drawing, "");
    if (field) print_symbol(heap->drawing.text, field->name->text);
    close_label(&heap->drawing);
}

static void draw_constant(struct heap_drawing *heap, Symbol constant, Term value) {
    struct drawing *drawing = &heap->drawing;
    uint32_t node = drawing->nodes++;
    add_node(drawing, "\n  n", node);
    open_label(drawing, "shape=plaintext, width=0.3, fontcolor=steelblue, ");
    print_symbol(drawing->text, constant->name->text);
    if (!is_pointer(heap, value)) {
        text_add(drawing->text, " = ");
        infix_term(&drawing->naming, value);
    }
    close_label(drawing);
    if (!is_pointer(heap, value)) return;
    add_edge(drawing, node, node_for(heap, value));
    text_add(drawing->text, " [color=steelblue]");
}

void show_model_as_graph(struct solver *solver, struct text *text) {
    struct arena_mark mark = arena_mark(&solver->memory);
    struct store *store = &solver->script->store;
    Term cells = solver->model.heap;
    struct heap_drawing heap = {
        {{.text = text, .store = store, .arena = &solver->memory}, text, cells->count},
        .model = &solver->model};
    start_drawing(&heap.drawing, "digraph model {\n  rankdir=LR");
    EACH (i, cells->count)
        table_put_number(&solver->memory, &heap.nodes, cells->args[i]->args[0]->id, i + 1);
    EACH (i, cells->count) {
        add_node(&heap.drawing, "\n  n", i);
        open_label(&heap.drawing, "shape=box, style=filled, fillcolor=aliceblue, ");
        infix_term(&heap.drawing.naming, cells->args[i]);
        close_label(&heap.drawing);
        draw_pointers(&heap, i, cells->args[i]->args[1], NULL);
    }
    EACH (i, store->signature->symbols.count) {
        Symbol symbol = store->signature->symbols.at[i];
        Term value = table_get(&solver->model.meanings, symbol->id);
        if (symbol->kind == SYMBOL_DECLARED && !symbol->arity)
            draw_constant(&heap, symbol, value ? value : value_numbered(store, symbol->sort, 0));
    }
    text_add(text, "\n}");
    arena_release(&solver->memory, mark);
}
