// The C calls that compare and find functions, and those that read a result.
#include "handles.hpp"

using namespace boolmatch;
using c::require;

namespace {

int64_t pin_at(const std::vector<Connection>* list, size_t at, int* negated) {
  if (list == nullptr || at >= list->size()) return -2;
  const Connection connection = (*list)[at];
  if (negated != nullptr) *negated = connection.negated ? 1 : 0;
  return connection.is_pin() ? int64_t{connection.pin} : -1;
}

const boolmatch_result::Entry* entry_at(const boolmatch_result* result, size_t entry) {
  return entry < boolmatch_result_size(result) ? &result->entries[entry] : nullptr;
}

boolmatch_status status_of(Verdict verdict) {
  return verdict == Verdict::equivalent  ? BOOLMATCH_OK
         : verdict == Verdict::different ? BOOLMATCH_DIFFERENT
                                         : BOOLMATCH_UNDECIDED;
}

}  // namespace

boolmatch_status boolmatch_compare(boolmatch_context* context, const boolmatch_function* f,
                                   const boolmatch_function* g, const boolmatch_options* options,
                                   boolmatch_result** result) {
  return c::fenced(context, [&] {
    require(f != nullptr && g != nullptr && result != nullptr, "boolmatch_compare",
            "two functions, and room for the result");
    const auto found = std::make_shared<const Comparison>(
        compare(f->operand, g->operand, c::settings_of(context, options).compare));
    c::set_warnings(context, found->warnings);
    auto made = std::make_unique<boolmatch_result>();
    made->verdict = status_of(found->verdict);
    made->report = [found](Style style) { return report(*found, style); };
    if (found->wiring) {
      made->entries.push_back({{*found->wiring}});
      made->verilog = [found] { return verilog_wrapper(found->f, found->g, *found->wiring); };
    }
    if (found->candidate) made->candidate = {*found->candidate};
    *result = made.release();
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_check(boolmatch_context* context, const boolmatch_function* golden,
                                 const boolmatch_function* revised,
                                 const boolmatch_options* options, boolmatch_result** result) {
  return c::fenced(context, [&] {
    require(golden != nullptr && revised != nullptr && result != nullptr, "boolmatch_check",
            "two functions, and room for the result");
    const auto found = std::make_shared<const CheckResult>(
        check(golden->operand, revised->operand, c::settings_of(context, options).check));
    auto made = std::make_unique<boolmatch_result>();
    made->verdict = status_of(found->verdict);
    made->report = [found](Style style) { return report(*found, style); };
    made->junit = [found] { return junit(*found); };
    if (found->mismatch) {
      made->verilog = [found] { return testbench(*found).value(); };
      made->vcd = [found] { return vcd(*found).value(); };
    }
    *result = made.release();
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_find(boolmatch_context* context, const boolmatch_function* circuit,
                                const boolmatch_function* f, boolmatch_result** result) {
  return c::fenced(context, [&] {
    require(circuit != nullptr && f != nullptr && result != nullptr && !f->operand.design().care,
            "boolmatch_find", "a circuit, a complete function, and room for the result");
    const Equivalence equivalence = context->equivalence();
    Places found = find_places(circuit->operand.circuit(), f->operand.design().function,
                               {equivalence, context->limits()});
    const NetNames names(circuit->operand.circuit());
    auto made = std::make_unique<boolmatch_result>();
    for (const Occurrence& place : found.places)
      made->entries.push_back({{Wiring(place.transform)}, 0, pin_names(names, place)});
    made->conclude(found.complete);
    made->report = [where = circuit->operand, what = f->operand, found = std::move(found),
                    equivalence](Style style) {
      return report(where.circuit(), what.design(), found, equivalence, style);
    };
    *result = made.release();
    return BOOLMATCH_OK;
  });
}

void boolmatch_result_free(boolmatch_result* result) { delete result; }

boolmatch_status boolmatch_result_verdict(const boolmatch_result* result) {
  return result == nullptr ? BOOLMATCH_BAD_ARGUMENT : result->verdict;
}

size_t boolmatch_result_size(const boolmatch_result* result) {
  return result == nullptr ? 0 : result->entries.size();
}

const boolmatch_wiring* boolmatch_result_wiring(const boolmatch_result* result, size_t entry) {
  const auto* found = entry_at(result, entry);
  return found == nullptr ? nullptr : &found->wiring;
}

size_t boolmatch_result_index(const boolmatch_result* result, size_t entry) {
  const auto* found = entry_at(result, entry);
  return found == nullptr ? SIZE_MAX : found->index;
}

const char* boolmatch_result_leaf(const boolmatch_result* result, size_t entry, size_t leaf) {
  const auto* found = entry_at(result, entry);
  return found == nullptr ? nullptr : c::name_at(found->nets.inputs, leaf);
}

const char* boolmatch_result_root(const boolmatch_result* result, size_t entry, size_t root) {
  const auto* found = entry_at(result, entry);
  return found == nullptr ? nullptr : c::name_at(found->nets.outputs, root);
}

const boolmatch_wiring* boolmatch_result_candidate(const boolmatch_result* result) {
  return result != nullptr && result->candidate ? &*result->candidate : nullptr;
}

boolmatch_status boolmatch_result_report(boolmatch_context* context, const boolmatch_result* result,
                                         boolmatch_style style, const char** text) {
  return c::fenced(context, [&] {
    constexpr const char* call = "boolmatch_result_report";
    require(result != nullptr && text != nullptr, call, "a result, and room for the text");
    require(style != BOOLMATCH_VERILOG || result->verilog, call,
            "a comparison with a wiring, or a check with a trace, for Verilog");
    require(style != BOOLMATCH_VCD || result->vcd, call, "a check with a trace for VCD");
    require(style != BOOLMATCH_JUNIT || result->junit, call, "a check for JUnit");
    context->text = style == BOOLMATCH_VERILOG ? result->verilog()
                    : style == BOOLMATCH_VCD   ? result->vcd()
                    : style == BOOLMATCH_JUNIT
                        ? result->junit()
                        : result->report(style == BOOLMATCH_JSON ? Style::json : Style::text);
    *text = context->text.c_str();
    return BOOLMATCH_OK;
  });
}

size_t boolmatch_wiring_inputs(const boolmatch_wiring* wiring) {
  return wiring == nullptr ? 0 : wiring->wiring.in.size();
}

size_t boolmatch_wiring_outputs(const boolmatch_wiring* wiring) {
  return wiring == nullptr ? 0 : wiring->wiring.out.size();
}

int64_t boolmatch_wiring_input(const boolmatch_wiring* wiring, size_t input, int* negated) {
  return pin_at(wiring == nullptr ? nullptr : &wiring->wiring.in, input, negated);
}

int64_t boolmatch_wiring_output(const boolmatch_wiring* wiring, size_t output, int* negated) {
  return pin_at(wiring == nullptr ? nullptr : &wiring->wiring.out, output, negated);
}
