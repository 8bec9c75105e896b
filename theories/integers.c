/* integers.c: exact elimination of integer variables, with isl behind it. */
#include "theories/integers.h"

/* Within these bounds, combining two rows cannot overflow. */
#define LARGEST_COEFFICIENT ((Number)1 << 16)
#define LARGEST_CONSTANT ((Number)1 << 40)
enum { MOST_NEW_ROWS = 100, MOST_ENTRIES = 1 << 20, MOST_BRANCHES = 64 };

/* A literal: the coefficients by column, then the constant. */
struct row {
    enum op op;
    Number *at;
    uint64_t direction; /* A linear hash of the coefficients, to tell most rows apart at once. */
};

typedef VECTOR(struct row) Rows;

/* A column that was eliminated, with the rows that decide its value. */
struct elimination {
    uint32_t column;
    Rows rows;
};

struct matrix {
    struct store *store;
    Terms columns;
    Rows rows;
    VECTOR(struct elimination) eliminated;
    bool contradictory, inexact;
};

/* Divides by the common factor. False if the row is to be dropped. */
static bool reduce_row(struct matrix *matrix, struct row row) {
    uint32_t width = matrix->columns.count;
    Number divisor = 0;
    bool fits = number_abs(row.at[width]) < LARGEST_CONSTANT;
    EACH (i, width) {
        if (!row.at[i]) continue;
        fits &= number_abs(row.at[i]) < LARGEST_COEFFICIENT;
        if (divisor != 1 && fits) divisor = number_gcd(NULL, divisor, row.at[i]);
    }
    matrix->inexact |= !fits;
    if (!fits || divisor == 1) return fits;
    Number rest = divisor ? row.at[width] % divisor : row.at[width];
    if (row.op == OP_NONNEGATIVE ? !divisor : !divisor || rest) {
        matrix->contradictory |=
            row.op == OP_NONNEGATIVE ? rest < 0 : !rest == (row.op == OP_DISTINCT);
        return false;
    }
    EACH (i, width + 1) row.at[i] = number_div(NULL, row.at[i], divisor);
    return true;
}

static bool is_parallel(const Number *a, const Number *b, Number sign, uint32_t width) {
    EACH (i, width)
        if (a[i] != sign * b[i]) return false;
    return true;
}

/* Keeps the tighter of two parallel bounds, and turns opposite ones that meet into an equation. */
static void add_row(struct matrix *matrix, struct row row) {
    uint32_t width = matrix->columns.count;
    if (!reduce_row(matrix, row)) return;
    row.direction = 0;
    EACH (i, width) row.direction = row.direction * 0x9E3779B97F4A7C15U + (uint64_t)row.at[i];
    EACH (i, row.op == OP_NONNEGATIVE ? matrix->rows.count : 0) {
        struct row *other = &matrix->rows.at[i];
        if (other->op != OP_NONNEGATIVE ||
            (other->direction != row.direction && other->direction != -row.direction))
            continue;
        if (is_parallel(row.at, other->at, 1, width)) {
            if (row.at[width] >= other->at[width]) return;
            *other = matrix->rows.at[--matrix->rows.count];
            i--;
        } else if (row.at[width] + other->at[width] <= 0 &&
                   is_parallel(row.at, other->at, -1, width)) {
            matrix->contradictory |= row.at[width] + other->at[width] < 0;
            other->op = OP_EQUAL;
            return;
        }
    }
    PUSH(&matrix->store->scratch, matrix->rows, row);
}

static struct matrix matrix_of(struct store *store, const Terms *literals) {
    struct matrix matrix = {.store = store};
    EACH (i, literals->count)
        EACH (j, linear_width(literals->at[i]->args[0])) {
            Term unknown = linear_part(literals->at[i]->args[0], j).unknown;
            if (!terms_contain(&matrix.columns, unknown))
                PUSH(&store->scratch, matrix.columns, unknown);
        }
    uint32_t width = matrix.columns.count;
    matrix.inexact = (uint64_t)width * literals->count > MOST_ENTRIES;
    EACH (i, matrix.inexact ? 0 : literals->count) {
        Term sum = literals->at[i]->args[0];
        struct row row = {literals->at[i]->op, NEW(&store->scratch, Number, width + 1)};
        EACH (j, linear_width(sum)) {
            struct monomial part = linear_part(sum, j);
            row.at[term_find(matrix.columns.at, width, part.unknown)] = part.coefficient;
        }
        row.at[width] = linear_constant(sum);
        add_row(&matrix, row);
    }
    return matrix;
}

static void add_combination(struct matrix *matrix, struct row a, Number a_factor, struct row b,
                            Number b_factor) {
    uint32_t width = matrix->columns.count;
    struct row row = {a.op, arena_take(&matrix->store->scratch, (width + 1) * sizeof *a.at)};
    EACH (i, width + 1) row.at[i] = a_factor * a.at[i] + b_factor * b.at[i];
    add_row(matrix, row);
}

static Rows take_rows(struct matrix *matrix, uint32_t column) {
    Rows taken = {0};
    uint32_t kept = 0;
    EACH (i, matrix->rows.count) {
        struct row row = matrix->rows.at[i];
        if (row.at[column]) PUSH(&matrix->store->scratch, taken, row);
        else matrix->rows.at[kept++] = row;
    }
    matrix->rows.count = kept;
    return taken;
}

static bool may_go(const struct matrix *matrix, uint32_t column, uint32_t first_free) {
    Term unknown = matrix->columns.at[column];
    return !first_free || (unknown->op == OP_VARIABLE && unknown->index >= first_free - 1);
}

static bool substitute_equation(struct matrix *matrix, uint32_t first_free) {
    EACH (r, matrix->rows.count) {
        struct row equation = matrix->rows.at[r];
        EACH (column, equation.op == OP_EQUAL ? matrix->columns.count : 0) {
            if (number_abs(equation.at[column]) != 1 || !may_go(matrix, column, first_free))
                continue;
            Rows taken = take_rows(matrix, column);
            EACH (i, taken.count)
                if (taken.at[i].at != equation.at)
                    add_combination(matrix, taken.at[i], 1, equation,
                                    -taken.at[i].at[column] * equation.at[column]);
            taken.at[0] = equation;
            taken.count = 1;
            PUSH(&matrix->store->scratch, matrix->eliminated, (struct elimination){column, taken});
            return true;
        }
    }
    return false;
}

struct column_use {
    uint32_t rows, bounds[2];
    bool steep[2], equation, disequality;
};

static struct column_use use_of(const struct matrix *matrix, uint32_t column) {
    struct column_use use = {0};
    EACH (i, matrix->rows.count) {
        struct row row = matrix->rows.at[i];
        Number coefficient = row.at[column];
        if (!coefficient) continue;
        use.rows++;
        use.equation |= row.op == OP_EQUAL;
        use.disequality |= row.op == OP_DISTINCT;
        if (row.op != OP_NONNEGATIVE) continue;
        use.bounds[coefficient < 0]++;
        use.steep[coefficient < 0] |= number_abs(coefficient) > 1;
    }
    return use;
}

/* Removes the column from the other rows by an equation among them, over the rationals. */
static bool cancel_by_equation(struct matrix *matrix, const Rows *rows, uint32_t column) {
    EACH (i, rows->count) {
        struct row equation = rows->at[i];
        if (equation.op != OP_EQUAL) continue;
        Number sign = equation.at[column] > 0 ? -1 : 1;
        EACH (j, rows->count)
            if (j != i)
                add_combination(matrix, rows->at[j], number_abs(equation.at[column]), equation,
                                sign * rows->at[j].at[column]);
        return true;
    }
    return false;
}

/* Fourier-Motzkin, which is exact over the integers if all the bounds on one side have coefficient
 * 1. A disequality can be met if one side is open. False if no column is left. */
static bool eliminate_bounds(struct matrix *matrix, uint32_t first_free) {
    uint32_t best = 0;
    uint64_t least = UINT64_MAX;
    EACH (column, least ? matrix->columns.count : 0) {
        struct column_use use =
            may_go(matrix, column, first_free) ? use_of(matrix, column) : (struct column_use){0};
        uint64_t cost = (uint64_t)use.bounds[0] * use.bounds[1];
        bool loses = use.equation || (use.steep[0] && use.steep[1]) || cost > MOST_NEW_ROWS ||
                     (cost && use.disequality && first_free);
        cost += (uint64_t)loses << 40;
        if (use.rows && cost < least) best = column, least = cost;
    }
    if (least == UINT64_MAX) return false;
    matrix->inexact |= least >> 40;
    Rows taken = take_rows(matrix, best);
    bool combines = !cancel_by_equation(matrix, &taken, best) && (uint32_t)least <= MOST_NEW_ROWS;
    EACH (i, combines ? taken.count : 0)
        EACH (j, taken.count) {
            struct row lower = taken.at[i], upper = taken.at[j];
            if (lower.op == OP_NONNEGATIVE && upper.op == OP_NONNEGATIVE && lower.at[best] > 0 &&
                upper.at[best] < 0)
                add_combination(matrix, lower, -upper.at[best], upper, lower.at[best]);
        }
    PUSH(&matrix->store->scratch, matrix->eliminated, (struct elimination){best, taken});
    return true;
}

/* `first_free` is one more than the first index that may go, or 0 if all unknowns may. */
static void eliminate(struct matrix *matrix, uint32_t first_free) {
    while (!matrix->contradictory &&
           (substitute_equation(matrix, first_free) || eliminate_bounds(matrix, first_free)))
        guard_poll(matrix->store->guard);
}

static Number row_value(struct row row, const Number *values, uint32_t width) {
    Number sum = row.at[width];
    EACH (i, width) sum += row.at[i] * values[i];
    return sum;
}

static const struct row *violated_disequality(const Rows *rows, const Number *values,
                                              uint32_t width) {
    EACH (i, rows->count)
        if (rows->at[i].op == OP_DISTINCT && !row_value(rows->at[i], values, width))
            return &rows->at[i];
    return NULL;
}

/* Gives the column the value nearest to 0. Returns the disequality in the way, if there is none. */
static const struct row *choose_value(const struct elimination *step, Number *values,
                                      uint32_t width) {
    Number low = -NUMBER_SMALL_LIMIT, high = NUMBER_SMALL_LIMIT, *value = &values[step->column];
    EACH (i, step->rows.count) {
        struct row row = step->rows.at[i];
        Number coefficient = row.at[step->column], rest = row_value(row, values, width);
        if (row.op == OP_DISTINCT) continue;
        Number bound = coefficient > 0 ? -number_div(NULL, rest, coefficient)
                                       : number_div(NULL, rest, -coefficient);
        if ((coefficient > 0 || row.op == OP_EQUAL) && bound > low) low = bound;
        if ((coefficient < 0 || row.op == OP_EQUAL) && bound < high) high = bound;
    }
    Number start = low > 0 ? low : high < 0 ? high : 0;
    const struct row *violated = NULL;
    for (*value = start; *value <= high; ++*value)
        if (!(violated = violated_disequality(&step->rows, values, width))) return NULL;
    for (*value = start - 1; *value >= low; --*value)
        if (!(violated = violated_disequality(&step->rows, values, width))) return NULL;
    return violated;
}

static Term row_literal(const struct matrix *matrix, struct row row, enum op op, Number sign,
                        Number offset) {
    struct linear sum = {.constant = sign * row.at[matrix->columns.count] + offset};
    EACH (i, matrix->columns.count)
        linear_add(matrix->store, &sum, matrix->columns.at[i], sign * row.at[i]);
    return literal_of_sum(matrix->store, op, &sum);
}

static enum answer solve_exactly(struct store *store, Terms literals, Assignment *point,
                                 uint32_t *branches) {
    struct matrix matrix = matrix_of(store, &literals);
    eliminate(&matrix, 0);
    if (matrix.contradictory) return ANSWER_NO;
    if (matrix.inexact) return ANSWER_UNKNOWN;
    bool needs_values = point;
    EACH (i, literals.count) needs_values |= literals.at[i]->op == OP_DISTINCT;
    uint32_t width = matrix.columns.count;
    Number *values = NEW(&store->scratch, Number, width);
    for (uint32_t i = needs_values ? matrix.eliminated.count : 0; i-- > 0;) {
        const struct row *violated = choose_value(&matrix.eliminated.at[i], values, width);
        if (number_abs(values[matrix.eliminated.at[i].column]) > INT32_MAX) return ANSWER_UNKNOWN;
        if (!violated) continue;
        enum answer answer = ANSWER_NO;
        literals.capacity = literals.count;
        PUSH(&store->scratch, literals, NULL);
        for (Number sign = 1; sign >= -1 && answer == ANSWER_NO; sign -= 2) {
            LAST(literals) = row_literal(&matrix, *violated, OP_NONNEGATIVE, sign, -1);
            answer = ++*branches > MOST_BRANCHES ? ANSWER_UNKNOWN
                                                 : solve_exactly(store, literals, point, branches);
        }
        return answer;
    }
    EACH (i, point ? width : 0)
        PUSH(&store->scratch, *point, (struct assigned){matrix.columns.at[i], values[i]});
    return ANSWER_YES;
}

enum answer integers_solve(struct presburger *presburger, struct store *store,
                           const Terms *literals, Assignment *point) {
    uint32_t branches = 0;
    enum answer answer = solve_exactly(store, *literals, point, &branches);
    if (answer != ANSWER_UNKNOWN) return answer;
    return presburger_solve(presburger, store, literals, NULL, 0, point);
}

bool integers_project(struct store *store, Terms *literals, uint32_t first_free) {
    struct matrix matrix = matrix_of(store, literals);
    eliminate(&matrix, first_free + 1);
    *literals = (Terms){0};
    if (matrix.contradictory) {
        PUSH(&store->scratch, *literals, store->falsity);
        return true;
    }
    EACH (i, matrix.rows.count)
        PUSH(&store->scratch, *literals,
             row_literal(&matrix, matrix.rows.at[i], matrix.rows.at[i].op, 1, 0));
    return !matrix.inexact;
}
