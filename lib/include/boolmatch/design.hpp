// Reads a function with named pins from a design file or an expression. Bad input throws
// InputError.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/circuit.hpp"
#include "boolmatch/error.hpp"
#include "boolmatch/function.hpp"
#include "boolmatch/limits.hpp"

namespace boolmatch {

/// A port as a Verilog module declares it.
struct ModulePort {
  enum class Direction { input, output, inout };
  /// `[left:right]`.
  struct Range {
    std::int32_t left = 0;
    std::int32_t right = 0;

    std::size_t width() const { return std::abs(std::int64_t{left} - right) + 1; }
    /// The index of the bit that is so many places from the right.
    std::int32_t index(std::size_t bit) const {
      return right + (left < right ? -1 : 1) * static_cast<std::int32_t>(bit);
    }
    bool operator==(const Range&) const = default;
  };

  std::string name{};
  Direction direction = Direction::input;
  /// Empty unless it is a bus.
  std::optional<Range> range{};
  /// The name of each bit's pin, from the right.
  std::vector<std::string> pins{};
};

struct Design {
  /// The BLIF model or the file's stem. Empty for an expression given as text.
  std::string name{};
  /// One for each pin. Where the file has none: x0, x1, ... and f (one output) or f0, f1, ...
  std::vector<std::string> input_names{};
  std::vector<std::string> output_names{};
  Function function{};
  /// Each reads "FILE:LINE: cause".
  std::vector<std::string> warnings{};
  /// The ports of the module that the file describes, with those that `ReadOptions::output` left
  /// out. Both are empty unless it is a PLA or a circuit that names all its pins.
  std::vector<std::string> module_inputs{};
  std::vector<std::string> module_outputs{};
  /// With `DontCares::free`, if some value is open: 1 where `function` counts. It is 0 elsewhere.
  std::optional<Function> care{};
  /// The same ports as `module_inputs` and `module_outputs`, where a Verilog file declares them.
  std::vector<ModulePort> ports{};
};

/// `rows` is a truth table that is written row by row. ABC's equations are an `expression`.
enum class DesignFormat { pla, blif, aiger, truth, expression, verilog, bench, rows };

enum class DontCares { reject, zero, one, free };

struct ReadOptions {
  DontCares dont_cares = DontCares::reject;
  /// Reads only this output, over the inputs of its cone, so the file may have any width.
  std::optional<std::string> output{};
  /// The lines of a `.truth` file have f(0...0) leftmost.
  bool lsb_first = false;
  /// Paths of the genlib or Liberty files that hold the cells of a mapped netlist.
  std::vector<std::string> libraries{};
  /// The top module of a hierarchy, where several are instantiated by no other.
  std::optional<std::string> top{};
  /// Reading throws `LimitError` when it reaches one.
  Limits limits{};
  /// Macros for Verilog, each `NAME` or `NAME=VALUE`. `SYNTHESIS` is always defined.
  std::vector<std::string> defines{};
  /// Modules and cells to leave closed, as patterns with `*` and `?`.
  std::vector<std::string> black_boxes{};
};

/// Tells the format by the content, else by the extension. "-" is standard input.
BOOLMATCH_API Design read_design(const std::string& path, const ReadOptions& options = {});
/// `name` stands for the file's path.
BOOLMATCH_API Design read_design(std::istream& stream, DesignFormat format, const std::string& name,
                                 const ReadOptions& options = {});

/// The same files at any width, and with latches. Throws InputError for don't-cares that are not
/// filled. Each net that the file names is known to `Circuit::net`; AIGER's variable 12 is `n12`.
BOOLMATCH_API Circuit read_circuit(const std::string& path, const ReadOptions& options = {});
BOOLMATCH_API Circuit read_circuit(std::istream& stream, DesignFormat format,
                                   const std::string& name, const ReadOptions& options = {});

/// Takes `a&b | !c`, `A B + C'`, `s ? a : b` and `sum = a^b; carry = a&b`. Inputs are in order of
/// first appearance, unless all are named x0 to x23: then xi is input i. XOR beside AND needs
/// brackets, because Liberty and Verilog rank the two differently.
BOOLMATCH_API Design parse_expression(std::string_view text);

}  // namespace boolmatch
