// Every wiring of a small function, tried point by point: the oracle for ties and don't-cares.
#pragma once

#include <algorithm>
#include <functional>

#include "boolmatch/dont_cares.hpp"
#include "boolmatch/wiring.hpp"

namespace boolmatch::fuzz {

/// Whether no point is 0 on one side and 1 on the other. Inputs that pad g take both values.
inline bool wires(const Wiring& wiring, const IncompleteFunction& f, const IncompleteFunction& g) {
  const std::size_t g_points = g.value[0].size();
  for (std::size_t x = 0; x < std::max(g_points, std::size_t{1} << wiring.in.size()); ++x) {
    std::size_t y = 0;
    for (unsigned i = 0; i < f.value.inputs(); ++i) {
      const Connection c = wiring.in[i];
      y |= std::size_t{(c.is_pin() && (x >> c.pin & 1) != 0) != c.negated} << i;
    }
    for (unsigned j = 0; j < g.value.outputs(); ++j) {
      const Connection c = wiring.out[j];
      const bool counts =
          (!f.care || (*f.care)[c.pin][y]) && (!g.care || (*g.care)[j][x % g_points]);
      if (counts && (f.value[c.pin][y] != c.negated) != g.value[j][x % g_points]) return false;
    }
  }
  return true;
}

/// Visits each wiring that `wires`. Without ties, f and g need one shape.
inline void walk_wirings(const IncompleteFunction& f, const IncompleteFunction& g,
                         Equivalence equivalence, bool tie,
                         const std::function<void(const Wiring&)>& visit) {
  Wiring wiring;
  const std::function<void()> extend = [&] {
    const bool input = wiring.in.size() < f.value.inputs();
    if (!input && wiring.out.size() == g.value.outputs()) {
      if (wires(wiring, f, g)) visit(wiring);
      return;
    }
    std::vector<Connection>& list = input ? wiring.in : wiring.out;
    const auto with = [&](Connection connection) {
      list.push_back(connection);
      extend();
      list.pop_back();
    };
    for (unsigned pin = 0; pin < (input ? g.value.inputs() : f.value.outputs()); ++pin) {
      if (!tie && std::ranges::count(list, pin, &Connection::pin) != 0) continue;
      with(Connection::to(pin));
      if (input ? equivalence != Equivalence::p : equivalence == Equivalence::npn)
        with(Connection::to(pin, true));
    }
    for (const bool value : {false, true}) {
      if (input && tie) with(Connection::constant(value));
    }
  };
  extend();
}

}  // namespace boolmatch::fuzz
