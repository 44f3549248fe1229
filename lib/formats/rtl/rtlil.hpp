// Reads the RTLIL that our script has Yosys write: gates, shifts, memories and processes.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "formats/netlists/netlist.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats::rtl {

/// Of `FILE:LINE` or `FILE:LINE.COLUMN-LINE.COLUMN`. Empty if it is neither.
Place place_of_source(std::string_view source);

/// Numbers the lines of many files, from 1.
class Origins {
 public:
  using Namer = std::function<std::string(std::string_view)>;
  /// `user_path` turns Yosys's name of a file into the user's.
  explicit Origins(Namer user_path) : user_path_(std::move(user_path)) {}

  /// `sources` is the attribute `src`. 0 if it names no line of the user's.
  std::size_t number_of(std::string_view sources);
  /// For a warning that starts with `file` and such a number.
  std::string translated(const std::string& warning, const std::string& file) const;

  std::vector<Origin> all;

 private:
  Namer user_path_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> numbers_;
};

struct ModuleHeading {
  std::string name;
  /// It is marked as a black box.
  bool closed = false;
};

/// For a design that is parsed, and not yet elaborated.
std::vector<ModuleHeading> headings_of(std::string_view text, const Input& input);

/// The modules hold views of the text.
std::deque<Netlist> read_rtlil(std::string_view text, Origins& origins, const Input& input);

}  // namespace boolmatch::formats::rtl
