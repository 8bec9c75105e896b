/* print.c: names, sorts and terms in SMT-LIB syntax. */
#include "parser/print.h"

#include "base/linear.h"

#include <assert.h>

bool symbol_needs_bars(const char *name) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789~!@$%^&*_+=<>.?/-";
#define AS_TEXT(constant, text) text,
    static const char words[][10] = {WORD_TABLE(AS_TEXT)};
    if (!*name || (*name >= '0' && *name <= '9') || name[strspn(name, plain)]) return true;
    EACH (i, WORD_LAST_RESERVED)
        if (*name == *words[i] && !strcmp(name, words[i])) return true;
    return false;
}

void print_symbol(struct text *text, const char *name) {
    bool bars = symbol_needs_bars(name);
    if (bars) text_char(text, '|');
    text_add(text, name);
    if (bars) text_char(text, '|');
}

void print_sort(struct text *text, Sort sort) {
    guard_poll(text->guard);
    if (sort->kind == SORT_PARAMETER) {
        text_char(text, '?');
        text_integer(text, sort->count);
        return;
    }
    if (sort->count) text_char(text, '(');
    print_symbol(text, sort->family->name->text);
    EACH (i, sort->count) {
        text_char(text, ' ');
        print_sort(text, sort->arguments[i]);
    }
    if (sort->count) text_char(text, ')');
}

static void print_number(const struct printer *printer, Number number) {
    if (number < 0) text_add(printer->text, "(- ");
    number_print(printer->text, &printer->signature->numbers, number);
    if (number < 0) text_char(printer->text, ')');
}

static void print_monomial(const struct printer *printer, Term unknown, Number coefficient) {
    if (coefficient != 1) {
        text_add(printer->text, "(* ");
        print_number(printer, coefficient);
        text_char(printer->text, ' ');
    }
    print_term(printer, unknown);
    if (coefficient != 1) text_char(printer->text, ')');
}

static uint32_t side_width(Term sum, Number sign) {
    uint32_t width = linear_constant(sum) * sign > 0;
    EACH (i, linear_width(sum)) width += linear_part(sum, i).coefficient * sign > 0;
    return width;
}

/* The parts of a canonical sum that have the given sign, without it. */
static void print_side(const struct printer *printer, Term sum, Number sign) {
    uint32_t width = side_width(sum, sign);
    if (width != 1) text_add(printer->text, width ? "(+" : "0");
    EACH (i, linear_width(sum)) {
        struct monomial part = linear_part(sum, i);
        if (part.coefficient * sign < 0) continue;
        if (width > 1) text_char(printer->text, ' ');
        print_monomial(printer, part.unknown, part.coefficient * sign);
    }
    if (linear_constant(sum) * sign > 0) {
        if (width > 1) text_char(printer->text, ' ');
        print_number(printer, linear_constant(sum) * sign);
    }
    if (width > 1) text_char(printer->text, ')');
}

static void print_sides(const struct printer *printer, const char *opening, Term sum) {
    text_add(printer->text, opening);
    print_side(printer, sum, 1);
    text_char(printer->text, ' ');
    print_side(printer, sum, -1);
    text_char(printer->text, ')');
}

static void print_qualified(struct text *text, const char *name, Sort sort) {
    text_add(text, "(as ");
    print_symbol(text, name);
    text_char(text, ' ');
    print_sort(text, sort);
    text_char(text, ')');
}

static void print_abstract(struct text *text, Term value) {
    const char *sort = value->sort->family->name->text;
    text_add(text, "(as @");
    text_add(text, symbol_needs_bars(sort) ? "value" : sort);
    text_char(text, '_');
    text_integer(text, value->index);
    text_char(text, ' ');
    print_sort(text, value->sort);
    text_char(text, ')');
}

/* A built-in word under the spelling that no user's symbol hides. */
static const char *spelling(const struct printer *printer, enum word usual, enum word other) {
    struct name *const *words = printer->signature->names.all.at;
    return words[words[usual]->symbol ? other : usual]->text;
}

static void print_empty_heap(const struct printer *printer) {
    Sort location = printer->signature->locations.at[0];
    text_add(printer->text, "(_ emp ");
    print_sort(printer->text, location);
    text_char(printer->text, ' ');
    print_sort(printer->text, location->data);
    text_char(printer->text, ')');
}

/* Whether a constructor's fields leave a sort parameter open. */
static bool is_ambiguous(Symbol constructor) {
    Symbol generic = constructor->sort->family->generic->constructors.at[constructor->index];
    EACH (position, constructor->sort->count) {
        bool fixed = false;
        EACH (i, generic->arity)
            fixed |=
                generic->domain[i]->kind == SORT_PARAMETER && generic->domain[i]->count == position;
        if (!fixed) return true;
    }
    return false;
}

static void print_application(const struct printer *printer, const char *head, Term t) {
    if (t->count) text_char(printer->text, '(');
    if (t->op == OP_CONSTRUCT && is_ambiguous(t->symbol))
        print_qualified(printer->text, head, t->sort);
    else print_symbol(printer->text, head);
    EACH (i, t->count) {
        text_char(printer->text, ' ');
        print_term(printer, t->args[i]);
    }
    if (t->count) text_char(printer->text, ')');
}

static void print_comparison(const struct printer *printer, Term t) {
    if (sort_is_int(t->args[0]->sort) && (t->count == 1 || t->args[1]->op == OP_NUMBER) &&
        (t->count == 1 || !t->args[1]->number))
        print_sides(printer,
                    t->count == 1       ? "(>= "
                    : t->op == OP_EQUAL ? "(= "
                                        : "(distinct ",
                    t->args[0]);
    else print_application(printer, t->op == OP_EQUAL ? "=" : "distinct", t);
}

void print_term(const struct printer *printer, Term t) {
    guard_poll(printer->text->guard);
    switch (t->op) {
    case OP_VARIABLE: printer->variable(printer, t); break;
    case OP_NUMBER: print_number(printer, t->number); break;
    case OP_NIL:
        print_qualified(printer->text, spelling(printer, WORD_NIL, WORD_SEP_NIL), t->sort);
        break;
    case OP_ABSTRACT: print_abstract(printer->text, t); break;
    case OP_CONSTRUCT: print_application(printer, t->symbol->name->text, t); break;
    case OP_SUM:
    case OP_SCALE:
        if (side_width(t, -1)) print_sides(printer, "(- ", t);
        else print_side(printer, t, 1);
        break;
    case OP_EQUAL:
    case OP_DISTINCT:
    case OP_NONNEGATIVE: print_comparison(printer, t); break;
    case OP_ITE: print_application(printer, "ite", t); break;
    case OP_AND: print_application(printer, "and", t); break;
    case OP_PTO: print_application(printer, "pto", t); break;
    case OP_EMP: print_empty_heap(printer); break;
    default: assert(!"a printable term");
    }
}
