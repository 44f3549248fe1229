// What a search knows: the pins of both circuits in classes, such that partners share a class.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuits/match/worker.hpp"

namespace boolmatch::wide {

using ClassId = std::uint32_t;

class Partition {
 public:
  struct Class {
    Both<std::uint32_t> begin{};
    Both<std::uint32_t> size{};
    /// The inverter between partners is the XOR of their phases.
    bool phased = false;
    /// When it last told something new, by the colouring's clock. The largest part of a split class
    /// tells nothing that the other parts do not.
    std::uint32_t stamp = 0;

    bool balanced() const { return size[side_f] == size[side_g]; }
    bool one_sided() const { return size[side_f] == 0 || size[side_g] == 0; }
    bool settled() const { return phased && size[side_f] == 1 && size[side_g] == 1; }
  };

  explicit Partition(const Both<std::vector<Role>>& roles);

  ClassId classes() const { return static_cast<ClassId>(classes_.size()); }
  const Class& at(ClassId id) const { return classes_[id]; }
  const Class& class_with(std::size_t side, Pin pin) const { return at(class_of(side, pin)); }
  std::span<const Pin> pins(ClassId id, std::size_t side) const {
    return std::span(order_[side]).subspan(classes_[id].begin[side], classes_[id].size[side]);
  }
  std::size_t size(std::size_t side) const { return order_[side].size(); }
  ClassId class_of(std::size_t side, Pin pin) const { return class_of_[side][pin]; }
  bool phase(std::size_t side, Pin pin) const { return phase_[side][pin] != 0; }
  bool settled(std::size_t side, Pin pin) const { return class_with(side, pin).settled(); }
  bool balanced() const;
  /// The pins on the other side that this one may pair with.
  std::vector<Connection> candidates(std::size_t side, Pin pin) const;

  /// Takes a role for each of the class's pins, in the order of `pins`. Returns whether that told
  /// anything new.
  bool split(ClassId id, const Both<std::vector<Role>>& roles, std::uint32_t stamp);
  /// Gives two pins of one class a class of their own.
  void settle(Pin f_pin, Connection partner, std::uint32_t stamp);

 private:
  std::vector<Class> classes_;
  Both<Pins> order_;
  Both<std::vector<ClassId>> class_of_;
  Both<std::vector<std::uint8_t>> phase_;
};

struct Colouring {
  explicit Colouring(const Problem& problem) : in(problem.input_roles), out(problem.output_roles) {}

  /// The outputs of g that are left without a partner.
  std::size_t lost() const;
  /// For each output of g, a partner from its class, if there is one.
  std::vector<Connection> output_hints() const;

  Partition in;
  Partition out;
  std::uint32_t clock = 1;
};

}  // namespace boolmatch::wide
