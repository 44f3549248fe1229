/* The handles of the C interface, and its batch calls. The argument is a scratch file. */
#include <boolmatch/boolmatch.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;
static boolmatch_context* context;

static void check(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "failed at line %d: %s\n", line, boolmatch_message(context));
  ++failures;
}
#define CHECK(condition) check((condition) != 0, __LINE__)
#define OK(call) CHECK((call) == BOOLMATCH_OK)

static boolmatch_function* function_of(const char* text, const boolmatch_options* options) {
  boolmatch_function* function = NULL;
  OK(boolmatch_function_read(context, text, options, &function));
  return function;
}

static void write_file(const char* path, const char* text) {
  FILE* file = fopen(path, "w");
  CHECK(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int reports(const boolmatch_result* result, boolmatch_style style, const char* part) {
  const char* text = "";
  OK(boolmatch_result_report(context, result, style, &text));
  return strstr(text, part) != NULL;
}

/* The AND of 40 inputs, of which one is negated. */
static boolmatch_function* wide_and(uint32_t negated) {
  uint32_t fanins[2 * 39];
  const uint32_t output = 2 * 79;
  boolmatch_function* function = NULL;
  for (uint32_t at = 0; at < 2 * 39; ++at) fanins[at] = 2 * (at + 1) + (at == negated);
  OK(boolmatch_function_of_gates(context, 40, 39, fanins, 1, &output, &function));
  return function;
}

static void compares_circuits(void) {
  boolmatch_function* f = wide_and(3);
  boolmatch_function* g = wide_and(30);
  boolmatch_result* result = NULL;
  const uint64_t* table = NULL;
  OK(boolmatch_compare(context, f, g, NULL, &result));
  OK(boolmatch_result_verdict(result));
  const boolmatch_wiring* wiring = boolmatch_result_wiring(result, 0);
  CHECK(boolmatch_wiring_inputs(wiring) == 40 && boolmatch_wiring_output(wiring, 1, NULL) == -2);
  for (size_t i = 0; i < 40; ++i) {
    int negated = 0;
    const int64_t pin = boolmatch_wiring_input(wiring, i, &negated);
    CHECK(negated == ((i == 3) != (pin == 30)));
  }
  CHECK(reports(result, BOOLMATCH_JSON, "\"aiger\"") &&
        reports(result, BOOLMATCH_VERILOG, "module g_from_f"));
  CHECK(boolmatch_function_table(context, f, 0, &table) == BOOLMATCH_BAD_FILE);
  boolmatch_result_free(result);

  boolmatch_function* sought = function_of("p & !q", NULL);
  OK(boolmatch_find(context, f, sought, &result));
  CHECK(boolmatch_result_size(result) == 39 &&
        strcmp(boolmatch_result_leaf(result, 0, 1), "x1") == 0);
  CHECK(boolmatch_result_root(result, 0, 0) != NULL && boolmatch_result_root(result, 0, 1) == NULL);
  boolmatch_result_free(result);
  boolmatch_function_free(sought);
  boolmatch_function_free(f);
  boolmatch_function_free(g);
}

static void checks_a_design(void) {
  boolmatch_options* options = NULL;
  boolmatch_result* result = NULL;
  boolmatch_function* golden = function_of("y = a & b", NULL);
  boolmatch_function* revised = function_of("y = a & c | scan", NULL);
  OK(boolmatch_check(context, golden, revised, NULL, &result));
  CHECK(boolmatch_result_verdict(result) == BOOLMATCH_DIFFERENT &&
        reports(result, BOOLMATCH_JUNIT, "<failure"));
  CHECK(reports(result, BOOLMATCH_VCD, "$var") && reports(result, BOOLMATCH_VERILOG, "$fatal"));
  boolmatch_result_free(result);
  OK(boolmatch_options_new(&options));
  OK(boolmatch_options_set(context, options, "lock", "b=c"));
  OK(boolmatch_options_set(context, options, "hold", "scan=0"));
  OK(boolmatch_options_set(context, options, "reset", "a=1"));
  OK(boolmatch_options_set(context, options, "reset_cycles", "3"));
  OK(boolmatch_check(context, golden, revised, options, &result));
  OK(boolmatch_result_verdict(result));
  CHECK(reports(result, BOOLMATCH_JSON, "scan is held at 0"));
  CHECK(reports(result, BOOLMATCH_TEXT, "a is 1 for the first 3 cycles"));
  boolmatch_result_free(result);
  boolmatch_options_free(options);
  boolmatch_function_free(golden);
  boolmatch_function_free(revised);
}

static void takes_options(const char* path) {
  boolmatch_options* options = NULL;
  boolmatch_result* result = NULL;
  boolmatch_function* adder = function_of("s = a^b; c = a&b", NULL);
  boolmatch_function* other = function_of("u = p^q; v = p&!q&r", NULL);
  OK(boolmatch_options_new(&options));
  CHECK(boolmatch_options_set(context, options, "partly", "1") == BOOLMATCH_BAD_ARGUMENT);
  CHECK(boolmatch_options_set(context, options, "partial", "yes") == BOOLMATCH_BAD_ARGUMENT);
  OK(boolmatch_options_set(context, options, "partial", "1"));
  OK(boolmatch_options_set(context, options, "lock", "a=q"));
  OK(boolmatch_compare(context, adder, other, options, &result));
  const boolmatch_wiring* wiring = boolmatch_result_wiring(result, 0);
  CHECK(boolmatch_result_verdict(result) == BOOLMATCH_DIFFERENT &&
        boolmatch_wiring_input(wiring, 0, NULL) == 1);
  CHECK(boolmatch_wiring_output(wiring, 0, NULL) == 0 &&
        boolmatch_wiring_output(wiring, 1, NULL) == -1);
  CHECK(strcmp(boolmatch_function_output_name(other, 1), "v") == 0 &&
        reports(result, BOOLMATCH_TEXT, "1 of 2"));
  boolmatch_result_free(result);

  /* 1 at 11 and 0 at 00 and 01, so an AND or a wire will do. */
  const uint64_t value = 0x8, care = 0xb;
  boolmatch_function* query = NULL;
  boolmatch_cells* cells = NULL;
  write_file(path, "GATE and3 3 Y=A*B*C;\nGATE xor 1 Y=A*!B+!A*B;\nGATE old 0 Y=A;\n");
  OK(boolmatch_options_set(context, options, "tie", "1"));
  OK(boolmatch_options_set(context, options, "exclude", "o*"));
  OK(boolmatch_function_of_tables(context, 2, 1, &value, &care, &query));
  OK(boolmatch_cells_open(context, &path, 1, options, &cells));
  OK(boolmatch_cells_rank(context, cells, query, &result));
  CHECK(boolmatch_result_size(result) == 2 &&
        strcmp(boolmatch_cells_at(cells, boolmatch_result_index(result, 0))->name, "xor") == 0);
  boolmatch_result_free(result);
  OK(boolmatch_cells_wirings(context, cells, 0, query, 4, &result));
  CHECK(boolmatch_result_size(result) == 4 && reports(result, BOOLMATCH_JSON, "\"g_care\":\"bb\""));
  boolmatch_result_free(result);
  boolmatch_cells_free(cells);
  boolmatch_function_free(query);
  boolmatch_function_free(adder);
  boolmatch_function_free(other);
  boolmatch_options_free(options);
}

static void add_class(void* sum, int32_t class_index) { *(int32_t*)sum += class_index; }

static void keeps_classes(const char* path) {
  const uint64_t tables[] = {0xca, 0xe8, 0xe4}, parity = 0x96;
  int32_t classes[3], sum = 0;
  uint64_t forms[3];
  size_t index = 0;
  const char* saved = "";
  boolmatch_context* later = NULL;
  boolmatch_result* result = NULL;
  OK(boolmatch_canonical_forms(context, 3, tables, 3, NULL, forms, NULL));
  CHECK(forms[0] == 0xd8 && forms[2] == 0xd8 && boolmatch_class_count(context) == 0);
  OK(boolmatch_classify_batch(context, 3, tables, 3, classes, NULL, NULL));
  CHECK(classes[0] == 0 && classes[1] == 1 && classes[2] == 0);
  CHECK(boolmatch_class_find(context, 3, &parity, &index, NULL) == BOOLMATCH_DIFFERENT);
  OK(boolmatch_classes_save(context, &saved));
  write_file(path, saved);

  boolmatch_function* adder = function_of("0xe8,0x96", NULL);
  OK(boolmatch_context_new(BOOLMATCH_NPN, &later));
  OK(boolmatch_classes_load(later, path));
  OK(boolmatch_function_classify(later, adder, &result));
  CHECK(boolmatch_result_index(result, 0) == 2);
  write_file(path, "0x17\n0x96\n");
  OK(boolmatch_classify_file(later, path, NULL, add_class, &sum));
  OK(boolmatch_classes_merge(context, later, NULL));
  CHECK(sum == 1 + 3 && boolmatch_class_count(context) == 4);
  boolmatch_result_free(result);
  boolmatch_function_free(adder);
  boolmatch_context_free(later);
}

int main(int argc, char** argv) {
  if (argc != 2 || boolmatch_context_new(BOOLMATCH_NPN, &context) != BOOLMATCH_OK) return 2;
  compares_circuits();
  checks_a_design();
  takes_options(argv[1]);
  keeps_classes(argv[1]);
  boolmatch_context_free(context);
  return failures != 0;
}
