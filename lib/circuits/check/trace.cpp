// A counterexample is a trace of one step if its inputs alone fix both values.
#include <map>

#include "circuits/check/explain.hpp"

namespace boolmatch::checking {
namespace {

/// Three-valued simulation, in which each register may hold anything.
class Replay {
 public:
  Replay(const Product& product, const Row& inputs)
      : low_(product.graph.size()), high_(product.graph.size()) {
    const Circuit& graph = product.graph;
    low_[0] = ~Word{0};
    for (Node node = 1; node <= product.input_names.size(); ++node) {
      high_[node] = inputs[node - 1];
      low_[node] = ~high_[node];
    }
    for (auto node = static_cast<Node>(inputs.size() + 1); node < graph.size(); ++node) {
      high_[node] = high(graph.gate(node).left) & high(graph.gate(node).right);
      low_[node] = high(!graph.gate(node).left) | high(!graph.gate(node).right);
    }
  }

  /// The patterns in which it is surely 1.
  Word high(Signal signal) const { return (signal.negated() ? low_ : high_)[signal.node()]; }

  Word differ(Output a, Output b) const {
    const auto one_way = [&](Output first, Output second) {
      const Word values = high(!first.floating) & high(first.value) & high(!second.value);
      return high(!second.floating) &
             (values | (high(first.floating) & (high(second.value) | high(!second.value))));
    };
    return one_way(a, b) | one_way(b, a);
  }

 private:
  Row low_;
  Row high_;
};

/// The pins of the boxes whose pairing is fixed by their names, or is the only one.
std::vector<std::pair<std::size_t, std::size_t>> sure_pins(const Product& product) {
  std::vector<std::pair<std::size_t, std::size_t>> pins;
  std::map<std::string_view, std::array<std::vector<const Circuit::Box*>, 2>> of_type;
  std::map<std::string_view, const Circuit::Box*> named;
  for (const std::size_t side : {golden, revised}) {
    for (const Circuit::Box& box : product.chip(side).circuit.boxes()) {
      of_type[box.type][side].push_back(&box);
      if (side == revised) named.emplace(box.name, &box);
    }
  }
  for (const Circuit::Box& box : product.chip(golden).circuit.boxes()) {
    const auto& [ours, theirs] = of_type[box.type];
    const Circuit::Box* other =
        ours.size() == 1 && theirs.size() == 1 ? theirs.front() : named[box.name];
    for (std::size_t pin = 0; other != nullptr && other->fits(box) && pin < box.pins.size();
         ++pin) {
      pins.emplace_back(box.first + pin, product.first(revised) + other->first + pin);
    }
  }
  return pins;
}

CheckEvidence::Trace trace_of(const Product& product, const Row& inputs, Word lanes, bool at_output,
                              std::size_t index) {
  CheckEvidence::Trace trace{.at_output = at_output, .index = index};
  for (const std::size_t side : {golden, revised}) {
    for (const Signal source :
         std::span(product.sources[side]).first(product.chip(side).circuit.inputs().size())) {
      trace.inputs[side].push_back(source.node() == 0
                                       ? source.negated()
                                       : (inputs[source.node() - 1] & lanes & -lanes) != 0);
    }
  }
  return trace;
}

}  // namespace

std::optional<CheckEvidence::Trace> find_trace(const Product& product, const Patterns& patterns) {
  const std::vector<std::pair<std::size_t, std::size_t>> pins = sure_pins(product);
  for (const Row& inputs : patterns.rows) {
    const Replay replay(product, inputs);
    for (std::size_t j = 0; j < product.outputs.size(); ++j) {
      const auto& [ours, unknown, theirs] = product.outputs[j];
      const Word lanes = theirs ? replay.high(!unknown) & replay.differ(ours, *theirs) : 1;
      if (lanes != 0) return trace_of(product, inputs, lanes, true, j);
    }
    for (const auto& [at, partner] : pins) {
      const Register& pin = product.registers[at];
      const Word lanes = replay.high(!pin.unknown.next) &
                         replay.differ({pin.next}, {product.registers[partner].next});
      if (lanes != 0) return trace_of(product, inputs, lanes, false, at);
    }
  }
  return std::nullopt;
}

}  // namespace boolmatch::checking
