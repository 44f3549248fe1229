// Where the inputs of one circuit lie: two are near if a gate with few inputs reads both. A fault,
// a tie or another synthesis changes this only a little.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "circuits/match/analysis/gate_supports.hpp"
#include "circuits/match/refine/refine.hpp"

namespace boolmatch::wide {

/// How a node is read: by an AND as it is, by an AND through an inverter, and as an output. It is
/// `lasting` unless it is part of a wide AND, an XOR or a multiplexer, which have many forms.
enum Use : std::uint8_t { read_plain = 1, read_negated = 2, read_outside = 4, lasting = 8 };

class Layout {
 public:
  /// `sample` is the circuit's sensitivity under fair bits.
  Layout(const Net& net, const Profile& sample, std::uint32_t full_score, Worker& worker);

  const GateSupports& supports() const { return supports_; }
  /// The sets that hold an input, and the gates that have a set.
  const std::vector<std::uint32_t>& sets_with(Pin input) const { return sets_with_[input]; }
  std::uint32_t gates_with(std::uint32_t set) const { return gates_with_[set]; }
  std::uint32_t depth(Node node) const { return depths_[node]; }
  /// Of the node, or of its complement.
  std::uint8_t uses(Node node, bool negated = false) const {
    constexpr std::uint8_t both_ways = read_plain | read_negated;
    const std::uint8_t ways = uses_[node] & both_ways;
    return negated && ways != 0 && ways != both_ways ? uses_[node] ^ both_ways : uses_[node];
  }
  bool lasts(Node node) const { return (uses_[node] & lasting) != 0; }
  /// The inputs that a node reads, and their number. Where there was no room for the set, it is
  /// empty and the node counts as the widest.
  const Pins& support(Node node) const { return supports_.sets[supports_.set_of[node]]; }
  std::size_t width(Node node) const {
    return supports_.set_of[node] == 0 ? inputs_ : support(node).size();
  }

  /// To each input: four times the logarithm of the smallest support that holds both.
  std::span<const std::uint8_t> distances(Pin input) const {
    return std::span(distances_).subspan(input * inputs_, inputs_);
  }
  /// The distance of inputs that no gate joins.
  std::uint8_t apart() const { return apart_; }
  /// How unlike two inputs look, whatever the others are wired to.
  unsigned unlikeness(Pin input, const Layout& other, Pin theirs) const;

 private:
  using Traits = std::array<std::uint8_t, 16>;

  void find_uses(const Net& net);
  void measure_distances(Worker& worker);
  void describe_inputs(const Net& net, const Profile& sample, std::uint32_t full_score,
                       Worker& worker);

  std::size_t inputs_;
  std::uint8_t apart_;
  GateSupports supports_;
  std::vector<std::vector<std::uint32_t>> sets_with_;
  std::vector<std::uint32_t> gates_with_;
  std::vector<std::uint32_t> depths_;
  std::vector<std::uint8_t> uses_;
  std::vector<std::uint8_t> distances_;
  std::vector<Traits> traits_;
};

}  // namespace boolmatch::wide
