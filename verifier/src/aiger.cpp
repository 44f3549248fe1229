// The file's variables are first collected with their definitions, since an ASCII file may give
// them in any order, and then built depth first. Symbols and comments are not read.
#include "aiger.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <system_error>
#include <unordered_map>

#include "input.hpp"

namespace boolmatch::verifier {
namespace {

constexpr std::size_t max_file_mebibytes = 1024;
constexpr std::size_t max_gates = std::size_t{1} << 25;

class AigerReader {
 public:
  AigerReader(std::string_view bytes, const std::string& name) : rest_(bytes), name_(name) {}

  Circuit read(std::span<std::vector<Edge>* const> lists) {
    if (rest_.starts_with("\xef\xbb\xbf")) rest_.remove_prefix(3);
    binary_ = rest_.starts_with("aig ");
    if (!binary_ && !rest_.starts_with("aag "))
      fail("expected AIGER, which starts with aag or aig");
    rest_.remove_prefix(3);
    line_ = 0;
    const auto [largest, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
        numbers(5, 9);
    if (inputs + latches > max_pins || outputs + bad + latches > max_pins || gates > max_gates) {
      fail("more than " + std::to_string(max_pins) + " pins a side or " +
           std::to_string(max_gates) + " gates");
    }
    if (constraints != 0) fail("the circuit has constraints, which the verifier does not model");
    if (justice != 0 || fairness != 0) {
      fail("the circuit has justice or fairness properties, which the verifier does not model");
    }
    largest_ = largest;
    variables_.reserve(std::min(gates, rest_.size()));
    variables_[0] = {State::built};

    Circuit circuit{Aig(inputs + latches)};
    std::vector<Use> next_states;
    std::vector<Use> sinks;
    for (std::size_t i = 0; i < inputs; ++i) {
      define(binary_ ? input_edge(i) : numbers(1, 1)[0], {State::built, input_edge(i)});
    }
    for (std::size_t i = inputs; i < inputs + latches; ++i) {
      const Numbers row = binary_ ? numbers(1, 2) : numbers(2, 3);
      const std::size_t own = binary_ ? input_edge(i) : row[0];
      const std::size_t start = row[binary_ ? 1 : 2];
      define(own, {State::built, input_edge(i)});
      if (start > 1 && start != own) fail("a latch starts at 0, at 1 or at its own literal");
      next_states.push_back({row[binary_ ? 0 : 1], line_});
      circuit.latches.push_back(start > 1 ? Start::unknown : static_cast<Start>(start));
    }
    // Bad states count as further outputs.
    for (std::size_t j = 0; j < outputs + bad; ++j) sinks.push_back({numbers(1, 1)[0], line_});
    sinks.insert(sinks.end(), next_states.begin(), next_states.end());
    std::vector<Use> defined;
    for (std::size_t g = 0; g < gates; ++g) {
      const Numbers row = binary_ ? binary_gate(input_edge(inputs + latches + g)) : numbers(3, 3);
      define(row[0], {State::waiting, 0, {row[1], row[2]}, line_});
      defined.push_back({row[0], line_});
    }
    expect_no_more_numbers();
    for (const Use& gate : defined) build(gate, circuit.gates);
    for (const Use& sink : sinks) circuit.sinks.push_back(build(sink, circuit.gates));
    for (std::vector<Edge>* list : lists) {
      for (Edge& literal : *list) literal = build({literal, line_}, circuit.gates);
    }
    return circuit;
  }

 private:
  using Numbers = std::array<std::size_t, 9>;
  enum class State { waiting, entered, built };

  struct Variable {
    State state;
    Edge edge = 0;
    std::array<std::size_t, 2> fanins{};
    std::size_t line = 0;
  };

  struct Use {
    std::size_t literal, line;
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(name_ + ":" + std::to_string(line_) + ": " + cause);
  }

  // The next line that is not blank. Missing numbers are 0.
  Numbers numbers(std::size_t least, std::size_t most) {
    Numbers row{};
    std::size_t count = 0;
    while (count == 0) {
      ++line_;
      if (rest_.empty()) fail("the file ends early");
      const std::size_t length =
          std::min(binary_ ? rest_.find('\n') : rest_.find_first_of("\r\n"), rest_.size());
      const char* const end = rest_.data() + length;
      for (const char* at = rest_.data(); at != end;) {
        if (*at == ' ' || *at == '\t' || *at == '\r') {
          ++at;
          continue;
        }
        std::uint32_t value = 0;
        const auto [after, error] = std::from_chars(at, end, value);
        if (error != std::errc{}) fail("expected a number below 2^32");
        if (count == most) fail("too many numbers on the line");
        row[count++] = value;
        at = after;
      }
      rest_.remove_prefix(length);
      rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
    }
    if (count < least) fail("too few numbers on the line");
    return row;
  }

  void expect_no_more_numbers() {
    const std::size_t next = rest_.find_first_not_of(" \t\r\n");
    if (binary_ || next == std::string_view::npos || rest_[next] < '0' || rest_[next] > '9') return;
    ++line_;
    fail("more lines than the header announces");
  }

  // Each fanin is written as its distance from the literal before it, 7 bits a byte.
  Numbers binary_gate(std::size_t literal) {
    Numbers row{literal};
    for (const int fanin : {1, 2}) {
      std::size_t distance = 0;
      for (int shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
        if (rest_.empty()) fail("the file ends within its gates");
        if (shift > 28) fail("a gate's fanin is out of range");
        byte = static_cast<unsigned char>(rest_.front());
        rest_.remove_prefix(1);
        distance |= static_cast<std::size_t>(byte & 0x7f) << shift;
      }
      if (distance > row[fanin - 1]) fail("a gate's fanin is out of range");
      row[fanin] = row[fanin - 1] - distance;
    }
    return row;
  }

  void define(std::size_t literal, const Variable& variable) {
    const auto refuse = [&](const char* why) { fail("literal " + std::to_string(literal) + why); };
    if (literal < 2 || literal % 2 == 1) refuse(" cannot be defined");
    if (literal / 2 > largest_) refuse(" is past the header's largest variable");
    if (!variables_.emplace(literal / 2, variable).second) refuse(" is defined twice");
  }

  Variable& variable_of(const Use& use) {
    const auto found = variables_.find(use.literal / 2);
    if (found != variables_.end()) return found->second;
    line_ = use.line;
    fail("literal " + std::to_string(use.literal) + " is not defined");
  }

  Edge build(const Use& root, Aig& gates) {
    for (path_ = {&variable_of(root)}; !path_.empty() && path_.back()->state != State::built;) {
      Variable& gate = *path_.back();
      gate.state = State::entered;
      const auto [a, b] = gate.fanins;
      Variable& first = variable_of({a, gate.line});
      Variable& second = variable_of({b, gate.line});
      Variable& pending = first.state == State::built ? second : first;
      if (pending.state == State::entered) {
        line_ = gate.line;
        fail("the gates form a loop");
      }
      if (pending.state == State::waiting) {
        path_.push_back(&pending);
        continue;
      }
      gate.edge = gates.conjoin(first.edge ^ (a % 2), second.edge ^ (b % 2));
      gate.state = State::built;
      path_.pop_back();
    }
    return variable_of(root).edge ^ (root.literal % 2);
  }

  std::string_view rest_;
  const std::string& name_;
  std::size_t line_ = 1;
  bool binary_ = false;
  std::size_t largest_ = 0;
  std::unordered_map<std::size_t, Variable> variables_;
  std::vector<Variable*> path_;
};

}  // namespace

Circuit parse_aiger(std::string_view bytes, const std::string& name,
                    std::span<std::vector<Edge>* const> lists) {
  return AigerReader(bytes, name).read(lists);
}

Circuit read_aiger(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Error(path + ": cannot open: " + std::generic_category().message(errno));
  std::string bytes;
  try {
    Input input(file);
    for (std::string_view block; !(block = input.read()).empty();) {
      if (bytes.size() + block.size() > max_file_mebibytes << 20) {
        throw Error("the circuit is larger than " + std::to_string(max_file_mebibytes) + " MiB");
      }
      bytes += block;
      if (bytes.size() >= 8 && bytes.find_first_of('a') > 3) break;  // no AIGER, and maybe endless
    }
  } catch (const Error& error) {
    throw Error(path + ": " + error.what());
  }
  return parse_aiger(bytes, path);
}

}  // namespace boolmatch::verifier
