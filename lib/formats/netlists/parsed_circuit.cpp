// From a parsed circuit to its truth tables, or to a circuit with the pins that were asked for.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "base/core/access.hpp"
#include "formats/readers.hpp"
#include "formats/text/pins.hpp"
#ifdef BOOLMATCH_WITH_CIRCUITS
#include "circuits/prove/encoder.hpp"
#endif

namespace boolmatch::formats {
namespace {

std::vector<std::string> names_of(const std::vector<ParsedCircuit::Pin>& pins) {
  std::vector<std::string> names;
  names.reserve(pins.size());
  for (const ParsedCircuit::Pin& pin : pins) names.push_back(pin.name);
  return names;
}

// Simulates a slice of the points at a time, so that a time limit is seen in between.
std::vector<TruthTable> tables_in_slices(const Circuit& logic, Watch& watch) {
  const auto inputs = static_cast<unsigned>(logic.inputs().size());
  const std::size_t slice = std::min<std::size_t>(word_count(inputs), 512);
  std::vector<TruthTable> tables(logic.outputs().size(), TruthTable(inputs));
  std::vector<Word> patterns(inputs * slice);
  for (std::size_t first = 0; first < word_count(inputs); first += slice) {
    watch.check();
    for (unsigned i = 0; i < inputs; ++i) {
      for (std::size_t w = 0; w < slice; ++w) {
        patterns[i * slice + w] =
            i < word_inputs ? literal_word[i] : all_if(contains(first + w, i - word_inputs));
      }
    }
    const std::vector<Word> values = logic.simulate(patterns, slice);
    for (std::size_t at = 0; at < values.size(); ++at) {
      writable_words(tables[at / slice])[first + at % slice] = values[at] & used_bits(inputs);
    }
  }
  return tables;
}

/// False only if it is proved that the signal is always 0.
bool may_hold([[maybe_unused]] const Circuit& graph, Signal signal) {
#ifdef BOOLMATCH_WITH_CIRCUITS
  constexpr std::uint64_t most_conflicts = 10'000;
  Budget budget;
  sat::Solver solver(budget);
  const sat::Literal holds = sat::Encoder(graph, solver).literal(signal);
  return solver.solve(holds, most_conflicts) != sat::Answer::unsatisfiable;
#else
  return signal != Signal();
#endif
}

/// Gives each port the names that its pins got.
std::vector<ModulePort> with_pins(std::vector<ModulePort> ports, const Design& pins) {
  auto input = pins.input_names.begin();
  auto output = pins.output_names.begin();
  for (ModulePort& port : ports) {
    auto& next = port.direction == ModulePort::Direction::output ? output : input;
    const auto first = next;
    std::advance(next, port.range ? port.range->width() : 1);
    port.pins.assign(first, next);
  }
  return ports;
}

/// Some outputs of a parsed circuit, with the pins and gates that stay.
class Selection {
 public:
  Selection(ParsedCircuit parsed, Reading& reading)
      : parsed_(std::move(parsed)), outputs_(reading.select_outputs()) {
    inside_ = reading.took_output ? sequential_cone() : std::vector(parsed_.graph.size(), true);
    for (unsigned i = 0; i < parsed_.inputs.size(); ++i) {
      if (inside_[parsed_.inputs[i].signal.node()]) inputs_.push_back(i);
    }
    keep_inputs(reading.pins, inputs_);
    for (const ParsedCircuit::Pin& latch : parsed_.latches) {
      if (!inside_[latch.signal.node()]) continue;
      reading.latch_names.push_back(latch.name.empty() ? concat('l', reading.latch_names.size())
                                                       : latch.name);
      if (reading.obstacle) continue;
      reading.obstacle = Place{parsed_.file, latch.line}.error(
          "a latch: only combinational logic has a truth table");
    }
    const std::vector<bool> cone = parsed_.graph.cone(roots());
    const std::size_t line = inputs_.size() > max_inputs ? parsed_.inputs[inputs_[max_inputs]].line
                             : outputs_.empty()          ? 0
                                                         : parsed_.outputs[outputs_.back()].line;
    reading.check_size(line, std::count(cone.begin(), cone.end(), true) *
                                 word_count(std::min<std::size_t>(inputs_.size(), max_inputs)));
    find_open_points(reading);
  }

  std::vector<OpenTable> tables(Watch& watch) const {
    Circuit logic;
    std::vector<Signal> copies(parsed_.graph.size());
    for (const unsigned i : inputs_) copies[parsed_.inputs[i].signal.node()] = logic.add_input();
    copy_gates(logic, parsed_.graph.cone(roots()), copies, watch);
    for (const Signal root : roots()) logic.add_output(copy_of(root, copies));
    std::vector<TruthTable> all = tables_in_slices(logic, watch);
    std::vector<OpenTable> result;
    auto next = all.begin();
    for (const std::size_t j : outputs_) {
      result.push_back({std::move(*next++)});
      if (open_points(j) == Signal()) continue;
      result.back().open = std::move(*next++);
      result.back().line = parsed_.dont_cares[j].line;
    }
    return result;
  }

  Circuit circuit(const Design& pins, const ReadOptions& options, Watch& watch) const {
    const DontCares choice = options.dont_cares;
    const std::optional<Signal> clock = options.any_clocks ? std::nullopt : only_clock();
    Circuit result;
    std::vector<Signal> copies(parsed_.graph.size());
    // A pin without a name in the file has none here, so that no match is guessed from it.
    const auto name_of = [&](const ParsedCircuit::Pin& pin, const std::string& unique) {
      return pin.name.empty() && inputs_.size() == parsed_.inputs.size() &&
                     outputs_.size() == parsed_.outputs.size()
                 ? pin.name
                 : unique;
    };
    for (std::size_t at = 0; at < inputs_.size(); ++at) {
      const ParsedCircuit::Pin& input = parsed_.inputs[inputs_[at]];
      copies[input.signal.node()] = result.add_input(name_of(input, pins.input_names[at]));
    }
    std::vector<std::size_t> latches;
    for (std::size_t l = 0; l < parsed_.latches.size(); ++l) {
      const ParsedCircuit::Pin& latch = parsed_.latches[l];
      if (!inside_[latch.signal.node()]) continue;
      copies[latch.signal.node()] = result.add_latch(latch.name, latch.initial);
      latches.push_back(l);
    }
    copy_gates(result, inside_, copies, watch);
    const auto filled = [&](Signal signal, std::size_t sink) {
      const Signal value = copy_of(signal, copies);
      const Signal open = copy_of(open_points(sink), copies);
      return choice == DontCares::one ? result.either(value, open) : result.both(value, !open);
    };
    for (std::size_t at = 0; at < latches.size(); ++at) {
      result.set_next_state(at,
                            filled(parsed_.next_states[latches[at]], next_state_sink(latches[at])));
    }
    for (std::size_t at = 0; at < outputs_.size(); ++at) {
      const ParsedCircuit::Pin& output = parsed_.outputs[outputs_[at]];
      result.add_output(filled(output.signal, outputs_[at]),
                        name_of(output, pins.output_names[at]));
    }
    // A clock that is no pin has no copy, and stays implicit.
    if (clock && copies[clock->node()] != Signal()) result.clock = copy_of(*clock, copies);
    for (const auto& [name, signal] : parsed_.nets) {
      if (copies[signal.node()].node() == 0) continue;
      result.name_net(copy_of(signal, copies), name);
    }
    return result;
  }

 private:
  static Signal copy_of(Signal signal, const std::vector<Signal>& copies) {
    return copies[signal.node()].negated_if(signal.negated());
  }

  void copy_gates(Circuit& target, const std::vector<bool>& wanted, std::vector<Signal>& copies,
                  Watch& watch) const {
    for (Node node = 1; node < parsed_.graph.size(); ++node) {
      if (!wanted[node] || !parsed_.graph.is_gate(node)) continue;
      watch.tick();
      const Circuit::Gate& gate = parsed_.graph.gate(node);
      copies[node] = target.both(copy_of(gate.left, copies), copy_of(gate.right, copies));
    }
  }

  // A circuit's latches all change at once, on one edge of one input.
  std::optional<Signal> only_clock() const {
    std::unordered_set<Node> states;
    for (const ParsedCircuit::Pin& latch : parsed_.latches) states.insert(latch.signal.node());
    std::optional<std::size_t> first;
    for (std::size_t l = 0; l < parsed_.clocks.size(); ++l) {
      const ParsedCircuit::Pin& latch = parsed_.latches[l];
      const auto& [edge, level] = parsed_.clocks[l];
      if (!inside_[latch.signal.node()]) continue;
      const Place place{parsed_.file, latch.line};
      if (level) {
        place.fail(quoted(latch.name), " is a level-sensitive latch, which cannot be modelled");
      }
      if (edge && edge->node() == 0)
        place.fail("flop ", quoted(latch.name), " has a constant clock");
      if (edge && (parsed_.graph.is_gate(edge->node()) || states.contains(edge->node()))) {
        place.fail("flop ", quoted(latch.name), " has a gated or derived clock, which cannot be ",
                   "modelled: only an input may clock a flop");
      }
      if (!first) first = l;
      if (edge != parsed_.clocks[*first].edge) {
        place.fail("several clocks cannot be modelled: flops ",
                   quoted(parsed_.latches[*first].name), " and ", quoted(latch.name),
                   " change on different clocks or edges");
      }
    }
    return first ? parsed_.clocks[*first].edge : std::nullopt;
  }

  std::size_t next_state_sink(std::size_t latch) const { return parsed_.outputs.size() + latch; }

  Signal open_points(std::size_t sink) const {
    return parsed_.dont_cares.empty() ? Signal() : parsed_.dont_cares[sink].signal;
  }

  // Tables show by themselves whether a point is open. Without them it takes a proof that none is.
  void find_open_points(Reading& reading) {
    std::vector<std::size_t> sinks = outputs_;
    for (std::size_t l = 0; l < parsed_.latches.size(); ++l) {
      if (inside_[parsed_.latches[l].signal.node()]) sinks.push_back(next_state_sink(l));
    }
    std::unordered_set<std::uint32_t> never = {Signal().code()};
    for (const std::size_t sink : sinks) {
      const Signal open = open_points(sink);
      if (never.contains(open.code())) continue;
      if (!reading.obstacle || may_hold(parsed_.graph, open)) {
        reading.open_line = parsed_.dont_cares[sink].line;
        return;
      }
      never.insert(open.code());
    }
    parsed_.dont_cares.clear();
  }

  std::vector<Signal> roots() const {
    std::vector<Signal> signals;
    for (const std::size_t j : outputs_) {
      signals.push_back(parsed_.outputs[j].signal);
      if (open_points(j) != Signal()) signals.push_back(open_points(j));
    }
    return signals;
  }

  // What the outputs depend on, in any number of clock cycles.
  std::vector<bool> sequential_cone() const {
    const Circuit& graph = parsed_.graph;
    std::unordered_map<Node, std::size_t> latch_at;
    for (std::size_t l = 0; l < parsed_.latches.size(); ++l) {
      latch_at.emplace(parsed_.latches[l].signal.node(), l);
    }
    std::vector<bool> inside(graph.size());
    for (std::vector<Signal> open = roots(); !open.empty();) {
      const Node node = open.back().node();
      open.pop_back();
      if (inside[node]) continue;
      inside[node] = true;
      if (graph.is_gate(node)) {
        open.insert(open.end(), {graph.gate(node).left, graph.gate(node).right});
      } else if (const auto latch = latch_at.find(node); latch != latch_at.end()) {
        open.push_back(parsed_.next_states[latch->second]);
        open.push_back(open_points(next_state_sink(latch->second)));
        if (parsed_.clocks.empty()) continue;
        open.push_back(parsed_.clocks[latch->second].edge.value_or(Signal()));
      }
    }
    return inside;
  }

  ParsedCircuit parsed_;
  std::vector<std::size_t> outputs_;
  std::vector<unsigned> inputs_;
  std::vector<bool> inside_;
};

}  // namespace

Reading reading_of(ParsedCircuit parsed, const Request& request) {
  if (parsed.outputs.empty() && parsed.latches.empty()) {
    Place{parsed.file}.fail("the design has no output");
  }
  Reading reading{parsed.file, request};
  reading.pins = design_with_pins(names_of(parsed.inputs), names_of(parsed.outputs), {parsed.file});
  reading.pins.name = parsed.model;
  reading.pins.ports = with_pins(std::move(parsed.ports), reading.pins);
  std::ranges::move(parsed.warnings, std::back_inserter(reading.pins.warnings));
  const auto selection = std::make_shared<Selection>(std::move(parsed), reading);
  reading.make_tables = [selection](const Design&, Watch& watch) {
    return selection->tables(watch);
  };
  reading.make_circuit = [selection, request](const Design& pins, Watch& watch) {
    return selection->circuit(pins, request, watch);
  };
  return reading;
}

}  // namespace boolmatch::formats
