// The signal pins of a Liberty cell, with its buses and bundles taken apart.
#pragma once

#include "formats/libraries/cell_text.hpp"
#include "formats/libraries/liberty_syntax.hpp"

namespace boolmatch::formats {

/// The most pins, and the most flops, of a cell.
inline constexpr std::size_t max_cell_pins = 4096;

struct LibertyPin {
  std::string name{};
  /// Its `pin` groups, and last the bus or bundle, whose attributes it has unless it has its own.
  std::vector<const LibertyGroup*> groups{};
  CellText::Member member{};

  const LibertyAttribute* find(std::string_view attribute) const;
  std::size_t line() const { return groups.front()->line; }
};

class LibertyPins {
 public:
  /// The groups must outlive it.
  LibertyPins(const LibertyGroup& cell, const LibertyGroup& library);

  std::vector<LibertyPin> all;
  decltype(CellText::vectors) vectors;
  /// Some bus has its highest index on the left.
  bool descending = false;
  /// Why they are not all known.
  std::string obstacle;

 private:
  std::vector<std::string> names_of(const LibertyGroup& group);
  void add_bits(std::vector<std::string>& names, std::string_view bus, std::string_view from,
                std::string_view to);
  std::vector<std::string> members_of(const LibertyGroup& vector);
  void add_vector(const LibertyGroup& vector);

  const LibertyGroup& cell_;
  const LibertyGroup& library_;
};

}  // namespace boolmatch::formats
