// What several reports share.
#pragma once

#include <string>

#include "boolmatch/report.hpp"
#include "compare/pin_names.hpp"
#include "records/record.hpp"

namespace boolmatch::reports {

using namespace comparing;

inline PinNames names_of(const Design& design) { return {design.input_names, design.output_names}; }
/// Whether some pin is not called as those of a bare table are.
bool has_own_names(const PinNames& names);
/// As an expression spells it: in quotes, unless it is a plain word with perhaps an index, and
/// means nothing else beside the formula's `inputs`.
std::string as_name(const std::string& name, std::span<const std::string> inputs = {});
/// Both sides on one line.
std::string in_one_line(const NamedWiring& wiring);

/// "(long)" if there is no short one.
inline std::string formula_of(const TruthTable& table) {
  return short_formula(table).value_or("(long)");
}
/// "12.5%".
std::string percentage(std::size_t part, std::size_t whole);
std::string summary_of(const Census& census);

/// The input of f that clocks its flops, if the wiring leaves it to a clock that is implicit in g.
std::optional<std::size_t> unwired_clock(const Operand& f, const Operand& g, const Wiring& wiring);

std::string text_of(const Comparison& comparison, OptionSpelling spelling);

}  // namespace boolmatch::reports
