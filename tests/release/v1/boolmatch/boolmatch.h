/* The C interface of boolmatch (C99), for functions with one output.
 *
 * A table of n inputs is BOOLMATCH_WORDS(n) words, lowest first. Bit i is f(x), where x0 is the
 * lowest bit of i. Below 6 inputs, the rest of the word is zeros or, as in ABC, copies of the
 * table; results have zeros there. A `transform` result may be NULL if it is not wanted. A call
 * that does not return BOOLMATCH_OK leaves its results untouched. */
#ifndef BOOLMATCH_BOOLMATCH_H
#define BOOLMATCH_BOOLMATCH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define BOOLMATCH_MAX_INPUTS 24
#define BOOLMATCH_WORDS(inputs) ((size_t)1 << ((inputs) <= 6 ? 0 : (inputs)-6))

/* Errors are negative. */
typedef enum boolmatch_status {
  BOOLMATCH_OK = 0,
  BOOLMATCH_DIFFERENT = 1,
  BOOLMATCH_UNDECIDED = 2, /* The time limit was reached. */
  BOOLMATCH_BAD_ARGUMENT = -1,
  BOOLMATCH_BAD_FILE = -2,
  BOOLMATCH_NO_MEMORY = -3,
  BOOLMATCH_FAILED = -4
} boolmatch_status;

typedef enum boolmatch_equivalence {
  BOOLMATCH_NPN,
  BOOLMATCH_NP,
  BOOLMATCH_P
} boolmatch_equivalence;

/* How to wire f so that it computes g:
 *
 *   y[i] = x[in[i]] XOR (bit i of in_neg)    input i of f
 *   g(x) = f(y) XOR out_neg */
typedef struct boolmatch_transform {
  uint32_t in_neg;
  uint8_t out_neg;
  uint8_t inputs;
  uint8_t in[BOOLMATCH_MAX_INPUTS];
} boolmatch_transform;

/* The release, such as "1.0.0". */
const char* boolmatch_version(void);
/* Canonical forms with the same version can be compared, on any machine. */
unsigned boolmatch_form_version(void);

/* Settings, a cache, the classes seen so far and the last message. For one thread at a time. */
typedef struct boolmatch_context boolmatch_context;

boolmatch_status boolmatch_context_new(boolmatch_equivalence equivalence,
                                       boolmatch_context** context);
void boolmatch_context_free(boolmatch_context* context);
/* Bounds each later match, canonical form and classification. INFINITY lifts the limit. */
boolmatch_status boolmatch_set_time_limit(boolmatch_context* context, double seconds);
/* The cause of the last call's error, or its warnings, or "". Valid until the next call. */
const char* boolmatch_message(const boolmatch_context* context);

/* BOOLMATCH_OK if f can be wired to compute g, BOOLMATCH_DIFFERENT if it cannot. */
boolmatch_status boolmatch_match(boolmatch_context* context, unsigned inputs, const uint64_t* f,
                                 const uint64_t* g, boolmatch_transform* transform);

/* Two tables are equivalent just when their forms are equal. The transform wires the form so that
 * it computes the table. `form` may be `table`. */
boolmatch_status boolmatch_canonical_form(boolmatch_context* context, unsigned inputs,
                                          const uint64_t* table, uint64_t* form,
                                          boolmatch_transform* transform);
/* The same with the numerically smallest table of the class, as in kitty. Up to 6 inputs. */
boolmatch_status boolmatch_smallest_form(boolmatch_context* context, unsigned inputs,
                                         const uint64_t* table, uint64_t* form,
                                         boolmatch_transform* transform);
/* The smallest form, with the negation masks that CIRCT picks among ties and relies on. */
boolmatch_status boolmatch_circt_form(boolmatch_context* context, unsigned inputs,
                                      const uint64_t* table, uint64_t* form,
                                      boolmatch_transform* transform);

/* The phase and permutation that kitty::create_from_npn_config takes with the form. `perm` has
 * room for the transform's inputs. */
boolmatch_status boolmatch_to_kitty(const boolmatch_transform* transform, uint32_t* phase,
                                    uint8_t* perm);
/* The fields of a circt::NPNClass whose truthTable is the form. */
boolmatch_status boolmatch_to_circt(const boolmatch_transform* transform,
                                    unsigned* input_permutation, unsigned* input_negation,
                                    unsigned* output_negation);

/* Classes are numbered from 0 in the order in which this context first sees them, and widths are
 * kept apart. The transform wires the class's form so that it computes the table. */
boolmatch_status boolmatch_classify(boolmatch_context* context, unsigned inputs,
                                    const uint64_t* table, size_t* class_index,
                                    boolmatch_transform* transform);
size_t boolmatch_class_count(const boolmatch_context* context);
/* The form's words last as long as the context. */
boolmatch_status boolmatch_class_form(boolmatch_context* context, size_t class_index,
                                      unsigned* inputs, const uint64_t** form);

typedef struct boolmatch_cell {
  const char* name;
  double area;
  unsigned inputs;
  const uint64_t* table;
  /* One for each input, or NULL. */
  const char* const* input_names;
} boolmatch_cell;

/* An index of cells under its context's equivalence. It may outlive that context, and threads may
 * share it. */
typedef struct boolmatch_cells boolmatch_cells;

/* Copies what `list` points to. */
boolmatch_status boolmatch_cells_new(boolmatch_context* context, const boolmatch_cell* list,
                                     size_t count, boolmatch_cells** cells);
/* Takes the combinational cells with one output from a genlib or Liberty file. */
boolmatch_status boolmatch_cells_read(boolmatch_context* context, const char* path,
                                      boolmatch_cells** cells);
void boolmatch_cells_free(boolmatch_cells* cells);

typedef struct boolmatch_cell_match {
  /* The cell's place in the index, and its description, which lasts as long as the index. */
  size_t index;
  const boolmatch_cell* cell;
  /* Wires the cell so that it computes the table. The narrower one is padded with unused inputs. */
  boolmatch_transform transform;
} boolmatch_cell_match;

/* Counts the cells that implement the table, and stores up to `capacity` of them, smallest area
 * first. */
boolmatch_status boolmatch_cells_find(boolmatch_context* context, const boolmatch_cells* cells,
                                      unsigned inputs, const uint64_t* table,
                                      boolmatch_cell_match* matches, size_t capacity,
                                      size_t* count);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
