// One module of a file, bit by bit, before anything is checked: nets that are driven in any order
// by gates, flops and instances of other modules. A net is a Signal's node, and net 0 is the
// constant 0.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "boolmatch/design.hpp"
#include "circuits/aig/chip.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

/// The most nets, and half the most connections, of a file and of its flattened hierarchy.
inline constexpr std::size_t max_nets = std::size_t{1} << 25;
inline constexpr std::size_t max_lut_inputs = 16;

/// Names are views of the file's text, or of what `keep` was given.
class Netlist {
 public:
  /// Verilog's x and z.
  static constexpr Signal undefined{1};
  static constexpr Signal floating{2};
  static constexpr Node first_net = 3;
  static constexpr std::uint32_t no_gate = UINT32_MAX;

  enum class Operation : std::uint8_t {
    all,
    parity,
    /// The fanins are the condition, and the values for 1 and for 0.
    choice,
    /// The data are rows, each with a '0', '1' or '-' for every fanin and then a space.
    cover,
    /// The data are a '0', '1' or 'x' for each point, the lowest first. A cell's gate has none, and
    /// takes its instance's.
    table,
    /// The first fanin, which a formula computes from the others. The data are its table, which
    /// tells better than the formula's gates whether an x gets through.
    formula,
    /// The fanins drive one net.
    resolve,
    /// The first fanin, or the second where that floats.
    pad,
  };
  /// A run of `signals`.
  struct Run {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };
  struct Gate {
    /// If it is negated, the net carries the complement.
    Signal output{};
    Run fanins{};
    std::uint32_t line = 0;
    Operation operation = Operation::all;
    /// It passes z on, where a buffer makes x of it.
    bool is_wire = false;
    const std::string* data = nullptr;
  };
  struct Flop {
    Signal output{};
    Signal next{};
    /// Its rising edge counts. Empty for the implicit clock.
    std::optional<Signal> clock{};
    /// While `force` is 1, the output and the next state are `forced`, whatever the clock does.
    Signal force{};
    Signal forced{};
    Circuit::Initial initial = Circuit::Initial::unknown;
    /// It is a level-sensitive latch, which is open while `clock` is 1.
    bool level = false;
    Circuit::Control::Kind kind = Circuit::Control::Kind::storage;
    /// BLIF may name a clock that is no input.
    bool clock_may_be_undriven = false;
    std::size_t line = 0;
  };
  using Direction = ModulePort::Direction;
  struct Port {
    std::string_view name{};
    Direction direction = Direction::input;
    /// The least significant first.
    Run bits{};
    std::size_t line = 0;
    std::optional<ModulePort::Range> range{};
    /// BLIF's `.clock`, which is a terminal but no pin.
    bool is_clock = false;
    /// What an input is when nothing is connected to it.
    std::optional<Signal> when_open{};
    /// What the design puts out on a bidirectional port.
    Run driven{};

    std::string pin_name(std::size_t bit) const {
      return range ? concat(name, '[', range->index(bit), ']') : concat(name);
    }
  };
  struct Connection {
    /// Empty if it is connected by position.
    std::string_view port{};
    Run bits{};
    /// For a number without a width, which fits any port: its higher bits.
    std::optional<Signal> fill{};
  };
  struct Parameter {
    /// Empty if it is given by position, as a primitive's delay is.
    std::string_view name{};
    /// A '0', '1' or 'x' for each bit, the lowest first. Empty if it is no number.
    std::string bits{};
    /// A string, with its quotes, or a real number.
    std::string_view text{};
    /// Its higher bits may not be 0.
    bool extends = false;
    /// It is written as an attribute, which means something only to a cell.
    bool is_attribute = false;
  };
  struct Instance {
    std::string_view type{};
    std::string_view name{};
    std::size_t line = 0;
    std::vector<Connection> connections{};
    std::vector<Parameter> parameters{};
    /// Set for an array of instances.
    std::optional<ModulePort::Range> range{};
    /// The module that was made of the type for its parameters, if one was.
    std::string_view variant{};

    std::string_view module() const { return variant.empty() ? type : variant; }
  };
  /// A net that is 1 when the flop that drives it starts; negated for 0.
  struct InitialValue {
    Signal net{};
    std::size_t line = 0;
  };

  explicit Netlist(Place start = {}) : place(start) {}

  Node size() const { return static_cast<Node>(labels_.size()); }
  /// Adds a net without a name.
  Signal add_net();
  /// Adds a net, or the nets of a bus from right to left, and returns the first.
  Signal add_net(std::string_view net_name);
  Signal add_bus(std::string_view bus_name, ModulePort::Range range);
  /// The one net of this name, for formats without declarations.
  Signal net(std::string_view net_name);
  std::optional<Signal> find(std::string_view net_name) const;
  bool is_named(Node node) const { return labels_[node].name != 0; }
  /// With the path of its instance, as in `u1.u2.a[3]`.
  std::string name_of(Node node) const;
  std::string path_of(std::uint32_t scope) const;
  /// The same in Verilog, with each name escaped.
  std::string escaped_name_of(Node node) const;
  std::string escaped_path_of(std::uint32_t scope) const;
  /// The cell that drives a net, as a scope. Its path is empty if there is none.
  void set_instance(Node node, std::uint32_t scope) { labels_[node].instance = scope; }
  std::string instance_of(Node node) const { return path_of(labels_[node].instance); }
  void set_name(Node node, std::string_view net_name, std::uint32_t scope);
  /// Opens a level of the path for an instance. Scope 0 is the top.
  std::uint32_t add_scope(std::string_view instance_name, std::uint32_t parent);
  /// Adds a net that is named like one of `module`.
  Signal add_net_like(const Netlist& module, Node node, std::uint32_t scope);
  std::string& keep(std::string text) { return kept_.emplace_back(std::move(text)); }

  Run add_run(std::span<const Signal> run);
  std::span<const Signal> operator[](Run run) const {
    return std::span(signals_).subspan(run.first, run.count);
  }
  std::size_t connections() const { return signals_.size(); }

  /// Gates and ports take their line from `place`.
  void add_gate(Signal output, Operation operation, std::span<const Signal> fanins,
                const std::string* data = nullptr);
  void assign(Signal output, Signal value, bool is_wire = true);
  /// The last, where there are several.
  std::vector<std::uint32_t> gate_of_each_net() const;
  void add_port(std::string_view port_name, Direction direction, Signal bit);
  /// `kind` is one of and, nand, or, nor, xor, xnor, buf and not; false if it is none.
  bool add_named_gate(std::string_view kind, Signal output, std::vector<Signal> fanins);

  /// These drive a new net, unless constants settle the result.
  Signal all_of(std::vector<Signal> fanins);
  Signal both(Signal a, Signal b) { return all_of({a, b}); }
  Signal either(Signal a, Signal b) { return !both(!a, !b); }
  Signal differ(Signal a, Signal b);
  Signal choose(Signal condition, Signal then, Signal otherwise);

  /// Where the reader is.
  Place place;
  std::string_view name;
  std::size_t line = 0;
  std::vector<Port> ports;
  std::vector<Gate> gates;
  std::vector<Flop> flops;
  /// Their pins are flops.
  std::vector<Circuit::Box> boxes;
  /// Their signals are nets.
  std::vector<Chip::Handle> handles;
  std::vector<Instance> instances;
  std::vector<InitialValue> initially_true;
  /// Drives nets named like the outputs with 1 where those are open.
  std::unique_ptr<Netlist> dont_cares;
  /// It only declares its ports.
  bool black_box = false;
  /// Its file marks it as a black box.
  bool closed = false;
  /// Some driver is weaker or stronger than others.
  bool has_strengths = false;
  /// It is Verilog's `primitive`.
  bool is_udp = false;
  /// Its file says which pins make up a port.
  bool declares_ports = false;
  /// Why it cannot be used.
  std::optional<InputError> refusal;

 private:
  struct Name {
    std::string_view text{};
    std::uint32_t scope = 0;
    bool is_bus = false;
  };
  struct Label {
    /// Its place in `names_`; 0 for none.
    std::uint32_t name = 0;
    std::int32_t index = 0;
    std::uint32_t instance = 0;
  };

  std::vector<Label> labels_ = std::vector<Label>(first_net);
  /// Of nets and of scopes.
  std::vector<Name> names_ = {Name{}};
  std::vector<Signal> signals_;
  std::unordered_map<std::string_view, Signal> net_named_;
  std::deque<std::string> kept_;
};

[[noreturn]] void fail_too_large(const Place& place);

}  // namespace boolmatch::formats
