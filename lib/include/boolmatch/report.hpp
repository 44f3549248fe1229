// Results as the command line prints them: text for people, or records that the verifier checks.
//
//   verifier::check(record(f, g, match(f, g)));
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/cells.hpp"
#include "boolmatch/check.hpp"
#include "boolmatch/compare.hpp"
#include "boolmatch/cuts.hpp"
#include "boolmatch/listing.hpp"
#include "boolmatch/symmetries.hpp"

namespace boolmatch {

// From signatures.hpp and theorems.hpp.
enum class Side;
struct TheoremReport;

/// The highest format that this release writes. A record has the lowest that can hold it.
inline constexpr unsigned record_format = 3;

/// One line of JSON, without its line ending. `options` are those that gave the result.
BOOLMATCH_API std::string record(const Function& f, const Function& g, const MatchResult& result,
                                 const MatchOptions& options = {});
BOOLMATCH_API std::string record(const Comparison& comparison);
BOOLMATCH_API std::string record(const CheckResult& result);
/// The record of `function`, for which `classifier.add` gave `member`.
BOOLMATCH_API std::string record(const Classifier& classifier, const Function& function,
                                 const std::optional<Member>& member);

// Each report is whole lines.

BOOLMATCH_API std::string report(const Comparison& comparison, Style style = Style::text,
                                 OptionSpelling spelling = spell_as_setting);
BOOLMATCH_API std::string report(const CheckResult& result, Style style = Style::text,
                                 OptionSpelling spelling = spell_as_setting);
/// JUnit XML with a test case for each port and register, by bus. An open point is an error.
BOOLMATCH_API std::string junit(const CheckResult& result);
/// The trace, if there is one: as a waveform, with the ports and the registers that it involves;
/// and as a Verilog bench that fails on REVISED.
BOOLMATCH_API std::optional<std::string> vcd(const CheckResult& result);
BOOLMATCH_API std::optional<std::string> testbench(const CheckResult& result);
/// What to say when a limit kept the operands from being read.
BOOLMATCH_API std::string report(const LimitError& error, Style style = Style::text);
BOOLMATCH_API std::string report(const MatchStatistics& statistics, Style style = Style::text);
/// Its pins, and its tables and formulas or else its size.
BOOLMATCH_API std::string report(const Operand& operand, Style style = Style::text);
BOOLMATCH_API std::string report(const Design& design, const std::optional<Symmetries>& group,
                                 Equivalence equivalence, Style style = Style::text);
/// Every signature of each output.
BOOLMATCH_API std::string report_signatures(const Design& design, Style style = Style::text);
BOOLMATCH_API std::string report(const TheoremReport& theorems, Style style = Style::text);

/// The cells by class.
BOOLMATCH_API std::string report(const CellIndex& index, Style style = Style::text);
BOOLMATCH_API std::string report(const CellIndex& index, const Design& query,
                                 const CellRanking& ranking, Style style = Style::text);
/// One sentence that counts the skipped cells by their reason. Empty if there are none.
BOOLMATCH_API std::string describe_skipped(const CellLibrary& library);

/// The `top` most frequent classes. `cells` is empty or from `best_cells`.
BOOLMATCH_API std::string report(const Census& census, Style style = Style::text,
                                 std::size_t top = SIZE_MAX,
                                 std::span<const std::optional<std::string>> cells = {},
                                 OptionSpelling spelling = spell_as_setting);
/// A line for a list of tables: the cut's table, a tab, and `node(leaf leaf ...)`.
BOOLMATCH_API std::string labelled_cut(const NetNames& names, Node gate, const TruthTable& table,
                                       std::span<const Node> leaves);
/// The cell that ranks first for each of the `top` classes, if any serves. Throws LimitError.
BOOLMATCH_API std::vector<std::optional<std::string>> best_cells(const Census& census,
                                                                 const CellIndex& index,
                                                                 std::size_t top,
                                                                 const Limits& limits = {});
BOOLMATCH_API std::string report(const Circuit& circuit, const Design& sought, const Places& found,
                                 Equivalence equivalence, Style style = Style::text);

/// `A <- !sel` for each input of f, and `out <- !Y` for each output of g that is matched.
struct NamedWiring {
  std::vector<std::string> inputs{};
  std::vector<std::string> outputs{};
};

/// Latches follow the inputs and the outputs.
BOOLMATCH_API PinNames pin_names(const Operand& operand);
/// The leaves and the roots.
BOOLMATCH_API PinNames pin_names(const NetNames& names, const Occurrence& place);
BOOLMATCH_API NamedWiring named_wiring(const Wiring& wiring, const PinNames& f, const PinNames& g);

/// A formula for people, as `parse_expression` reads it, over `names` or else x0, x1, ... It is
/// short, but not always the shortest. Empty if none of up to `most_literals` was found.
BOOLMATCH_API std::optional<std::string> short_formula(const TruthTable& table,
                                                       std::span<const std::string> names = {},
                                                       std::size_t most_literals = 64);

/// A module `G_from_F` with g's pins that computes g with one instance of f's module. If f is no
/// module, that is written too. Outputs that the wiring leaves open are undriven.
BOOLMATCH_API std::string verilog_wrapper(const Operand& f, const Operand& g, const Wiring& wiring);

/// The K-sensitivity graph for Graphviz. Throws InputError past 65,536 points.
BOOLMATCH_API std::string sensitivity_dot(const TruthTable& f, unsigned k, Side side);
/// An SVG picture of how much of the circuit its most frequent classes cover.
BOOLMATCH_API std::string coverage_plot(const Census& census, std::string_view title,
                                        std::span<const std::optional<std::string>> cells = {});

}  // namespace boolmatch
