// The claims that a transform is not the only one. Pins are compared with the first of their set,
// since those swaps generate all others.
#include <algorithm>
#include <numeric>
#include <set>

#include "further_claims.hpp"
#include "search.hpp"
#include "sweep.hpp"

namespace boolmatch::verifier {
namespace {

using Sets = std::vector<std::vector<int>>;

// Whether the sets hold only pins below `count` that are not `held`, and none twice.
bool are_free_pins(const Sets& sets, std::size_t count, const std::set<int>& held) {
  return std::ranges::all_of(sets, [&](const std::vector<int>& set) {
    const auto is_free = [&](int pin) {
      return pin >= 0 && std::cmp_less(pin, count) && !held.contains(pin);
    };
    return std::ranges::all_of(set, is_free) &&
           std::set(set.begin(), set.end()).size() == set.size();
  });
}

bool names_free_pins(const Record& record, const Problem& problem) {
  const Circuit* f = problem.f_circuit.get();
  std::set<int> inputs;
  std::set<int> outputs;
  for (const auto& [i, j] : problem.locked_inputs) inputs.insert(i);
  for (const auto& [k, j] : problem.locked_outputs) {
    outputs.insert(k);
    if (f != nullptr && f->is_next_state(k)) inputs.insert(static_cast<int>(f->state_of(k)));
  }
  if (problem.clocks) inputs.insert(problem.clocks->f);
  return are_free_pins(record.interchangeable_inputs, problem.f_inputs(), inputs) &&
         are_free_pins(record.interchangeable_outputs,
                       f != nullptr ? f->first_next_state() : problem.f_outputs(), outputs);
}

// f(x) against f(swapped x), with constants for the two inputs: most gates then fold or coincide.
Miter miter_of(const Circuit& f, Swap swap) {
  Miter miter{Aig(f.sources())};
  std::vector<Edge> x(f.sources());
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = input_edge(i);
  const auto cofactor = [&](Edge a, Edge b) {
    x[swap.a] = a;
    x[swap.b] = b;
    const std::vector<Edge> images = miter.gates.add_copy(f.gates, x);
    std::vector<Edge> sinks = f.sinks;
    for (Edge& sink : sinks) sink = image_of(sink, images);
    return sinks;
  };
  const Edge negated = swap.negated ? 1 : 0;
  const std::vector<Edge> before = cofactor(0, 1 ^ negated);
  std::vector<Edge> after = cofactor(1, negated);
  if (f.is_state(swap.a)) {
    // The next states trade places too, so they agree where the swap moves nothing.
    const std::size_t a = f.next_state_of(swap.a);
    const std::size_t b = f.next_state_of(swap.b);
    after[b] = std::exchange(after[a], after[b] ^ negated) ^ negated;
    for (const Edge value : {0U, 1U}) {
      const std::vector<Edge> unmoved = cofactor(value, value ^ negated);
      miter.pairs.push_back({unmoved[a], unmoved[b] ^ negated});
    }
  }
  for (std::size_t k = 0; k < before.size(); ++k) miter.pairs.push_back({before[k], after[k]});
  std::erase_if(miter.pairs, [](const auto& pair) { return pair[0] == pair[1]; });
  return miter;
}

bool keeps_tables(const Problem& problem, Swap swap) {
  Transform wiring{std::vector(problem.inputs, 0), std::vector(problem.inputs, 0), {}, {}};
  std::iota(wiring.in.begin(), wiring.in.end(), 0);
  std::swap(wiring.in[swap.a], wiring.in[swap.b]);
  wiring.in_neg[swap.a] = wiring.in_neg[swap.b] = swap.negated ? 1 : 0;
  for (std::size_t k = 0; k < problem.f.size(); ++k) {
    const Table care = problem.f_care.empty() ? ~Table(problem.inputs) : problem.f_care[k];
    const Table ones = problem.f[k] & care;
    if (ones.wired(wiring) != ones || (!problem.f_care.empty() && care.wired(wiring) != care)) {
      return false;
    }
  }
  return true;
}

bool may_swap(const Circuit& f, Swap swap) {
  if (!f.is_state(swap.a) || !f.is_state(swap.b)) return f.is_state(swap.a) == f.is_state(swap.b);
  return starts_agree(f.start_of(swap.a), f.start_of(swap.b), swap.negated);
}

std::optional<Swap> swap_of_inputs(int a, int b, const Problem& problem, const Deadline& deadline) {
  std::vector<std::pair<Swap, Miter>> to_sweep;
  for (const Swap swap : {Swap{a, b, false}, Swap{a, b, true}}) {
    deadline.poll();
    if (swap.negated && problem.equivalence == Equivalence::p) break;
    if (!problem.has_circuits()) {
      if (keeps_tables(problem, swap)) return swap;
    } else if (may_swap(*problem.f_circuit, swap)) {
      to_sweep.emplace_back(swap, miter_of(*problem.f_circuit, swap));
      if (to_sweep.back().second.pairs.empty()) return swap;
    }
  }
  for (const auto& [swap, miter] : to_sweep) {
    if (!sweep(miter, deadline).pair) return swap;
  }
  return std::nullopt;
}

Objection objection_to_inputs(const Sets& sets, const Problem& problem, const Deadline& deadline,
                              std::vector<Swap>& proved) {
  const Circuit* f = problem.f_circuit.get();
  const std::vector<bool> read = f != nullptr ? f->gates.cone(f->sinks) : std::vector<bool>{};
  const auto is_unread = [&](int i) {
    return f != nullptr && !f->is_state(i) && !read[node_of(input_edge(i))];
  };
  for (const std::vector<int>& set : sets) {
    for (std::size_t n = 1; n < set.size(); ++n) {
      const std::optional<Swap> swap = is_unread(set[0]) && is_unread(set[n])
                                           ? Swap{set[0], set[n], false}
                                           : swap_of_inputs(set[0], set[n], problem, deadline);
      if (!swap) {
        return "inputs " + std::to_string(set[0] - problem.selectors) + " and " +
               std::to_string(set[n] - problem.selectors) + " of f are not interchangeable";
      }
      proved.push_back(*swap);
    }
  }
  return std::nullopt;
}

Objection objection_to_outputs(const Sets& sets, const Problem& problem, const Deadline& deadline,
                               std::vector<Swap>& proved) {
  std::vector<Swap> swaps;
  for (const std::vector<int>& set : sets) {
    for (std::size_t n = 1; n < set.size(); ++n) swaps.push_back({set[0], set[n], false});
  }
  const auto objection = [](Swap swap) {
    return "outputs " + std::to_string(swap.a) + " and " + std::to_string(swap.b) +
           " of f are not interchangeable";
  };
  const bool may_negate = problem.equivalence == Equivalence::npn;
  if (problem.has_circuits()) {
    const Circuit& f = *problem.f_circuit;
    const std::vector<Word> at_zero = f.gates.simulate(std::vector<Word>(f.sources()));
    Miter miter{f.gates};
    for (auto& [a, b, negated] : swaps) {
      negated = may_negate && value_of(f.sinks[a], at_zero) != value_of(f.sinks[b], at_zero);
      miter.pairs.push_back({f.sinks[a], f.sinks[b] ^ (negated ? 1U : 0U)});
    }
    if (const auto pair = sweep(miter, deadline).pair) return objection(swaps[*pair]);
  } else {
    const auto care_of = [&](int k) {
      return problem.f_care.empty() ? ~Table(problem.inputs) : problem.f_care[k];
    };
    for (Swap& swap : swaps) {
      deadline.poll();
      const Table care = care_of(swap.a);
      const Table ones = problem.f[swap.a] & care;
      swap.negated = may_negate && (problem.f[swap.b] & care) != ones;
      if (care_of(swap.b) != care || (problem.f[swap.b].negated_if(swap.negated) & care) != ones) {
        return objection(swap);
      }
    }
  }
  proved = std::move(swaps);
  return std::nullopt;
}

// A pad of f is no pin, and an open output has no polarity.
bool wire_alike(const Transform& a, const Transform& b, const Problem& problem) {
  for (std::size_t i = 0; i < problem.f_inputs(); ++i) {
    if (a.in[i] != b.in[i] || a.in_neg[i] != b.in_neg[i]) return false;
  }
  for (std::size_t j = 0; j < a.out.size(); ++j) {
    if (a.out[j] != b.out[j] || (a.out[j] >= 0 && a.out_neg[j] != b.out_neg[j])) return false;
  }
  return true;
}

bool changes(const Swaps& swaps, const Transform& transform) {
  const auto moves_input = [&](Swap swap) {
    return transform.in[swap.a] != transform.in[swap.b] ||
           (transform.in_neg[swap.a] != transform.in_neg[swap.b]) != swap.negated;
  };
  const std::set<int> used(transform.out.begin(), transform.out.end());
  const auto moves_output = [&](Swap swap) {
    return used.contains(swap.a) || used.contains(swap.b);
  };
  return std::ranges::any_of(swaps.of_inputs, moves_input) ||
         std::ranges::any_of(swaps.of_outputs, moves_output);
}

Objection objection_to_another(const Transform& another, const Transform& transform, Claim claim,
                               const Problem& problem, const Deadline& deadline) {
  if (const auto objection = objection_to(another, problem, claim)) {
    return "in \"another\", " + *objection;
  }
  if (paired_outputs(another) < paired_outputs(transform)) return "\"another\" pairs fewer outputs";
  if (find_difference(problem, another, unpaired_latches(another, problem), {}, deadline, "")) {
    return "\"another\" does not turn f into g";
  }
  return std::nullopt;
}

}  // namespace

Objection objection_to_interchangeable(const Record& record, const Problem& problem,
                                       const Deadline& deadline, Swaps& proved) {
  const Sets& inputs = record.interchangeable_inputs;
  const Sets& outputs = record.interchangeable_outputs;
  if (inputs.empty() && outputs.empty()) return std::nullopt;
  if (!names_free_pins(record, problem)) {
    return "\"interchangeable\" holds a pin twice, or one that f lacks or that may not move";
  }
  if (auto objection = objection_to_outputs(outputs, problem, deadline, proved.of_outputs)) {
    return objection;
  }
  return objection_to_inputs(inputs, problem, deadline, proved.of_inputs);
}

Objection objection_to_one_of_many(const Record& record, const Transform& transform,
                                   const Swaps& swaps, const Problem& problem, bool pure,
                                   const Deadline& deadline) {
  if (const auto& another = record.another) {
    if (auto objection =
            objection_to_another(*another, transform, record.claim, problem, deadline)) {
      return objection;
    }
    if (!wire_alike(*another, transform, problem)) return std::nullopt;
    // Without a transform of the record's own, the search has just met the same one.
    if (record.transform) return "\"another\" wires every pin as the transform does";
  }
  if (changes(swaps, transform)) return std::nullopt;
  if (problem.has_care_sets()) throw LimitReached("with care sets it needs \"another\"");
  const std::optional<Transform> second = search_another(problem, transform, pure, deadline);
  if (!second) return "\"one_of_many\" is claimed, but there is no other transform";
  if (wire_alike(*second, transform, problem) ||
      objection_to_another(*second, transform, record.claim, problem, deadline)) {
    throw std::logic_error("the second transform does not replay");
  }
  return std::nullopt;
}

}  // namespace boolmatch::verifier
