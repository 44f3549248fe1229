// A comparison in words, for people.
#include <fmt/format.h>

#include "compare/pin_groups.hpp"
#include "report/parts.hpp"

namespace boolmatch::reports {
namespace {

class MatchText {
 public:
  MatchText(const Comparison& result, OptionSpelling spelling)
      : result_(result),
        spelling_(spelling),
        f_(pin_names(result.f)),
        g_(pin_names(result.g)),
        f_pins_(pin_groups(result.f)),
        g_pins_(pin_groups(result.g)) {}

  std::string text() {
    line(result_.is_partial() ? "partial" : records::name_of(result_.verdict));
    if (result_.is_partial()) add_tally();
    if (result_.verdict == Verdict::equivalent) add_namesakes(result_.wiring.value());
    if (result_.wiring) {
      add_wiring(*result_.wiring);
      add_leftovers();
      add_ambiguity();
      if (result_.fewest_unproved)
        line("this wiring is proved, but another may need fewer inverters");
    } else if (result_.verdict == Verdict::different) {
      add_difference();
    } else if (result_.stage == "loops") {
      line("the cuts in the loops do not pair, but other cuts might");
    } else if (result_.stage == "initial values") {
      line("the wiring that was found pairs flops that start apart, but another might not");
    } else {
      line("a limit was reached in stage '", result_.stage, '\'');
      if (result_.candidate) {
        line("the best candidate passed simulation, but is NOT proved:");
        add_wiring(*result_.candidate);
      }
    }
    return std::move(text_);
  }

 private:
  template <class... Parts>
  void line(const Parts&... parts) {
    append(text_, parts..., '\n');
  }
  void section(std::string_view heading, std::span<const std::string> lines) {
    if (!lines.empty()) line(heading, ":\n  ", join(lines, "\n  "));
  }

  void add_tally() {
    const std::size_t open = std::ranges::count_if(result_.wiring->out, &Connection::is_open);
    line(g_.outputs.size() - open, " of ", counted(g_.outputs.size(), "output"),
         " of G matched, each with proof; ",
         result_.optimal                         ? "no wiring matches more"
         : result_.verdict == Verdict::different ? "another wiring may match more, but none all"
                                                 : "another wiring may match more, or even all");
  }

  /// A netlist whose reset is inverted is equivalent too, and this is what gives it away.
  void add_namesakes(const Wiring& wiring) {
    std::vector<std::string> moved;
    std::vector<std::string> inverted;
    const auto note = [&](const std::string& name, Connection driver, unsigned namesake) {
      if (driver == Connection::to(namesake)) return;
      (driver == Connection::to(namesake, true) ? inverted : moved).push_back(name);
    };
    for (const auto [i, j] : namesakes(f_pins_.inputs, g_pins_.inputs)) {
      note(f_.inputs[i], wiring.in[i], j);
    }
    for (const auto [k, j] : namesakes(f_pins_.outputs, g_pins_.outputs)) {
      note(g_.outputs[j], wiring.out[j], k);
    }
    std::vector<std::string> parts;
    if (!inverted.empty()) parts.push_back(brief_list_of(inverted) + " inverted");
    if (!moved.empty()) parts.push_back(brief_list_of(moved) + " moved");
    if (!parts.empty()) line("pins of the same name were moved or inverted: ", join(parts, "; "));
  }

  void add_wiring(const Wiring& wiring) {
    NamedWiring named = named_wiring(wiring, f_, g_);
    for (const std::size_t input : result_.free_inputs) {
      if (input < named.inputs.size()) named.inputs[input] += " (free)";
    }
    if (const auto clock = unwired_clock(result_.f, result_.g, wiring)) {
      named.inputs[*clock] = f_.inputs[*clock] + " <- the clock, which G has no pin for";
    }
    const std::size_t inputs = f_.inputs.size() - result_.f.latches();
    const auto ports = std::span(wiring.out).first(g_.outputs.size() - result_.g.latches());
    section("inputs of F, from those of G", std::span(named.inputs).first(inputs));
    section("outputs of G, from those of F",
            std::span(named.outputs)
                .first(ports.size() - std::ranges::count_if(ports, &Connection::is_open)));
    section("flops of F, from those of G", std::span(named.inputs).subspan(inputs));
  }

  std::string output_name(const Operand& side, const PinNames& names, std::size_t output) const {
    return concat(output + side.latches() >= names.outputs.size() ? "the next state of " : "",
                  names.outputs[output]);
  }

  /// Only the inputs that reach the output.
  static std::string assignment(const Operand& side, const PinNames& names, std::size_t output,
                                const std::vector<bool>& values) {
    std::vector<bool> shown(values.size(), true);
    if (!side.fits_tables()) {
      const Circuit& circuit = side.circuit();
      const std::vector<bool> cone = circuit.cone(std::span(&circuit.sinks()[output], 1));
      const std::vector<Signal> sources = circuit.sources();
      for (std::size_t i = 0; i < sources.size() && i < shown.size(); ++i)
        shown[i] = cone[sources[i].node()];
    }
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < names.inputs.size() && i < values.size(); ++i) {
      if (shown[i]) parts.push_back(concat(names.inputs[i], values[i] ? "=1" : "=0"));
    }
    return parts.empty() ? "any input" : join(parts, " ");
  }

  std::vector<bool> as_f_sees(const std::vector<Connection>& in,
                              const std::vector<bool>& values) const {
    std::vector<bool> seen;
    seen.reserve(in.size());
    for (const Connection c : in)
      seen.push_back((c.is_pin() && c.pin < values.size() && values[c.pin]) != c.negated);
    return seen;
  }

  void add_leftovers() {
    if (!result_.is_partial()) return;
    line("outputs of G that are left over:");
    for (const Leftover& left : result_.leftovers) {
      const std::string name = output_name(result_.g, g_, left.output);
      if (!left.nearest.is_pin()) {
        line("  ", name, ": F has no output to spare");
        continue;
      }
      const std::string how_often = left.rate > 0
                                        ? fmt::format("on about {:.3g}% of inputs", 100 * left.rate)
                                        : "on no random input that was tried";
      line("  ", name, ": nearest is ", left.nearest.negated ? "the complement of " : "",
           output_name(result_.f, f_, left.nearest.pin), " of F; they differ ", how_often,
           left.rate > 0        ? (left.input.empty() ? "" : ", such as")
           : left.input.empty() ? ", and are not proved equal"
                                : ", but on");
      if (left.input.empty()) continue;
      line("    F: ",
           assignment(result_.f, f_, left.nearest.pin, as_f_sees(result_.wiring->in, left.input)));
      line("    G: ", assignment(result_.g, g_, left.output, left.input));
    }
  }

  void add_ambiguity() {
    if (!result_.one_of_many) return;
    line("this wiring is one of many");
    const auto add = [&](std::string_view heading, const auto& sets,
                         const std::vector<std::string>& names) {
      std::vector<std::string> lines;
      for (const std::vector<std::size_t>& pins : sets) {
        std::vector<std::string> members;
        for (const std::size_t pin : pins) {
          if (pin < names.size()) members.push_back(names[pin]);
        }
        if (members.size() > 1) lines.push_back(list_of(members));
      }
      section(heading, lines);
    };
    add("interchangeable inputs of F", result_.interchangeable_inputs, f_.inputs);
    add("interchangeable outputs of F", result_.interchangeable_outputs, f_.outputs);
  }

  void add_difference() {
    const Reason& reason = result_.reason.value();
    line(reason.text);
    if (reason.output && !reason.input.empty()) {
      line("  failing input of G: ", assignment(result_.g, g_, *reason.output, reason.input));
    }
    if (result_.f.was_filled() || result_.g.was_filled()) {
      line("this holds for that filling of the don't-cares only; ", spelling_("dont_cares"),
           " free tries all");
    }
    if (has_own_names(f_) || has_own_names(g_)) {
      add_pins('F', f_pins_);
      add_pins('G', g_pins_);
    }
    const bool open =
        result_.engine == Engine::tables && (result_.f.design().care || result_.g.design().care);
    if (!result_.options.partial && !open && std::max(f_.outputs.size(), g_.outputs.size()) > 1) {
      line(spelling_("partial"), " finds the outputs that do match");
    }
  }

  void add_pins(char side, const PinGroups& pins) {
    const std::size_t flops = pins.flops.names.size();
    line(side, " was read with inputs ", brief_list_of(pins.inputs.names), "; outputs ",
         brief_list_of(pins.outputs.names), flops == 0 ? "" : "; " + counted(flops, "flop"));
  }

  const Comparison& result_;
  OptionSpelling spelling_;
  const PinNames f_;
  const PinNames g_;
  const PinGroups f_pins_;
  const PinGroups g_pins_;
  std::string text_;
};

}  // namespace

std::string text_of(const Comparison& comparison, OptionSpelling spelling) {
  return MatchText(comparison, spelling).text();
}

}  // namespace boolmatch::reports
