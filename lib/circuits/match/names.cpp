#include "circuits/match/names.hpp"

#include <unordered_map>

namespace boolmatch::wide {
namespace {

std::vector<Connection> by_name(const std::vector<std::string>& wanted,
                                const std::vector<std::string>& offered) {
  std::unordered_map<std::string_view, Connection> pins;
  for (std::size_t at = 0; at < offered.size(); ++at) {
    const auto [place, fresh] = pins.emplace(offered[at], Connection::to(at));
    if (!fresh) place->second = Connection::open();
  }
  std::vector<Connection> result;
  for (const std::string& name : wanted) {
    const auto place = pins.find(name);
    result.push_back(place == pins.end() ? Connection::open()
                                         : std::exchange(place->second, Connection::open()));
  }
  return result;
}

}  // namespace

Wiring namesakes(const Problem& problem) {
  const Circuit& f = *problem.circuits[side_f];
  const Circuit& g = *problem.circuits[side_g];
  Wiring wiring;
  wiring.in = by_name(f.source_names(), g.source_names());
  wiring.in.resize(problem.inputs());
  wiring.out = by_name(g.sink_names(), f.sink_names());
  return wiring;
}

}  // namespace boolmatch::wide
