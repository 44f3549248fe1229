#include "tables/dontcare/problem.hpp"

#include <algorithm>

#include "base/kernels/kernels.hpp"

namespace boolmatch::dontcare {
namespace {

template <class Test>
bool all_tables(const Specification& specification, const Test& test) {
  return std::ranges::all_of(specification.outputs,
                             [&](const Known& known) { return test(known[0]) && test(known[1]); });
}

void find_twins(Specification& s, InputSet locked, Equivalence equivalence) {
  const auto swaps = [&](unsigned i, unsigned j, bool negated) {
    return all_tables(s, [&](const TruthTable& table) {
      return kernels().keeps_swap(table.words().data(), s.inputs, i, j, negated);
    });
  };
  for (unsigned j = 0; j < s.inputs; ++j) {
    s.previous_twin[j] = static_cast<std::uint8_t>(j);
    if (contains(locked, j)) continue;
    if (all_tables(s, [&](const TruthTable& table) { return !table.depends_on(j); }) &&
        equivalence != Equivalence::p) {
      s.unused |= input_bit(j);
    }
    for (unsigned i = j; i-- > 0;) {
      if (contains(locked, i)) continue;
      const bool plain = swaps(i, j, false);
      if (!plain && (equivalence == Equivalence::p || !swaps(i, j, true))) continue;
      s.previous_twin[j] = static_cast<std::uint8_t>(i);
      if (contains(s.twin_phases, i) == plain) s.twin_phases |= input_bit(j);
      break;
    }
  }
}

/// Whether the locks let the two pins meet.
bool allowed(const std::vector<Lock>& locks, unsigned f_pin, unsigned g_pin, bool negated) {
  return std::ranges::all_of(locks, [&](const Lock& lock) {
    return lock.f_pin == f_pin ? lock.g_pin == g_pin && !negated : lock.g_pin != g_pin;
  });
}

OutputPairs pairs_by_counts(const Specification& f, const Specification& g,
                            const MatchOptions& options, const Deadline& deadline) {
  std::vector<std::array<std::size_t, 2>> theirs;
  theirs.reserve(g.outputs.size());
  for (const Known& known : g.outputs)
    theirs.push_back({known[0].count_ones(), known[1].count_ones()});
  const std::size_t size = std::size_t{1} << f.inputs;
  OutputPairs pairs(f.outputs.size());
  for (unsigned a = 0; a < pairs.outputs(); ++a) {
    deadline.check();
    const std::array ours = {f.outputs[a][0].count_ones(), f.outputs[a][1].count_ones()};
    for (unsigned b = 0; b < pairs.outputs(); ++b) {
      for (const bool negated : {false, true}) {
        if (negated && options.equivalence != Equivalence::npn) continue;
        if (ours[0] + theirs[b][!negated] <= size && ours[1] + theirs[b][negated] <= size &&
            allowed(options.locked_outputs, a, b, negated)) {
          pairs.add(a, b, negated);
        }
      }
    }
  }
  return pairs;
}

}  // namespace

Specification::Specification(const IncompleteFunction& function, unsigned width, InputSet locked,
                             Equivalence equivalence, const Deadline& deadline)
    : inputs(width) {
  for (unsigned j = 0; j < function.value.outputs(); ++j) {
    const Known known =
        known_points(function.value[j], function.care ? &(*function.care)[j] : nullptr);
    outputs.push_back({known[0].padded(inputs), known[1].padded(inputs)});
    for (unsigned i = 0; i < inputs; ++i) {
      deadline.check();
      input_bounds.push_back(dontcare::input_bounds(outputs.back(), i));
    }
  }
  find_twins(*this, locked, equivalence);
}

Problem Problem::reversed() const {
  Problem other{onto, from, {}, OutputPairs(pairs.outputs())};
  for (const bool negated : {false, true}) {
    for (unsigned i = 0; i < from.inputs; ++i) {
      for (InputSet rest = drivers[negated][i]; rest != 0; rest &= rest - 1) {
        other.drivers[negated][lowest_input(rest)] |= input_bit(i);
      }
    }
  }
  OutputPairs(pairs).narrow([&](unsigned ours, unsigned theirs, bool negated) {
    other.pairs.add(theirs, ours, negated);
    return true;
  });
  return other;
}

std::optional<Problem> pose(const Specification& f, const Specification& g,
                            const MatchOptions& options, const Deadline& deadline) {
  Problem problem{f, g, {}, pairs_by_counts(f, g, options, deadline)};
  std::vector<Wire> owners;
  if (!problem.pairs.pair_off(owners)) return std::nullopt;
  for (unsigned i = 0; i < f.inputs; ++i) {
    for (unsigned j = 0; j < f.inputs; ++j) {
      for (const bool negated : {false, true}) {
        if (negated && options.equivalence == Equivalence::p) continue;
        if (!allowed(options.locked_inputs, i, j, negated)) continue;
        deadline.check();
        OutputPairs pairs = problem.pairs;
        const auto meet = [&](unsigned a, unsigned b, bool output_negated) {
          return f.bounds(a, i).meets(g.bounds(b, j), negated, output_negated);
        };
        if (pairs.narrow(meet) && pairs.pair_off(owners))
          problem.drivers[negated][i] |= input_bit(j);
      }
    }
  }
  OutputPairs inputs(f.inputs);
  for (unsigned i = 0; i < f.inputs; ++i) {
    *inputs.row(i, false) = problem.drivers[0][i] | problem.drivers[1][i];
  }
  if (!inputs.pair_off(owners)) return std::nullopt;
  return problem;
}

}  // namespace boolmatch::dontcare
