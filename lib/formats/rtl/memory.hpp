// An array, as a register for each bit if it is written, and else as constants. A word that it
// lacks reads as x, and so does one that nothing sets.
#pragma once

#include "formats/rtl/cones.hpp"

namespace boolmatch::formats::rtl {

class Memory {
 public:
  struct Write {
    Bits address{};
    Bits data{};
    /// One for each bit of a word.
    Bits enables{};
    Signal clock{};
    std::size_t line = 0;
  };

  Memory(Netlist& netlist, std::string_view name, std::size_t width, std::size_t first,
         std::size_t size);

  Bits read(const Bits& address) const { return read(address, address.size(), 0); }
  /// Drives the words.
  void finish(Cones& cones, Deadline& deadline);

  /// Of each, later ones win. An initial value may cover several words.
  std::vector<Write> writes;
  std::multimap<std::int32_t, Write> initial_values;

 private:
  Bits read(const Bits& address, std::size_t open_bits, std::size_t base) const;
  Bits initial_bits(Cones& cones) const;
  Bits written(std::size_t word) const;

  Netlist& netlist_;
  std::string_view name_;
  std::size_t width_;
  std::size_t first_;
  std::vector<Bits> words_;
};

}  // namespace boolmatch::formats::rtl
