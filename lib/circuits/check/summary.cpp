// What a verdict rests on, and what became of the registers.
#include <set>

#include "base/core/text.hpp"
#include "circuits/check/explain.hpp"
#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

constexpr std::array<std::string_view, 2> side_names = {"GOLDEN", "REVISED"};

void list_xs(const Chip& chip, std::size_t side, const std::vector<Signal>& roots,
             CheckResult& result) {
  if (chip.x_lines.empty()) return;
  const std::vector<bool> cone = chip.circuit.cone(roots);
  std::set<std::pair<std::string, std::size_t>> places;
  for (std::size_t x = 0; x < chip.x_lines.size(); ++x) {
    const Origin origin = chip.origin(chip.x_lines[x]);
    if (cone[chip.circuit.inputs()[chip.input_ports() + x].signal.node()])
      places.emplace(origin.file, origin.line);
  }
  for (const auto& [file, line] : places) {
    result.assumptions.push_back(concat("the x of ", side_names[side], " at ", file, ':', line,
                                        side == golden ? " is a don't-care" : " is 0 or 1"));
  }
}

}  // namespace

void describe_relation(const Product& product, const Relation& relation, const Relation& named,
                       CheckResult& result) {
  for (std::size_t at = 0; at < product.end(golden); ++at) {
    if (!product.registers[at].live || product.registers[at].kind != Kind::storage) continue;
    const std::optional<Signal> image = relation[at];
    if (!image) {
      result.unpaired.push_back(product.register_name(at));
    } else {
      ++(image->node() == 0   ? result.constant
         : image == named[at] ? result.paired_by_name
                              : result.paired_by_function);
    }
  }
  const std::vector<bool> claimed = claimed_in(product, relation);
  for (const std::size_t side : {golden, revised}) {
    for (const Circuit::Box& box : product.chip(side).circuit.boxes()) {
      const std::size_t first = product.first(side) + box.first;
      const auto pins = std::span(product.registers).subspan(first, box.pins.size());
      if (!relation[first] && !claimed[first] && std::ranges::any_of(pins, &Register::live)) {
        result.unproved.push_back({box.name, "unpaired box"});
      }
    }
  }
}

Mismatch mismatch_of(const Product& product, const CheckEvidence::Trace& trace) {
  const CheckPoint point =
      trace.at_output ? CheckPoint{product.chip(golden).circuit.sink_names()[trace.index], "output"}
                      : CheckPoint{product.register_name(trace.index), "box pin"};
  return {point, trace.values[golden], trace.values[revised], trace.steps};
}

void list_assumptions(const Trial& trial, CheckResult& result) {
  const Product& product = trial.product;
  std::vector<std::string>& list = result.assumptions;
  for (const auto& [name, value] : product.question.holds)
    list.push_back(concat(name, " is held at ", value ? '1' : '0'));
  for (const auto& [name, value] : product.question.resets) {
    list.push_back(concat(name, " is ", value ? '1' : '0', " for the first ",
                          counted(product.question.reset_cycles, "cycle"),
                          ", which are not compared"));
  }
  if (product.dropped_initial_values > 0) {
    list.push_back(
        concat(counted(product.dropped_initial_values, "initial value"), " of GOLDEN ignored"));
  }
  // There may be thousands, and they would push the rest off the first screen.
  std::vector<std::string> cuts;
  for (const std::size_t side : {golden, revised}) {
    const Circuit& circuit = product.chip(side).circuit;
    for (const Circuit::Box& box : circuit.boxes()) {
      list.push_back(
          concat(box.name, " of ", side_names[side], " is a black box, of type ", box.type));
    }
    std::vector<Signal> roots;
    const auto add_root = [&](Signal signal, Signal unknown) {
      if (unknown != Signal()) roots.push_back(signal);
    };
    for (std::size_t j = 0; j < circuit.outputs().size(); ++j) {
      add_root(circuit.outputs()[j].signal, product.chip(side).unknown_outputs[j]);
    }
    for (std::size_t at = product.first(side); at < product.end(side); ++at) {
      const Circuit::Latch& latch = circuit.latches()[at - product.first(side)];
      if (!product.registers[at].live && latch.kind != Kind::box_pin) continue;
      const Chip::Unknown unknown = product.chip(side).unknown_latches[at - product.first(side)];
      add_root(latch.next, unknown.next);
      add_root(latch.force, unknown.force);
      add_root(latch.clock.value_or(Signal()), unknown.clock);
      if (latch.kind == Kind::loop)
        cuts.push_back(concat("a loop of ", side_names[side], " is cut at ", latch.name));
    }
    list_xs(product.chip(side), side, roots, result);
  }
  list.insert(list.end(), cuts.begin(), cuts.end());
}

}  // namespace boolmatch::checking
