// The C calls that make and read functions of any shape.
#include "handles.hpp"

using namespace boolmatch;
using c::require;

boolmatch_status boolmatch_function_read(boolmatch_context* context, const char* text,
                                         const boolmatch_options* options,
                                         boolmatch_function** function) {
  return c::fenced(context, [&] {
    require(text != nullptr && function != nullptr, "boolmatch_function_read",
            "a text, and room for the function");
    const Operand operand = read_operand(text, c::settings_of(context, options).input);
    c::set_warnings(context, operand.warnings());
    *function = new boolmatch_function{operand};
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_function_of_tables(boolmatch_context* context, unsigned inputs,
                                              unsigned outputs, const uint64_t* tables,
                                              const uint64_t* care, boolmatch_function** function) {
  return c::fenced(context, [&] {
    constexpr const char* call = "boolmatch_function_of_tables";
    require(tables != nullptr && function != nullptr, call, "tables, and room for the function");
    require(inputs <= max_inputs && outputs <= max_outputs, call,
            "at most 24 inputs and 4,096 outputs");
    const auto function_at = [&](const uint64_t* words) {
      std::vector<TruthTable> all;
      for (unsigned j = 0; j < outputs; ++j)
        all.push_back(c::table_of(call, inputs, words + j * word_count(inputs)));
      return Function(std::move(all));
    };
    Design design{.function = function_at(tables)};
    if (care != nullptr) design.care = function_at(care);
    *function = new boolmatch_function{std::move(design)};
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_function_of_gates(boolmatch_context* context, size_t inputs,
                                             size_t gates, const uint32_t* fanins, size_t outputs,
                                             const uint32_t* output_literals,
                                             boolmatch_function** function) {
  return c::fenced(context, [&] {
    constexpr const char* call = "boolmatch_function_of_gates";
    require((fanins != nullptr || gates == 0) && output_literals != nullptr && outputs > 0 &&
                function != nullptr,
            call, "gates, an output, and room for the function");
    require(inputs < INT32_MAX && gates < INT32_MAX - inputs, call, "fewer than 2^31 variables");
    Circuit circuit;
    std::vector<Signal> variables = {Signal::constant(false)};
    const auto signal_of = [&](uint32_t literal) {
      require(literal / 2 < variables.size(), call, "each variable to be defined before its use");
      return variables[literal / 2].negated_if(literal % 2 != 0);
    };
    for (size_t i = 0; i < inputs; ++i) variables.push_back(circuit.add_input());
    for (size_t g = 0; g < gates; ++g)
      variables.push_back(circuit.both(signal_of(fanins[2 * g]), signal_of(fanins[2 * g + 1])));
    for (size_t j = 0; j < outputs; ++j) circuit.add_output(signal_of(output_literals[j]));
    *function = new boolmatch_function{std::move(circuit)};
    return BOOLMATCH_OK;
  });
}

void boolmatch_function_free(boolmatch_function* function) { delete function; }

size_t boolmatch_function_inputs(const boolmatch_function* function) {
  return function == nullptr ? 0 : function->names.inputs.size();
}

size_t boolmatch_function_outputs(const boolmatch_function* function) {
  return function == nullptr ? 0 : function->names.outputs.size();
}

const char* boolmatch_function_input_name(const boolmatch_function* function, size_t input) {
  return function == nullptr ? nullptr : c::name_at(function->names.inputs, input);
}

const char* boolmatch_function_output_name(const boolmatch_function* function, size_t output) {
  return function == nullptr ? nullptr : c::name_at(function->names.outputs, output);
}

boolmatch_status boolmatch_function_table(boolmatch_context* context,
                                          const boolmatch_function* function, size_t output,
                                          const uint64_t** table) {
  return c::fenced(context, [&] {
    require(output < boolmatch_function_outputs(function) && table != nullptr,
            "boolmatch_function_table", "an output of a function, and room for the table");
    *table = function->operand.design().function[output].words().data();
    return BOOLMATCH_OK;
  });
}
