// What a search knows: the pins of both circuits in cells, such that partners share a cell.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuits/match/problem.hpp"

namespace boolmatch::wide {

using CellId = std::uint32_t;

class Partition {
 public:
  struct Cell {
    Both<std::uint32_t> begin{};
    Both<std::uint32_t> size{};
    /// The inverter between partners is the XOR of their phases.
    bool phased = false;
    /// When it last told something new, by the colouring's clock. The largest part of a split cell
    /// tells nothing that the other parts do not.
    std::uint32_t stamp = 0;

    bool balanced() const { return size[side_f] == size[side_g]; }
    bool one_sided() const { return size[side_f] == 0 || size[side_g] == 0; }
    bool settled() const { return phased && size[side_f] == 1 && size[side_g] == 1; }
  };

  explicit Partition(const Both<std::vector<Role>>& roles);

  CellId cells() const { return static_cast<CellId>(cells_.size()); }
  const Cell& cell(CellId id) const { return cells_[id]; }
  std::span<const Pin> pins(CellId id, std::size_t side) const {
    return std::span(order_[side]).subspan(cells_[id].begin[side], cells_[id].size[side]);
  }
  std::size_t size(std::size_t side) const { return order_[side].size(); }
  CellId cell_of(std::size_t side, Pin pin) const { return cell_of_[side][pin]; }
  bool phase(std::size_t side, Pin pin) const { return phase_[side][pin] != 0; }
  bool settled(std::size_t side, Pin pin) const { return cell(cell_of(side, pin)).settled(); }
  bool balanced() const;
  /// The pins on the other side that this one may pair with.
  std::vector<Connection> candidates(std::size_t side, Pin pin) const;

  /// Takes a role for each of the cell's pins, in the order of `pins`. Returns whether that told
  /// anything new.
  bool split(CellId id, const Both<std::vector<Role>>& roles, std::uint32_t stamp);
  /// Gives two pins of one cell a cell of their own.
  void settle(Pin f_pin, Connection partner, std::uint32_t stamp);

 private:
  std::vector<Cell> cells_;
  Both<Pins> order_;
  Both<std::vector<CellId>> cell_of_;
  Both<std::vector<std::uint8_t>> phase_;
};

struct Colouring {
  explicit Colouring(const Problem& problem) : in(problem.input_roles), out(problem.output_roles) {}

  /// The outputs of g that are left without a partner.
  std::size_t lost() const;
  /// For each output of g, a partner from its cell, if there is one.
  std::vector<Connection> output_hints() const;

  Partition in;
  Partition out;
  std::uint32_t clock = 1;
};

}  // namespace boolmatch::wide
