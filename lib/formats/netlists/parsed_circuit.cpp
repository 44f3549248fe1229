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
std::vector<TruthTable> tables_in_slices(const Circuit& logic, Deadline& deadline) {
  const auto inputs = static_cast<unsigned>(logic.inputs().size());
  const std::size_t slice = std::min<std::size_t>(word_count(inputs), 512);
  std::vector<TruthTable> tables(logic.outputs().size(), TruthTable(inputs));
  std::vector<Word> patterns(inputs * slice);
  for (std::size_t first = 0; first < word_count(inputs); first += slice) {
    deadline.check();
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
  if (signal.node() == 0) return signal.negated();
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

/// Where all latches are flops on one edge of one input, that is the circuit's clock.
void share_clock(Circuit& circuit) {
  const std::span<const Circuit::Latch> latches = circuit.latches();
  const std::optional<Signal> clock = latches.empty() ? std::nullopt : latches.front().clock;
  const auto is_clock = [&](const Circuit::Pin& pin) { return pin.signal.node() == clock->node(); };
  if (!clock || std::ranges::none_of(circuit.inputs(), is_clock) ||
      std::ranges::count(latches, clock, &Circuit::Latch::clock) != std::ssize(latches)) {
    return;
  }
  circuit.clock = clock;
  for (std::size_t l = 0; l < latches.size(); ++l)
    circuit.set_control(l, {.force = latches[l].force});
}

/// Some outputs of a parsed circuit, with the pins and gates that stay.
class Selection {
 public:
  Selection(ParsedCircuit parsed, Reading& reading)
      : parsed_(std::move(parsed)), outputs_(reading.select_outputs()) {
    parsed_.controls.resize(parsed_.latches.size());
    inside_ = reading.took_output ? sequential_cone() : std::vector(parsed_.graph.size(), true);
    for (unsigned i = 0; i < parsed_.inputs.size(); ++i) {
      if (inside_[parsed_.inputs[i].signal.node()]) inputs_.push_back(i);
    }
    keep_inputs(reading.pins, inputs_);
    for (std::size_t l = 0; l < parsed_.latches.size(); ++l) {
      const ParsedCircuit::Pin& latch = parsed_.latches[l];
      if (!inside_[latch.signal.node()]) continue;
      latches_.push_back(l);
      reading.latch_names.push_back(latch.name.empty() ? concat('l', reading.latch_names.size())
                                                       : latch.name);
      if (reading.obstacle) continue;
      reading.obstacle =
          parsed_.error(latch.line, kind_of(l), ": only combinational logic has a truth table");
    }
    for (const std::size_t j : outputs_) {
      ParsedCircuit::Pin& output = parsed_.outputs[j];
      if (!may_hold(parsed_.graph, output.floating)) output.floating = Signal();
      if (output.floating == Signal() || reading.obstacle) continue;
      reading.obstacle = parsed_.error(output.line, "the tri-state output ", quoted(output.name),
                                       " has no truth table");
    }
    const std::vector<bool> cone = parsed_.graph.cone(roots());
    const std::size_t line = inputs_.size() > max_inputs ? parsed_.inputs[inputs_[max_inputs]].line
                             : outputs_.empty()          ? 0
                                                         : parsed_.outputs[outputs_.back()].line;
    reading.check_size(line, std::count(cone.begin(), cone.end(), true) *
                                 word_count(std::min<std::size_t>(inputs_.size(), max_inputs)));
    find_open_points(reading);
  }

  std::vector<OpenTable> tables(Deadline& deadline) const {
    Circuit logic;
    std::vector<Signal> copies(parsed_.graph.size());
    for (const unsigned i : inputs_) copies[parsed_.inputs[i].signal.node()] = logic.add_input();
    copy_gates(logic, parsed_.graph.cone(roots()), copies, deadline);
    for (const Signal root : roots()) logic.add_output(copy_of(root, copies));
    std::vector<TruthTable> all = tables_in_slices(logic, deadline);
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

  /// Without a `filling`, each x is an input.
  Chip chip(const Design& pins, std::optional<DontCares> filling, Deadline& deadline) const {
    Chip chip;
    Circuit& result = chip.circuit;
    std::vector<Signal> copies(parsed_.graph.size());
    const auto copy = [&](Signal signal) { return copy_of(signal, copies); };
    // A pin without a name in the file has none here, so that no match is guessed from it.
    const auto name_of = [&](const ParsedCircuit::Pin& pin, const std::string& unique) {
      return filling && pin.name.empty() && inputs_.size() == parsed_.inputs.size() &&
                     outputs_.size() == parsed_.outputs.size()
                 ? pin.name
                 : unique;
    };
    for (std::size_t at = 0; at < inputs_.size(); ++at) {
      const ParsedCircuit::Pin& input = parsed_.inputs[inputs_[at]];
      copies[input.signal.node()] = result.add_input(name_of(input, pins.input_names[at]));
    }
    for (const ParsedCircuit::Pin& x : parsed_.xs) {
      if (filling || !inside_[x.signal.node()]) continue;
      copies[x.signal.node()] = result.add_input();
      chip.x_lines.push_back(x.line);
    }
    for (const std::size_t l : latches_) {
      const ParsedCircuit::Pin& latch = parsed_.latches[l];
      copies[latch.signal.node()] = result.add_latch(latch.name, latch.initial);
    }
    copy_gates(result, inside_, copies, deadline);
    const auto filled = [&](Signal signal, std::size_t sink) {
      const Signal open = filling ? copy(open_points(sink)) : Signal();
      return filling == DontCares::one ? result.either(copy(signal), open)
                                       : result.both(copy(signal), !open);
    };
    for (std::size_t at = 0; at < latches_.size(); ++at) {
      const std::size_t l = latches_[at];
      const ParsedCircuit::Control& control = parsed_.controls[l];
      result.set_next_state(at, filled(parsed_.next_states[l], next_state_sink(l)));
      chip.unknown_latches.push_back({copy(open_points(next_state_sink(l))),
                                      copy(control.unknown_clock), copy(control.unknown_force)});
      if (control.kind == LatchKind::box_pin) continue;
      result.set_control(at, {control.clock ? std::optional(copy(*control.clock)) : std::nullopt,
                              copy(control.force), control.kind});
    }
    for (Circuit::Box box : parsed_.boxes) {
      if (!inside_[parsed_.latches[box.first].signal.node()]) continue;
      box.first = std::ranges::lower_bound(latches_, box.first) - latches_.begin();
      result.add_box(std::move(box));
    }
    share_clock(result);
    for (std::size_t at = 0; at < outputs_.size(); ++at) {
      const ParsedCircuit::Pin& output = parsed_.outputs[outputs_[at]];
      result.add_output(filled(output.signal, outputs_[at]), name_of(output, pins.output_names[at]),
                        copy(output.floating));
      chip.unknown_outputs.push_back(copy(open_points(outputs_[at])));
    }
    for (const Chip::Net& net : parsed_.nets) {
      if (!filling && inside_[net.signal.node()]) {
        chip.nets.emplace_back(net).signal = copy(net.signal);
      } else if (!net.may_be_x && copy(net.signal).node() != 0) {
        result.name_net(copy(net.signal), net.name);
      }
    }
    if (filling) return chip;
    static_cast<Sources&>(chip) = parsed_;
    chip.ports = pins.ports;
    result.name = parsed_.model;
    for (const Chip::Handle& handle : parsed_.handles) {
      if (inside_[handle.signal.node()])
        chip.handles.emplace_back(handle).signal = copy(handle.signal);
    }
    return chip;
  }

 private:
  static Signal copy_of(Signal signal, const std::vector<Signal>& copies) {
    return copies[signal.node()].negated_if(signal.negated());
  }

  void copy_gates(Circuit& target, const std::vector<bool>& wanted, std::vector<Signal>& copies,
                  Deadline& deadline) const {
    for (Node node = 1; node < parsed_.graph.size(); ++node) {
      if (!wanted[node] || !parsed_.graph.is_gate(node)) continue;
      deadline.tick();
      const Circuit::Gate& gate = parsed_.graph.gate(node);
      copies[node] = target.both(copy_of(gate.left, copies), copy_of(gate.right, copies));
    }
  }

  std::string kind_of(std::size_t latch) const {
    const LatchKind kind = parsed_.controls[latch].kind;
    const std::string name = quoted(parsed_.latches[latch].name);
    return kind == LatchKind::storage ? "a latch"
           : kind == LatchKind::loop  ? "a combinational loop through signal " + name
                                      : "the black box of pin " + name;
  }

  std::size_t next_state_sink(std::size_t latch) const { return parsed_.outputs.size() + latch; }

  Signal open_points(std::size_t sink) const {
    return parsed_.dont_cares.empty() ? Signal() : parsed_.dont_cares[sink].signal;
  }

  // Tables show by themselves whether a point is open. Without them it takes a proof that none is.
  void find_open_points(Reading& reading) {
    std::vector<std::size_t> sinks = outputs_;
    for (const std::size_t l : latches_) {
      sinks.push_back(next_state_sink(l));
      const ParsedCircuit::Control& control = parsed_.controls[l];
      if (!reading.flaw && (may_hold(parsed_.graph, control.unknown_clock) ||
                            may_hold(parsed_.graph, control.unknown_force))) {
        reading.flaw =
            parsed_.error(parsed_.latches[l].line, "an x reaches the clock, set or ", "reset of ",
                          quoted(parsed_.latches[l].name), ", which only a check can model");
      }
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
      if (parsed_.outputs[j].floating != Signal()) signals.push_back(parsed_.outputs[j].floating);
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
    // The pins of a box stay or go together, so each leads to the next.
    std::unordered_map<std::size_t, std::size_t> next_pin;
    for (const Circuit::Box& box : parsed_.boxes) {
      for (std::size_t pin = 0; pin < box.pins.size(); ++pin) {
        next_pin.emplace(box.first + pin, box.first + (pin + 1) % box.pins.size());
      }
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
        const ParsedCircuit::Control& control = parsed_.controls[latch->second];
        open.insert(open.end(), {control.clock.value_or(Signal()), control.force,
                                 control.unknown_clock, control.unknown_force});
        if (const auto next = next_pin.find(latch->second); next != next_pin.end()) {
          open.push_back(parsed_.latches[next->second].signal);
        }
      }
    }
    return inside;
  }

  ParsedCircuit parsed_;
  std::vector<std::size_t> outputs_;
  std::vector<unsigned> inputs_;
  std::vector<std::size_t> latches_;
  std::vector<bool> inside_;
};

}  // namespace

void ParsedCircuit::leave_open(std::size_t sink, Signal points, std::size_t line) {
  if (points == Signal()) return;
  Signal& value = sink < outputs.size() ? outputs[sink].signal : next_states[sink - outputs.size()];
  value = graph.choose(points, add_x(line), value);
  dont_cares[sink] = {{}, graph.either(dont_cares[sink].signal, points), line};
}

Reading reading_of(ParsedCircuit parsed, const Request& request) {
  if (parsed.outputs.empty() && parsed.latches.empty()) {
    Place{parsed.file}.fail("the design has no output");
  }
  Reading reading{parsed.file, request};
  reading.origins = parsed.origins;
  if (parsed.flaw) reading.flaw = parsed.error(parsed.flaw->line, parsed.flaw->cause);
  reading.pins = design_with_pins(names_of(parsed.inputs), names_of(parsed.outputs), {parsed.file});
  reading.pins.name = parsed.model;
  reading.pins.ports = with_pins(std::move(parsed.ports), reading.pins);
  std::ranges::move(parsed.warnings, std::back_inserter(reading.pins.warnings));
  const auto selection = std::make_shared<Selection>(std::move(parsed), reading);
  reading.make_tables = [selection](const Design&, Deadline& deadline) {
    return selection->tables(deadline);
  };
  reading.make_circuit = [selection](const Design& pins, DontCares filling, Deadline& deadline) {
    return selection->chip(pins, filling, deadline).circuit;
  };
  reading.make_chip = [selection](const Design& pins, Deadline& deadline) {
    return selection->chip(pins, std::nullopt, deadline);
  };
  return reading;
}

}  // namespace boolmatch::formats
