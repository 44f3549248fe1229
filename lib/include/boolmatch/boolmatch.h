/* The C interface of boolmatch (C99). Its first half takes single tables as words. The second has
 * handles for functions of any shape, circuits among them.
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

/* Like boolmatch_classify, but adds nothing: BOOLMATCH_DIFFERENT if the class is not known. */
boolmatch_status boolmatch_class_find(boolmatch_context* context, unsigned inputs,
                                      const uint64_t* table, size_t* class_index,
                                      boolmatch_transform* transform);

/* The quickest calls: `count` tables of one width, one after the other. Each result may be NULL.
 * `classes` gets -1 where the time limit was reached, and the call then gives BOOLMATCH_UNDECIDED
 * with all other rows filled. `forms` is laid out like `tables`. `wires` has inputs + 1 bytes a
 * table: 2 * in[i] plus its negation for each input, and then out_neg. The second call adds no
 * class, and marks each form that it found with the class 0. */
boolmatch_status boolmatch_classify_batch(boolmatch_context* context, unsigned inputs,
                                          const uint64_t* tables, size_t count, int32_t* classes,
                                          uint64_t* forms, uint8_t* wires);
boolmatch_status boolmatch_canonical_forms(boolmatch_context* context, unsigned inputs,
                                           const uint64_t* tables, size_t count, int32_t* classes,
                                           uint64_t* forms, uint8_t* wires);

/* The context's classes as records, which last until its next call. */
boolmatch_status boolmatch_classes_save(boolmatch_context* context, const char** records);
/* Takes over the class numbers in a file of such records. */
boolmatch_status boolmatch_classes_load(boolmatch_context* context, const char* path);
/* Adds another context's classes. `numbers` is NULL, or gets the number here of each of those. */
boolmatch_status boolmatch_classes_merge(boolmatch_context* context, const boolmatch_context* other,
                                         int32_t* numbers);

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

/* ---- Handles. Each is freed by its own call, which takes NULL too. What a handle hands out lasts
 * as long as it does. Where `options` is taken, NULL stands for the defaults. ---- */

/* Settings by name, each with a value as text. Flags take "0" or "1"; those marked + add up.
 *
 *   reading   inputs, radix, lsb_first, column+, dont_cares, output, library+, define+, top,
 *             black_box+, each_output
 *   matching  lock+, partial, tie, engine, pipeline, max_iter, fewest_inverters, seed, without+,
 *             ignore_initial_values, threads
 *   checking  lock+, hold+, reset+, reset_cycles, ignore_initial_values, threads
 *   cells     tie, all_cells, exclude+
 *
 * The equivalence and the time limit are the context's. */
typedef struct boolmatch_options boolmatch_options;

boolmatch_status boolmatch_options_new(boolmatch_options** options);
boolmatch_status boolmatch_options_set(boolmatch_context* context, boolmatch_options* options,
                                       const char* name, const char* value);
void boolmatch_options_free(boolmatch_options* options);

/* A function with named pins: tables with any number of outputs, or a circuit of any width. Latches
 * follow its inputs and its outputs. Threads may share it. */
typedef struct boolmatch_function boolmatch_function;

/* `text` is a table, tables parted by commas, an expression or a path. */
boolmatch_status boolmatch_function_read(boolmatch_context* context, const char* text,
                                         const boolmatch_options* options,
                                         boolmatch_function** function);
/* One table after the other. `care` is NULL, or the same with 1 where a value counts. */
boolmatch_status boolmatch_function_of_tables(boolmatch_context* context, unsigned inputs,
                                              unsigned outputs, const uint64_t* tables,
                                              const uint64_t* care, boolmatch_function** function);
/* An and-inverter graph in AIGER's literals: 0 and 1 are the constants, and twice a variable, plus
 * 1 to negate it, is all else. The inputs are variables 1 to `inputs`. Each gate is the next
 * variable, and has two earlier literals in `fanins`. */
boolmatch_status boolmatch_function_of_gates(boolmatch_context* context, size_t inputs,
                                             size_t gates, const uint32_t* fanins, size_t outputs,
                                             const uint32_t* output_literals,
                                             boolmatch_function** function);
void boolmatch_function_free(boolmatch_function* function);

size_t boolmatch_function_inputs(const boolmatch_function* function);
size_t boolmatch_function_outputs(const boolmatch_function* function);
/* NULL if there is no such pin. */
const char* boolmatch_function_input_name(const boolmatch_function* function, size_t input);
const char* boolmatch_function_output_name(const boolmatch_function* function, size_t output);
/* Fails for a function that is too wide for tables. */
boolmatch_status boolmatch_function_table(boolmatch_context* context,
                                          const boolmatch_function* function, size_t output,
                                          const uint64_t** table);

/* How to wire f so that it computes g, for any number of pins. */
typedef struct boolmatch_wiring boolmatch_wiring;

size_t boolmatch_wiring_inputs(const boolmatch_wiring* wiring);
size_t boolmatch_wiring_outputs(const boolmatch_wiring* wiring);
/* The input of g that drives an input of f, or -1 for the constant `*negated`. */
int64_t boolmatch_wiring_input(const boolmatch_wiring* wiring, size_t input, int* negated);
/* The output of f that drives an output of g, or -1 if that is left open. Both calls give -2 if
 * there is no such pin, and `negated` may be NULL. */
int64_t boolmatch_wiring_output(const boolmatch_wiring* wiring, size_t output, int* negated);

/* The answer to one of the calls below: a verdict, and a list of wirings. */
typedef struct boolmatch_result boolmatch_result;

/* One wiring if all outputs are matched or, under `partial`, some are. */
boolmatch_status boolmatch_compare(boolmatch_context* context, const boolmatch_function* f,
                                   const boolmatch_function* g, const boolmatch_options* options,
                                   boolmatch_result** result);
/* Whether `revised`, plugged in by its port names, can stand in for `golden`. The result has a
 * verdict and a report, and no wiring. */
boolmatch_status boolmatch_check(boolmatch_context* context, const boolmatch_function* golden,
                                 const boolmatch_function* revised,
                                 const boolmatch_options* options, boolmatch_result** result);
/* A wiring for each place in the circuit that computes f. It wires the place to compute f. */
boolmatch_status boolmatch_find(boolmatch_context* context, const boolmatch_function* circuit,
                                const boolmatch_function* f, boolmatch_result** result);
/* Reads the usable cells of some libraries, whatever their outputs. A cell's `table` is its first.
 */
boolmatch_status boolmatch_cells_open(boolmatch_context* context, const char* const* paths,
                                      size_t count, const boolmatch_options* options,
                                      boolmatch_cells** cells);
/* The cell at that place in the index, or NULL. */
const boolmatch_cell* boolmatch_cells_at(const boolmatch_cells* cells, size_t index);
/* The best wiring of each cell that serves: fewest inverters first, then smallest area. */
boolmatch_status boolmatch_cells_rank(boolmatch_context* context, const boolmatch_cells* cells,
                                      const boolmatch_function* f, boolmatch_result** result);
/* Up to `most` of the distinct wirings of one cell. */
boolmatch_status boolmatch_cells_wirings(boolmatch_context* context, const boolmatch_cells* cells,
                                         size_t index, const boolmatch_function* f, size_t most,
                                         boolmatch_result** result);
/* Its class in this context, as the index of one wiring, which wires the form to compute f. */
boolmatch_status boolmatch_function_classify(boolmatch_context* context,
                                             const boolmatch_function* f,
                                             boolmatch_result** result);
/* Classifies a list or a design, and hands over each function's class, or -1, in order. */
boolmatch_status boolmatch_classify_file(boolmatch_context* context, const char* path,
                                         const boolmatch_options* options,
                                         void (*take)(void* user, int32_t class_index), void* user);
void boolmatch_result_free(boolmatch_result* result);

/* BOOLMATCH_OK if there is a whole wiring, BOOLMATCH_DIFFERENT if it is proved that there is none,
 * or BOOLMATCH_UNDECIDED. An undecided list may lack entries, but those that it has are proved. */
boolmatch_status boolmatch_result_verdict(const boolmatch_result* result);
size_t boolmatch_result_size(const boolmatch_result* result);
/* NULL past the end. */
const boolmatch_wiring* boolmatch_result_wiring(const boolmatch_result* result, size_t entry);
/* The entry's cell or class. */
size_t boolmatch_result_index(const boolmatch_result* result, size_t entry);
/* The nets of a place, which its wiring numbers. NULL past the last. */
const char* boolmatch_result_leaf(const boolmatch_result* result, size_t entry, size_t leaf);
const char* boolmatch_result_root(const boolmatch_result* result, size_t entry, size_t root);
/* Of an undecided comparison: NULL, or a wiring that passed simulation and is not proved. */
const boolmatch_wiring* boolmatch_result_candidate(const boolmatch_result* result);

typedef enum boolmatch_style {
  BOOLMATCH_TEXT,
  BOOLMATCH_JSON,
  BOOLMATCH_VERILOG,
  BOOLMATCH_JUNIT,
  BOOLMATCH_VCD
} boolmatch_style;

/* What the command line prints, with the reason, the leftovers and the interchangeable pins; a
 * comparison's Verilog wrapper; a check's JUnit XML; or its trace, as a Verilog bench or as VCD.
 * The text lasts until the context's next call. */
boolmatch_status boolmatch_result_report(boolmatch_context* context, const boolmatch_result* result,
                                         boolmatch_style style, const char** text);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
