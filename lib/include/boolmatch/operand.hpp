// Turns what a user typed into a function: a table, tables parted by commas, an expression, or the
// path of a file in any format that the library reads. Bad input throws InputError.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "boolmatch/circuit.hpp"
#include "boolmatch/design.hpp"
#include "boolmatch/parse.hpp"

namespace boolmatch {

struct InputOptions {
  Spelling spelling{};
  /// The columns of a list that hold its tables: headings, or numbers from 1.
  std::vector<std::string> columns{};
  ReadOptions design{};
};

struct PinNames {
  std::vector<std::string> inputs{};
  std::vector<std::string> outputs{};
};

/// A function with named pins, which can be had as tables if it is narrow and always as a circuit.
/// Each is built when it is first asked for. Copies share them, and threads may share an operand.
class BOOLMATCH_API Operand {
 public:
  Operand(Function function);
  Operand(Design design);
  Operand(Circuit circuit);

  /// It has no latches, and is within the limits of `read_design`.
  bool fits_tables() const;
  /// Throws InputError with the cause unless it `fits_tables()`.
  const Design& design() const;
  /// Throws InputError if it has don't-cares that were left free.
  const Circuit& circuit() const;
  /// The same under these limits, in place of those that it was read with. They throw LimitError.
  const Design& design(const Limits& limits) const;
  const Circuit& circuit(const Limits& limits) const;
  /// It came from a file that describes a module and names all its ports.
  bool is_module() const;
  /// As in `Design`.
  const std::vector<ModulePort>& ports() const;
  std::size_t latches() const;
  /// Its pins as `design()` names them, and after those its latches. They cost no tables.
  std::vector<std::string> input_names() const;
  std::vector<std::string> output_names() const;
  /// Don't-cares were filled with 0 or 1. It is known once `design()` or `circuit()` has returned.
  bool was_filled() const;
  /// For RTL: the files that its logic comes from.
  std::vector<std::string> source_files() const;
  /// Each reads "FILE:LINE: cause".
  const std::vector<std::string>& warnings() const;

  struct State;
  explicit Operand(std::shared_ptr<State> state) : state_(std::move(state)) {}

 private:
  std::shared_ptr<State> state_;
};

/// "-" is standard input.
BOOLMATCH_API Operand read_operand(const std::string& text, const InputOptions& options = {});

/// Two operands for a match. Two `outputs` pick f's and g's. One is meant for both: an operand with
/// a single output needs no such name, but one of the two must have it. `tops` pick
/// the top modules in the same way, where a file with a single module needs no such name.
BOOLMATCH_API std::array<Operand, 2> read_operands(const std::string& f, const std::string& g,
                                                   const InputOptions& options = {},
                                                   const std::vector<std::string>& outputs = {},
                                                   const std::vector<std::string>& tops = {});

}  // namespace boolmatch
