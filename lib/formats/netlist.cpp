#include "formats/netlist.hpp"

#include "formats/scan.hpp"

namespace boolmatch::formats {

Netlist::Net Netlist::net(std::string_view name) {
  const auto [found, added] = nets_.emplace(name, entries_.size());
  if (added) entries_.push_back({.name = found->first});
  return found->second;
}

void Netlist::drive(Net net, Signal signal, std::size_t line) {
  drive(net, line);
  entries_[net].signal = signal;
}

Netlist::Cover& Netlist::drive(Net net, std::size_t line) {
  Entry& entry = entries_[net];
  if (is_driven(net)) {
    Place{circuit_.file, line}.fail("signal ", quoted(entry.name), " is already driven at line ",
                                    entry.line);
  }
  entry.line = line;
  return entry.cover;
}

Signal Netlist::build(Net net, std::size_t line) {
  // Circuits can be deeper than the call stack, so the path is kept here.
  struct Step {
    Net net;
    std::size_t fanins_done;
  };
  std::vector<Step> path;
  const auto enter = [&](Net next, std::size_t used_at) {
    Entry& entry = entries_[next];
    if (entry.signal) return;
    const Place place{circuit_.file, used_at};
    if (!is_driven(next)) place.fail("signal ", quoted(entry.name), " is undriven");
    if (entry.entered) place.fail("a combinational loop through signal ", quoted(entry.name));
    entry.entered = true;
    path.push_back({next, 0});
  };
  enter(net, line);
  while (!path.empty()) {
    Entry& entry = entries_[path.back().net];
    if (path.back().fanins_done < entry.cover.fanins.size()) {
      enter(entry.cover.fanins[path.back().fanins_done++], entry.line);
    } else {
      entry.signal = build_cover(entry);
      circuit_.nets.push_back({entry.name, *entry.signal});
      path.pop_back();
    }
  }
  return *entries_[net].signal;
}

void Netlist::build_rest() {
  for (Net net = 0; net < entries_.size(); ++net) {
    if (is_driven(net)) build(net, entries_[net].line);
  }
}

Signal Netlist::build_cover(const Entry& entry) {
  const Cover& cover = entry.cover;
  Circuit& graph = circuit_.graph;
  circuit_.labels.emplace_back(graph.size(), entry.name);
  std::vector<Signal> misses;
  for (std::size_t row = 0; row < cover.rows; ++row) {
    std::vector<Signal> literals;
    for (std::size_t i = 0; i < cover.fanins.size(); ++i) {
      const char value = cover.cubes[row * cover.fanins.size() + i];
      if (value != '-')
        literals.push_back(entries_[cover.fanins[i]].signal->negated_if(value == '0'));
    }
    misses.push_back(!graph.all_of(std::move(literals)));
  }
  return graph.all_of(std::move(misses)).negated_if(!cover.off_set);
}

}  // namespace boolmatch::formats
