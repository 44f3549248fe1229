// The ISCAS benchmarks' format, with the LUTs and constants that ABC adds to it.
#include <algorithm>

#include "formats/netlists/netlist_builder.hpp"
#include "formats/readers.hpp"
#include "formats/text/constants.hpp"

namespace boolmatch::formats {
namespace {

class BenchReader {
 public:
  explicit BenchReader(const Input& input) : input_(input), lines_(input.text, input.file) {}

  ParsedCircuit read() {
    while (const auto line = lines_.next()) {
      input_.deadline.tick();
      netlist_.place = lines_.place();
      if (const std::string_view text = without_comment(*line); !text.empty()) read_line(text);
    }
    netlist_.place = lines_.place();
    for (const auto& [name, value] : {std::pair{"gnd", false}, std::pair{"vdd", true}}) {
      const std::optional<Signal> net = netlist_.find(name);
      if (net && std::ranges::count(defined_constants_, name) == 0) {
        netlist_.assign(*net, Signal::constant(value));
      }
    }
    return build_circuit(std::move(netlist_), input_.deadline);
  }

 private:
  const Place& place() const { return lines_.place(); }

  Signal driven(std::string_view name) {
    if (name == "gnd" || name == "vdd") defined_constants_.push_back(name);
    return netlist_.net(name);
  }

  /// Takes `(a, b)` from the end of `text`.
  std::vector<std::string_view> take_arguments(std::string_view& text) const {
    const std::size_t open = text.find('(');
    if (open == std::string_view::npos) return {};
    if (!text.ends_with(')')) place().fail("the line does not end with ')'");
    std::string_view list = trimmed(text.substr(open + 1, text.size() - open - 2));
    text = trimmed(text.substr(0, open));
    std::vector<std::string_view> names;
    for (bool more = !list.empty(); more;) {
      const std::size_t comma = list.find(',');
      names.push_back(name_in(list.substr(0, comma)));
      more = comma != std::string_view::npos;
      if (more) list.remove_prefix(comma + 1);
    }
    return names;
  }

  std::string_view name_in(std::string_view text) const {
    text = trimmed(text);
    if (text.empty() || std::ranges::any_of(text, is_space)) {
      place().fail("expected one name, found ", quoted(text));
    }
    return text;
  }

  void read_line(std::string_view line) {
    const std::size_t sign = line.find('=');
    std::string_view head = sign == std::string_view::npos ? line : trimmed(line.substr(sign + 1));
    const std::vector<std::string_view> names = take_arguments(head);
    const std::string kind = lower_case(head);
    if (sign != std::string_view::npos) {
      read_gate(kind, driven(name_in(line.substr(0, sign))), names);
    } else if (kind == "input" && names.size() == 1) {
      netlist_.add_port(names[0], Netlist::Direction::input, driven(names[0]));
    } else if (kind == "output" && names.size() == 1) {
      netlist_.add_port(names[0], Netlist::Direction::output, netlist_.net(names[0]));
    } else {
      place().fail("expected INPUT(a), OUTPUT(y) or y = GATE(a, b), found ", quoted(line));
    }
  }

  void read_gate(std::string kind, Signal output, std::span<const std::string_view> names) {
    std::vector<Signal> fanins;
    for (const std::string_view name : names) fanins.push_back(netlist_.net(name));
    const auto require_fanins = [&](std::size_t count) {
      if (names.size() == count) return;
      place().fail(quoted(kind), " takes ", counted(count, "input"), ", not ", names.size());
    };
    if (kind == "buff") kind = "buf";
    if (kind == "nxor") kind = "xnor";
    if (kind == "buf" || kind == "not") require_fanins(1);
    if (!fanins.empty() && netlist_.add_named_gate(kind, output, fanins)) return;
    if (kind == "gnd" || kind == "vdd") {
      require_fanins(0);
      netlist_.assign(output, Signal::constant(kind == "vdd"));
    } else if (kind == "mux") {
      require_fanins(3);
      netlist_.assign(output, netlist_.choose(fanins[0], fanins[1], fanins[2]));
    } else if (is_one_of(kind, "dff dff0 dff1 dffrse")) {
      require_fanins(kind == "dffrse" ? 5 : 1);
      if (std::ranges::any_of(names.subspan(1), [](auto name) { return name != "gnd"; })) {
        place().fail("a DFFRSE is read only with gnd on its other four inputs, as ABC writes it");
      }
      netlist_.flops.push_back(
          {.output = output,
           .next = fanins[0],
           .initial = kind == "dff1" ? Circuit::Initial::one : Circuit::Initial::zero,
           .line = place().line});
    } else if (kind.starts_with("lut")) {
      add_lut(trimmed(std::string_view(kind).substr(3)), output, fanins);
    } else {
      place().fail(fanins.empty() ? "no inputs follow " : "unknown gate ", quoted(kind));
    }
  }

  void add_lut(std::string_view table, Signal output, std::span<const Signal> fanins) {
    if (fanins.size() > max_lut_inputs) {
      place().fail("the LUT has more than the limit of ", max_lut_inputs, " inputs");
    }
    std::string points = table.starts_with("0x") ? bits_of_digits(table.substr(2), 16) : "";
    const std::size_t size = std::size_t{1} << fanins.size();
    if (points.empty() || points.find_first_not_of("01") != std::string::npos) {
      place().fail("a LUT needs its table in hex, as in LUT 0x8 (a, b)");
    }
    // A table of under 2 inputs may be repeated to fill its digit.
    if (points.find('1', std::max<std::size_t>(size, 4)) != std::string::npos) {
      place().fail("the table does not fit ", counted(fanins.size(), "input"));
    }
    points.resize(size, '0');
    netlist_.add_gate(output, Netlist::Operation::table, fanins, &netlist_.keep(std::move(points)));
  }

  const Input& input_;
  Lines lines_;
  Netlist netlist_;
  /// ABC uses the names gnd and vdd without defining them.
  std::vector<std::string_view> defined_constants_;
};

}  // namespace

ParsedCircuit read_bench(const Input& input) { return BenchReader(input).read(); }

}  // namespace boolmatch::formats
