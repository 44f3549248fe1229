#include "formats/rtl/process.hpp"

#include <algorithm>
#include <set>

#include "formats/rtl/operators.hpp"

namespace boolmatch::formats::rtl {
namespace {

/// Each `else if` is a level.
constexpr unsigned max_case_depth = 2000;
/// Yosys assigns a temporary only in the cases that read it, so elsewhere any value does.
constexpr Signal unset = any_value;

class ProcessReader {
 public:
  ProcessReader(Statements& text, Netlist& netlist) : text_(text), netlist_(netlist) {}

  /// What the case assigns.
  Values read_case(unsigned depth) {
    if (depth > max_case_depth) {
      netlist_.place.fail("choices nest deeper than the limit of ", max_case_depth);
    }
    Values before;
    const auto set = [&](const Values& values) {
      for (const auto& [net, value] : values) {
        before.try_emplace(net, std::exchange(current(net), value));
      }
    };
    while (text_.accept("assign")) {
      // A write's address and data are x where it is not enabled, which would only blur real ones.
      const bool is_write =
          text_.rest().substr(0, text_.rest().find(' ')).find("$memwr$") != std::string_view::npos;
      Values values = read_pairs();
      for (auto& [net, value] : values) {
        if (is_write && value == Netlist::undefined) value = unset;
      }
      set(values);
    }
    while (text_.accept("switch")) set(read_switch(depth));
    for (auto& [net, value] : before) std::swap(current(net), value);
    return before;
  }

  Values read_pairs() {
    const Bits nets = text_.signal();
    const Bits values = text_.signal();
    if (nets.size() != values.size()) text_.fail();
    Values pairs;
    for (std::size_t at = 0; at < nets.size(); ++at) {
      if (nets[at].node() >= Netlist::first_net) pairs[nets[at]] = values[at];
    }
    return pairs;
  }

 private:
  Signal& current(Signal net) { return current_.try_emplace(net.node(), unset).first->second; }

  Values read_switch(unsigned depth) {
    const Bits subject = text_.signal();
    std::vector<std::pair<Signal, Values>> cases;
    std::set<Bits> numbers;
    bool are_exclusive = true;
    while (text_.accept("case")) {
      Signal taken = Signal::constant(text_.rest().empty());
      for (; !text_.rest().empty(); text_.word()) {
        const Bits pattern = text_.signal();
        // A simulator never takes such an item, and Yosys has dropped those that it would hide.
        if (has_open_bit(pattern)) {
          netlist_.place.fail(
              "an item of a 'case' has an x or z that is no wildcard: use 'casez' and '?'");
        }
        are_exclusive = are_exclusive && std::ranges::none_of(pattern, &Signal::node) &&
                        numbers.insert(pattern).second;
        taken = netlist_.either(taken, matches(netlist_, subject, pattern));
      }
      cases.emplace_back(taken, read_case(depth + 1));
    }
    text_.expect("end");
    return merged(std::move(cases), are_exclusive);
  }

  // The first case that is taken counts. Where they exclude each other, one that does as the
  // default does needs no gate.
  Values merged(std::vector<std::pair<Signal, Values>> cases, bool are_exclusive) {
    Values fallback;
    const auto last = std::ranges::find(cases, !Signal(), &std::pair<Signal, Values>::first);
    if (last != cases.end()) fallback = std::move(last->second);
    cases.erase(last, cases.end());
    Values result = fallback;
    for (auto one = cases.rbegin(); one != cases.rend(); ++one) {
      auto& [taken, values] = *one;
      for (const auto& later : are_exclusive ? fallback : result) {
        values.try_emplace(later.first, current(later.first));
      }
      for (const auto& [net, value] : values) {
        const Signal usual = fallback.contains(net) ? fallback.at(net) : current(net);
        Signal& rest = result.try_emplace(net, usual).first->second;
        if (value == unset || (are_exclusive && value == usual)) continue;
        rest = rest == unset ? value : netlist_.choose(taken, value, rest);
      }
    }
    return result;
  }

  Statements& text_;
  Netlist& netlist_;
  std::unordered_map<Node, Signal> current_;
};

}  // namespace

void read_process(Statements& text, Netlist& netlist, std::map<std::string_view, Memory>& memories,
                  Blocks& blocks) {
  const std::size_t line = netlist.place.line;
  ProcessReader reader(text, netlist);
  for (const auto& [net, value] : reader.read_case(0)) {
    netlist.assign(net, value == unset ? Netlist::undefined : value);
  }
  ClockedBlock clocked{.line = line};
  while (text.accept("sync")) {
    const std::string_view event = text.word();
    const bool is_edge = event == "posedge" || event == "negedge";
    const bool is_level = event == "high" || event == "low";
    if ((is_edge && clocked.clock) || (!is_edge && !is_level && !is_one_of(event, "always init"))) {
      netlist.place.fail("an 'always' needs one clock edge, and further ones must be plain resets");
    }
    const Signal active = is_edge || is_level
                              ? text.signal().at(0).negated_if(is_one_of(event, "negedge low"))
                              : Signal();
    Values values;
    while (text.accept("update")) {
      for (const auto& [net, value] : reader.read_pairs()) values[net] = value;
    }
    while (text.accept("memwr")) {
      const auto memory = memories.find(text.word());
      if (memory == memories.end()) text.fail();
      if (!is_edge) netlist.place.fail("an array that is written without a clock is not read");
      memory->second.writes.push_back({text.signal(), text.signal(), text.signal(), active, line});
    }
    if (is_edge) {
      clocked.clock = active;
      clocked.values = std::move(values);
    } else if (is_level) {
      clocked.resets.emplace_back(active, std::move(values));
    } else {
      if (event == "init" && !values.empty()) text.fail();
      for (const auto& [net, value] : values) blocks.updates.push_back({net, value, line});
    }
  }
  text.expect("end");
  if (!clocked.clock && !clocked.resets.empty()) text.fail();
  if (clocked.clock) blocks.clocked.push_back(std::move(clocked));
}

void ClockedBlock::add_flops(Netlist& netlist, const Cones& cones) const {
  netlist.place.line = line;
  for (const auto& [net, next] : values) {
    Netlist::Flop flop{.output = net, .next = next, .clock = clock, .line = line};
    for (auto reset = resets.rbegin(); reset != resets.rend(); ++reset) {
      const auto& [active, forced] = *reset;
      const Signal value = forced.at(net);
      if (cones.source_of(value) == net) {
        flop.next = netlist.choose(active, net, flop.next);
        flop.force = netlist.both(!active, flop.force);
      } else {
        flop.forced = flop.force == Signal() ? value : netlist.choose(active, value, flop.forced);
        flop.force = netlist.either(active, flop.force);
      }
    }
    netlist.flops.push_back(flop);
  }
}

}  // namespace boolmatch::formats::rtl
