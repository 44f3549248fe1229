/* Uses the shared library as a C99 program does, and replays every transform point by point. */
#include <boolmatch/boolmatch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(holds) ((holds) ? (void)0 : fail(__LINE__, #holds))
#define OK(call) CHECK((call) == BOOLMATCH_OK)

static void fail(int line, const char* claim) {
  fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, line, claim);
  exit(1);
}

static boolmatch_context* context_for(boolmatch_equivalence equivalence) {
  boolmatch_context* context = NULL;
  OK(boolmatch_context_new(equivalence, &context));
  return context;
}

static uint64_t random_table(unsigned inputs) {
  static uint64_t state = 1;
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return inputs >= 6 ? state : state >> (64 - (1U << inputs));
}

static unsigned bit(const uint64_t* table, unsigned point) {
  return (unsigned)(table[point / 64] >> (point % 64)) & 1;
}

static int wires(const boolmatch_transform* transform, const uint64_t* f, const uint64_t* g) {
  for (unsigned x = 0; x < 1U << transform->inputs; ++x) {
    unsigned y = transform->in_neg;
    for (unsigned i = 0; i < transform->inputs; ++i) y ^= (x >> transform->in[i] & 1) << i;
    if ((bit(f, y) ^ transform->out_neg) != bit(g, x)) return 0;
  }
  return 1;
}

static void test_match(void) {
  boolmatch_context* npn = context_for(BOOLMATCH_NPN);
  boolmatch_context* p = context_for(BOOLMATCH_P);
  const uint64_t mux = 0xca, other_mux = 0xe4, majority = 0xe8, negated = 0x35;
  const uint64_t repeated = 0xe4e4e4e4e4e4e4e4;
  boolmatch_transform transform;
  OK(boolmatch_match(p, 3, &mux, &other_mux, &transform));
  CHECK(transform.in[0] == 1 && transform.in[1] == 2 && transform.in[2] == 0);
  OK(boolmatch_match(p, 3, &mux, &repeated, NULL));
  CHECK(boolmatch_match(p, 3, &mux, &negated, NULL) == BOOLMATCH_DIFFERENT);
  OK(boolmatch_match(npn, 3, &mux, &negated, &transform));
  CHECK(wires(&transform, &mux, &negated));
  CHECK(boolmatch_match(npn, 3, &mux, &majority, &transform) == BOOLMATCH_DIFFERENT);

  uint64_t wide[BOOLMATCH_WORDS(9)], form[BOOLMATCH_WORDS(9)];
  for (size_t w = 0; w < BOOLMATCH_WORDS(9); ++w) wide[w] = random_table(6);
  OK(boolmatch_canonical_form(npn, 9, wide, form, &transform));
  CHECK(transform.inputs == 9 && wires(&transform, form, wide));
  OK(boolmatch_match(npn, 9, wide, form, &transform));
  CHECK(wires(&transform, wide, form));

  size_t class_index = 7;
  OK(boolmatch_set_time_limit(npn, 0));
  CHECK(boolmatch_match(npn, 9, wide, form, NULL) == BOOLMATCH_UNDECIDED);
  CHECK(boolmatch_classify(npn, 9, wide, &class_index, NULL) == BOOLMATCH_UNDECIDED);
  CHECK(class_index == 7 && boolmatch_class_count(npn) == 0);
  OK(boolmatch_set_time_limit(npn, INFINITY));
  OK(boolmatch_canonical_form(npn, 9, wide, wide, NULL));
  CHECK(memcmp(wide, form, sizeof form) == 0);
  boolmatch_context_free(npn);
  boolmatch_context_free(p);
}

static void test_classes(boolmatch_equivalence equivalence, size_t classes) {
  boolmatch_context* context = context_for(equivalence);
  for (uint64_t table = 0; table < 65536; ++table) {
    size_t class_index = 0;
    unsigned inputs = 0;
    const uint64_t* form = NULL;
    boolmatch_transform transform;
    OK(boolmatch_classify(context, 4, &table, &class_index, &transform));
    OK(boolmatch_class_form(context, class_index, &inputs, &form));
    CHECK(inputs == 4 && wires(&transform, form, &table));
  }
  CHECK(boolmatch_class_count(context) == classes);
  boolmatch_context_free(context);
}

static uint64_t flipped(uint64_t table, unsigned inputs, unsigned mask, unsigned output) {
  uint64_t result = 0;
  for (unsigned x = 0; x < 1U << inputs; ++x)
    result |= (uint64_t)(bit(&table, x ^ mask) ^ output) << x;
  return result;
}

/* Input j of the result is input order[j] of the table. */
static uint64_t permuted(uint64_t table, unsigned inputs, const unsigned* order) {
  uint64_t result = 0;
  for (unsigned x = 0; x < 1U << inputs; ++x) {
    unsigned y = 0;
    for (unsigned j = 0; j < inputs; ++j) y |= (x >> order[j] & 1) << j;
    result |= (uint64_t)bit(&table, x) << y;
  }
  return result;
}

/* kitty sorts `perm` by swaps, swapping the same inputs of the form, and then applies the phase. */
static uint64_t from_kitty(uint64_t form, unsigned inputs, uint32_t phase, uint8_t* perm) {
  for (unsigned i = 0; i < inputs; ++i) {
    for (unsigned k = i + 1; k < inputs; ++k) {
      if (perm[k] != i) continue;
      unsigned swap[6] = {0, 1, 2, 3, 4, 5};
      swap[i] = k;
      swap[k] = i;
      form = permuted(form, inputs, swap);
      perm[k] = perm[i];
    }
  }
  return flipped(form, inputs, phase & ((1U << inputs) - 1), phase >> inputs);
}

/* CIRCT negates the table's inputs, permutes them and negates the output to reach the form. It
 * stores the mask as it stands after the permutation. */
static uint64_t to_circt_form(uint64_t table, unsigned inputs, const unsigned* order, unsigned mask,
                              unsigned output) {
  unsigned before = 0;
  for (unsigned j = 0; j < inputs; ++j) before |= (mask >> j & 1) << order[j];
  return flipped(permuted(flipped(table, inputs, before, 0), inputs, order), inputs, 0, output);
}

/* The least (form, input mask, output mask) of a table of 4 inputs, as one number. */
static uint64_t circt_choice(uint64_t table) {
  uint64_t least = UINT64_MAX;
  for (unsigned digits = 0; digits < 256; ++digits) {
    const unsigned order[4] = {digits & 3, digits >> 2 & 3, digits >> 4 & 3, digits >> 6};
    if ((1 << order[0] | 1 << order[1] | 1 << order[2] | 1 << order[3]) != 15) continue;
    for (unsigned masks = 0; masks < 32; ++masks) {
      const uint64_t choice = to_circt_form(table, 4, order, masks / 2, masks % 2) << 5 | masks;
      if (choice < least) least = choice;
    }
  }
  return least;
}

static void test_conventions(void) {
  boolmatch_context* context = context_for(BOOLMATCH_NPN);
  for (unsigned round = 0; round < 2100; ++round) {
    const unsigned inputs = round % 7;
    const uint64_t table = random_table(inputs);
    uint64_t smallest = 0, form = 0;
    boolmatch_transform transform;
    uint32_t phase = 0;
    uint8_t perm[6];
    OK(boolmatch_smallest_form(context, inputs, &table, &smallest, &transform));
    OK(boolmatch_to_kitty(&transform, &phase, perm));
    CHECK(from_kitty(smallest, inputs, phase, perm) == table);

    unsigned order[6], mask = 0, output = 0;
    OK(boolmatch_circt_form(context, inputs, &table, &form, &transform));
    OK(boolmatch_to_circt(&transform, order, &mask, &output));
    CHECK(form == smallest && to_circt_form(table, inputs, order, mask, output) == form);
    if (inputs == 4) CHECK((form << 5 | mask << 1 | output) == circt_choice(table));
  }
  boolmatch_context_free(context);
}

static void test_cells(const char* scratch_path) {
  boolmatch_context* context = context_for(BOOLMATCH_NPN);
  const uint64_t nand = 0x7, nor = 0x1, parity = 0x6, query = 0x2;
  const boolmatch_cell list[] = {
      {"nor", 3, 2, &nor, NULL}, {"xor", 1, 2, &parity, NULL}, {"nand", 2, 2, &nand, NULL}};
  boolmatch_cells* cells = NULL;
  boolmatch_cell_match found[2] = {{0}, {.index = 9}};
  size_t count = 0;
  OK(boolmatch_cells_new(context, list, 3, &cells));
  OK(boolmatch_cells_find(context, cells, 2, &query, found, 1, &count));
  CHECK(count == 2 && found[0].index == 2 && found[1].index == 9);
  CHECK(strcmp(found[0].cell->name, "nand") == 0 && wires(&found[0].transform, &nand, &query));
  boolmatch_cells_free(cells);

  FILE* file = fopen(scratch_path, "w");
  CHECK(file != NULL);
  fputs("GATE half 5 S=A*!B+!A*B;\nGATE half 5 C=A*B;\nGATE nand 2 Y=!(P*Q);\n", file);
  CHECK(fclose(file) == 0);
  OK(boolmatch_cells_read(context, scratch_path, &cells));
  OK(boolmatch_cells_find(context, cells, 2, &query, found, 2, &count));
  CHECK(count == 1 && found[0].cell->area == 2 && *found[0].cell->table == nand);
  CHECK(strcmp(found[0].cell->input_names[1], "Q") == 0);
  OK(boolmatch_cells_find(context, cells, 2, &parity, NULL, 0, &count));
  CHECK(count == 0);
  boolmatch_cells_free(cells);

  CHECK(remove(scratch_path) == 0);
  CHECK(boolmatch_cells_read(context, scratch_path, &cells) == BOOLMATCH_BAD_FILE);
  CHECK(strstr(boolmatch_message(context), scratch_path) != NULL);
  boolmatch_context_free(context);
}

static void test_errors(void) {
  boolmatch_context* context = context_for(BOOLMATCH_NPN);
  uint64_t table[2] = {0x1ca, 0};
  const boolmatch_transform repeats_a_pin = {.inputs = 2, .in = {1, 1}};
  uint32_t phase = 0;
  uint8_t perm[2];
  unsigned inputs = 0;
  const uint64_t* form = NULL;
  CHECK(boolmatch_match(context, 3, table, table, NULL) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(strstr(boolmatch_message(context), "boolmatch_match needs zeros or copies") != NULL);
  OK(boolmatch_match(context, 4, table, table, NULL));
  CHECK(*boolmatch_message(context) == '\0');
  CHECK(boolmatch_match(context, 25, table, table, NULL) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_match(context, 4, table, NULL, NULL) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_match(NULL, 4, table, table, NULL) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_smallest_form(context, 7, table, table, NULL) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_canonical_form(context, 4, table, NULL, NULL) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_class_form(context, 0, &inputs, &form) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_set_time_limit(context, NAN) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_to_kitty(&repeats_a_pin, &phase, perm) == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_context_new((boolmatch_equivalence)3, &context) == BOOLMATCH_BAD_ARGUMENT);
  boolmatch_context_free(context);
  boolmatch_context_free(NULL);
}

int main(int argc, char** argv) {
  CHECK(argc == 3 && strcmp(boolmatch_version(), argv[1]) == 0 && boolmatch_form_version() > 0);
  test_match();
  test_classes(BOOLMATCH_NPN, 222);
  test_classes(BOOLMATCH_NP, 402);
  test_classes(BOOLMATCH_P, 3984);
  test_conventions();
  test_cells(argv[2]);
  test_errors();
  return 0;
}
