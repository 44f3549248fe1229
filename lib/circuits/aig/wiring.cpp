#include "boolmatch/wiring.hpp"

#include <algorithm>
#include <ostream>

#include "base/core/contract.hpp"

namespace boolmatch {

Wiring::Wiring(const Transform& transform) {
  for (const Wire wire : transform.in()) in.push_back(Connection::to(wire.pin, wire.negated));
  for (const Wire wire : transform.out()) out.push_back(Connection::to(wire.pin, wire.negated));
}

std::size_t Wiring::inverters() const {
  const auto inverts = [](Connection c) { return c.is_pin() && c.negated; };
  return std::ranges::count_if(in, inverts) + std::ranges::count_if(out, inverts);
}

bool Wiring::complete() const { return std::ranges::none_of(out, &Connection::is_open); }

Function Wiring::apply(const Function& f, unsigned inputs) const {
  return apply(Circuit(f), inputs).function();
}

Circuit Wiring::apply(const Circuit& f, std::size_t inputs) const {
  const std::size_t sources = f.inputs().size() + f.latches().size();
  require(in.size() >= sources, "Wiring::apply", "a connection for each input of f");
  Circuit result;
  while (result.inputs().size() < inputs) result.add_input();
  std::vector<Signal> drivers;
  drivers.reserve(sources);
  for (const Connection c : std::span(in).first(sources)) {
    require(!c.is_open(), "Wiring::apply", "every input connected");
    const Signal plain = c.is_pin() && c.pin < inputs ? result.inputs()[c.pin].signal : Signal();
    drivers.push_back(plain.negated_if(c.negated));
  }
  const std::vector<Signal> sinks = result.add_instance(f, drivers);
  for (const Connection c : out) {
    require(!c.is_pin() || c.pin < sinks.size(), "Wiring::apply", "outputs that f has");
    result.add_output((c.is_pin() ? sinks[c.pin] : Signal()).negated_if(c.negated));
  }
  return result;
}

std::ostream& operator<<(std::ostream& stream, const Wiring& wiring) {
  const char* before = "";
  const auto print = [&](const std::vector<Connection>& list, char driven, char driver) {
    for (std::size_t at = 0; at < list.size(); ++at, before = ", ") {
      const Connection c = list[at];
      stream << before << driven << at << " <- ";
      if (c.is_pin()) {
        stream << (c.negated ? "!" : "") << driver << c.pin;
      } else {
        stream << (c.is_open() ? "open" : c.negated ? "1" : "0");
      }
    }
  };
  print(wiring.in, 'y', 'x');
  print(wiring.out, 'g', 'f');
  return stream;
}

}  // namespace boolmatch
