// What every reader gives: the pins at once, and the logic as tables or as a circuit when it is
// asked for. So a file is read once, and a wide one never has to become tables.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "boolmatch/design.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

struct Request : ReadOptions {
  /// A design with a single output is read whole if that output has another name.
  bool output_is_optional = false;
  /// So is a file with a single module.
  bool top_is_optional = false;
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
  std::function<Circuit(const Design& pins, Deadline&)> make_circuit{};

  /// Set by `design` and `circuit`.
  bool was_filled = false;

  /// Keeps the names of the outputs that the request asks for, and returns their numbers.
  std::vector<std::size_t> select_outputs();
  /// Sets the obstacle if the pins, or the operations on words, are too many for tables.
  void check_size(std::size_t line, std::uint64_t operations = 0);

  Design design(Deadline& deadline);
  Circuit circuit(Deadline& deadline);
};

/// For formats that hold the tables themselves.
Reading reading_of_tables(Design pins, std::vector<OpenTable> tables, const Place& place,
                          const Request& request);

/// The design's tables as gates, with its names.
Circuit circuit_of(const Design& design);

}  // namespace boolmatch::formats
