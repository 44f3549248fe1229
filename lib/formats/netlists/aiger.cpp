// AIGER 1.9, ASCII and binary. Nothing is allocated on the header's word alone, except the inputs
// of a binary file, which take no bytes and have a limit.
#include <array>

#include "formats/netlists/netlist_builder.hpp"
#include "formats/readers.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

class AigerReader {
 public:
  AigerReader(const Input& input, bool binary)
      : deadline_(input.deadline), lines_(input.text, input.file), binary_(binary) {
    circuit_.file = input.file;
  }

  ParsedCircuit read() {
    read_header();
    for (std::size_t i = 0; i < inputs_; ++i) {
      add_source(circuit_.inputs, binary_ ? 0 : literals("an input", 1, 1)[0]);
    }
    for (std::size_t i = 0; i < latches_; ++i) {
      const auto row = binary_ ? literals("a latch", 1, 2) : literals("a latch", 2, 3);
      add_source(circuit_.latches, row[0]);
      next_states_.push_back(row[binary_ ? 0 : 1]);
      const std::size_t reset = row.size() == (binary_ ? 2U : 3U) ? row.back() : 0;
      if (reset > 1 && reset != (binary_ ? 2 * (inputs_ + i + 1) : row[0])) {
        fail("a latch starts at 0, 1 or its own literal, not at ", reset);
      }
      if (reset <= 1) {
        circuit_.latches.back().initial =
            reset == 1 ? Circuit::Initial::one : Circuit::Initial::zero;
      }
    }
    for (std::size_t i = 0; i < outputs_ + bad_states_; ++i) {
      output_literals_.push_back(literals("an output", 1, 1)[0]);
      circuit_.outputs.push_back({.line = line()});
    }
    for (std::size_t i = 0; i < constraints_; ++i) {
      constraint_literals_.push_back(literals("a constraint", 1, 1)[0]);
    }
    const std::size_t constraints_line = line();
    if (binary_) {
      read_binary_gates();
    } else {
      read_ascii_gates();
    }
    for (std::size_t j = 0; j < circuit_.outputs.size(); ++j) {
      circuit_.outputs[j].signal = signal(output_literals_[j], circuit_.outputs[j].line);
    }
    for (std::size_t l = 0; l < latches_; ++l) {
      circuit_.next_states.push_back(signal(next_states_[l], circuit_.latches[l].line));
    }
    // What happens where a constraint is broken does not count.
    Signal holds = Signal::constant(true);
    for (const std::size_t literal : constraint_literals_) {
      holds = circuit_.graph.both(holds, signal(literal, constraints_line));
    }
    circuit_.dont_cares.resize(circuit_.outputs.size() + latches_);
    for (std::size_t sink = 0; sink < circuit_.dont_cares.size(); ++sink) {
      circuit_.leave_open(sink, !holds, constraints_line);
    }
    read_symbols();
    return std::move(circuit_);
  }

 private:
  template <class... Parts>
  [[noreturn]] void fail(const Parts&... cause) const {
    lines_.place().fail(cause...);
  }
  std::size_t line() const { return lines_.place().line; }

  std::string_view next_line(std::string_view what) {
    deadline_.tick();
    while (const auto text = lines_.next()) {
      if (!without_comment(*text).empty()) return without_comment(*text);
    }
    fail("the file is cut short or its header is wrong: it ends before ", what);
  }

  std::vector<std::size_t> numbers(std::string_view text, std::string_view what, std::size_t least,
                                   std::size_t most) const {
    std::vector<std::size_t> row;
    std::string_view rest = text;
    while (!rest.empty() && row.size() <= most) {
      const auto number = whole_number(take_word(rest));
      if (!number || *number >> 32 != 0) fail("expected ", what, ", found ", quoted(text));
      row.push_back(*number);
    }
    if (row.size() < least || row.size() > most) fail("expected ", what, ", found ", quoted(text));
    return row;
  }

  std::vector<std::size_t> literals(std::string_view what, std::size_t least, std::size_t most) {
    std::vector<std::size_t> row = numbers(next_line(what), what, least, most);
    for (const std::size_t literal : row) {
      if (literal / 2 > variables_) {
        fail("literal ", literal, " is past the header's ", counted(variables_, "variable"));
      }
    }
    if (lines_.unterminated() && row.back() != 0 && row.back() * 10 / 2 <= variables_) {
      fail("the file may be cut short: its last number has no line ending");
    }
    return row;
  }

  void read_header() {
    std::string_view text = next_line("the header");
    const std::string magic = lower_case(take_word(text));
    if (magic == "aig" && !binary_) fail("a binary AIGER file must start with 'aig'");
    if (magic != (binary_ ? "aig" : "aag")) fail("an AIGER file starts with 'aig' or 'aag'");
    std::vector<std::size_t> counts = numbers(trimmed(text), "the counts M I L O A", 5, 9);
    counts.resize(9);
    variables_ = counts[0];
    inputs_ = counts[1];
    latches_ = counts[2];
    outputs_ = counts[3];
    gates_ = counts[4];
    bad_states_ = counts[5];
    constraints_ = counts[6];
    if (counts[7] + counts[8] > 0) fail("justice and fairness properties cannot be modelled");
    const std::size_t defined = inputs_ + latches_ + gates_;
    if (binary_ ? defined != variables_ : defined > variables_) {
      fail("the header has ", counted(variables_, "variable"), ", but ", defined,
           " inputs, latches and gates");
    }
    if (inputs_ > max_declared_pins) {
      fail("the header has ", inputs_, " inputs and the limit is ", max_declared_pins);
    }
  }

  Signal net(std::size_t literal) {
    const auto [found, added] = net_of_variable_.try_emplace(literal / 2);
    if (added && literal >= 2)
      found->second = netlist_.add_net(netlist_.keep(concat('n', literal / 2)));
    return found->second.negated_if(literal % 2 != 0);
  }

  Signal defined_net(std::size_t literal) {
    if (literal < 2 || literal % 2 != 0) fail("literal ", literal, " cannot be defined");
    return net(literal);
  }

  Signal signal(std::size_t literal, std::size_t used_at) {
    if (builder_) return builder_->build(net(literal), used_at);
    return signals_[literal / 2].negated_if(literal % 2 != 0);
  }

  void add_source(std::vector<ParsedCircuit::Pin>& pins, std::size_t ascii_literal) {
    pins.push_back({{}, circuit_.graph.add_input(), line()});
    if (binary_) {
      signals_.push_back(pins.back().signal);
    } else {
      source_nets_.push_back(defined_net(ascii_literal));
    }
  }

  void read_ascii_gates() {
    for (std::size_t i = 0; i < gates_; ++i) {
      const auto row = literals("an AND gate", 3, 3);
      netlist_.place = lines_.place();
      const std::array fanins = {net(row[1]), net(row[2])};
      netlist_.add_gate(defined_net(row[0]), Netlist::Operation::all, fanins);
    }
    // The builder must know every net.
    for (const auto* used : {&output_literals_, &next_states_, &constraint_literals_}) {
      for (const std::size_t literal : *used) net(literal);
    }
    NetlistBuilder& builder = builder_.emplace(netlist_, circuit_, deadline_);
    for (std::size_t at = 0; at < source_nets_.size(); ++at) {
      const auto& pin = at < inputs_ ? circuit_.inputs[at] : circuit_.latches[at - inputs_];
      builder.drive(source_nets_[at], pin.signal, pin.line);
    }
    builder.build_rest();
  }

  void read_binary_gates() {
    const Place place{circuit_.file, line() + 1};
    const std::string_view bytes = lines_.rest();
    std::size_t at = 0;
    for (std::size_t i = 0; i < gates_; ++i) {
      deadline_.tick();
      // Each fanin is a distance back, in groups of 7 bits, lowest first.
      const auto step_back = [&](std::size_t from, std::size_t least) {
        std::size_t distance = 0;
        for (unsigned shift = 0; shift < 35; shift += 7) {
          if (at == bytes.size()) {
            place.fail("the file is cut short or its header is wrong: it ends in gate ", i + 1,
                       " of ", gates_);
          }
          const auto byte = static_cast<unsigned char>(bytes[at++]);
          distance |= std::size_t{byte & 0x7fU} << shift;
          if (byte < 0x80 && distance >= least && distance <= from) return from - distance;
          if (byte < 0x80) break;
        }
        place.fail("gate ", i + 1, " of ", gates_, " has a fanin that does not come before it");
      };
      const std::size_t left = step_back(2 * signals_.size(), 1);
      const std::size_t right = step_back(left, 0);
      signals_.push_back(circuit_.graph.both(signal(left, 0), signal(right, 0)));
      circuit_.nets.push_back({concat('n', signals_.size() - 1), signals_.back()});
    }
    lines_.skip(at);
  }

  void read_symbols() {
    while (const auto text = lines_.next()) {
      std::string_view name = trimmed(*text);
      if (name.empty() || name.starts_with('#')) continue;
      // ABC puts binary extensions straight after the 'c' that opens the comments.
      if (name.starts_with('c') && (name.size() == 1 || !is_digit(name[1]))) return;
      const std::string_view tag = take_word(name);
      const auto index = whole_number(tag.substr(1));
      const std::size_t kind = std::string_view("ilobcjf").find(tag.front());
      if (!index || kind == std::string_view::npos || name.empty()) {
        fail("expected a symbol or the end of the file, found ", quoted(*text),
             "; check the header's counts");
      }
      // Yosys may leave the symbol of a pin that it has dropped.
      const std::array counts = {inputs_, latches_, outputs_, bad_states_};
      if (kind >= counts.size() || *index >= counts[kind]) continue;
      if (tag.front() == 'i') circuit_.inputs[*index].name = trimmed(name);
      if (tag.front() == 'l') circuit_.latches[*index].name = trimmed(name);
      if (tag.front() == 'o') circuit_.outputs[*index].name = trimmed(name);
      if (tag.front() == 'b') circuit_.outputs[outputs_ + *index].name = trimmed(name);
    }
  }

  Deadline& deadline_;
  Lines lines_;
  ParsedCircuit circuit_;
  bool binary_;
  std::size_t variables_ = 0;
  std::size_t inputs_ = 0;
  std::size_t latches_ = 0;
  std::size_t outputs_ = 0;
  std::size_t gates_ = 0;
  std::size_t bad_states_ = 0;
  std::size_t constraints_ = 0;
  std::vector<std::size_t> output_literals_;
  std::vector<std::size_t> next_states_;
  std::vector<std::size_t> constraint_literals_;
  /// The variables of an ASCII file come in any order, and those of a binary file in this one.
  Netlist netlist_;
  std::unordered_map<std::size_t, Signal> net_of_variable_;
  std::vector<Signal> source_nets_;
  std::optional<NetlistBuilder> builder_;
  std::vector<Signal> signals_ = {Signal()};
};

}  // namespace

ParsedCircuit read_aiger(const Input& input, bool binary) {
  return AigerReader(input, binary).read();
}

}  // namespace boolmatch::formats
