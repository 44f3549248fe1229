// What every reader gives: the pins at once, and the logic as tables or as a circuit when it is
// asked for. So a file is read once, and a wide one never has to become tables.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "boolmatch/design.hpp"
#include "circuits/aig/chip.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

struct CellTexts;

struct Request : ReadOptions {
  /// A design with a single output is read whole if that output has another name.
  bool output_is_optional = false;
  /// So is a file with a single module.
  bool top_is_optional = false;
  /// Where the cells of `libraries` are kept for the other operand, if there is one.
  CellTexts* cells = nullptr;
};

struct Reading {
  std::string file{};
  Request request{};
  /// All but the function.
  Design pins{};
  std::vector<std::string> latch_names{};
  bool took_output = false;
  /// Why it has no tables.
  std::optional<InputError> obstacle{};
  /// Where points may be left open.
  std::optional<std::size_t> open_line{};
  std::function<std::vector<OpenTable>(const Design& pins, Deadline&)> make_tables{};
  /// Fills open points with 1 under `DontCares::one`, and else with 0.
  std::function<Circuit(const Design& pins, DontCares, Deadline&)> make_circuit{};
  /// Only netlists have it.
  std::function<Chip(const Design& pins, Deadline&)> make_chip{};
  /// Why it can only be a chip.
  std::optional<InputError> flaw{};
  /// As in `Sources`.
  std::vector<Origin> origins{};

  /// Set by `design` and `circuit`.
  bool was_filled = false;

  /// Keeps the names of the outputs that the request asks for, and returns their numbers.
  std::vector<std::size_t> select_outputs();
  /// Sets the obstacle if the pins, or the operations on words, are too many for tables.
  void check_size(std::size_t line, std::uint64_t operations = 0);

  Place place(std::size_t line) const {
    return origins.empty() || line == 0 ? Place{file, line}
                                        : Place{origins.at(line - 1).file, origins[line - 1].line};
  }

  Design design(Deadline& deadline);
  Circuit circuit(Deadline& deadline);
  /// Its open points stay open.
  Chip chip(Deadline& deadline) const;
};

/// For formats that hold the tables themselves.
Reading reading_of_tables(Design pins, std::vector<OpenTable> tables, const Place& place,
                          const Request& request);

/// The design's tables as gates, with its names.
Circuit circuit_of(const Design& design);

/// It has no x, and its nets have no lines.
Chip chip_of(Circuit circuit);
/// It is x where these two fillings of one function differ.
Chip chip_between(const Circuit& low, const Circuit& high, std::size_t line);

}  // namespace boolmatch::formats
