// What a transform may do, whatever the functions compute.
#include <algorithm>
#include <set>

#include "miter.hpp"

namespace boolmatch::verifier {
namespace {

using std::to_string;

// Whether each entry is one of `count` pins.
bool are_pins(const std::vector<int>& pins, std::size_t count, bool may_repeat, bool may_be_none) {
  std::vector<bool> used(count);
  return std::ranges::all_of(pins, [&](int pin) {
    if (pin < 0 || std::cmp_greater_equal(pin, count)) return pin == -1 && may_be_none;
    const bool repeated = used[pin];
    used[pin] = true;
    return may_repeat || !repeated;
  });
}

bool are_bits(const std::vector<int>& flags, std::size_t count) {
  return flags.size() == count &&
         std::ranges::all_of(flags, [](int f) { return f == 0 || f == 1; });
}

Objection objection_to_shape(const Transform& transform, const Problem& problem, Claim claim) {
  const auto& [in, in_neg, out, out_neg] = transform;
  const bool tie = problem.tie;
  if (!problem.spares_pins() && problem.f_outputs() != problem.g_outputs()) {
    return "f and g have different numbers of outputs";
  }
  const bool unpadded = tie && problem.has_circuits() && in.size() == problem.f_circuit->sources();
  if ((!unpadded && std::cmp_not_equal(in.size(), problem.inputs)) ||
      !are_pins(in, problem.inputs, tie, tie)) {
    return tie ? "\"in\" is not an input of g or -1 for each input of f"
               : "\"in\" is no permutation of the inputs";
  }
  if (out.size() != problem.g_outputs() ||
      !are_pins(out, problem.f_outputs(), tie, problem.partial)) {
    if (!tie && !problem.partial) return "\"out\" is no permutation of the outputs";
    return tie ? "\"out\" is not an output of f for each output of g"
               : "\"out\" is not an output of f of its own, or -1, for each output of g";
  }
  if (claim != Claim::partial && std::ranges::count(out, -1) != 0) {
    return "the transform leaves an output open, which only the verdict \"partial\" allows";
  }
  if (!are_bits(in_neg, in.size())) return "\"in_neg\" is not a 0 or 1 for each input";
  if (!are_bits(out_neg, out.size())) return "\"out_neg\" is not a 0 or 1 for each output";
  return std::nullopt;
}

Objection objection_to_negations(const Transform& transform, const Problem& problem) {
  const auto& [in, in_neg, out, out_neg] = transform;
  for (std::size_t j = 0; j < out.size() && problem.equivalence != Equivalence::npn; ++j) {
    // A next state is negated along with its state, so the rule for inputs covers it.
    if (problem.has_circuits() && problem.g_circuit->is_next_state(j)) continue;
    if (out[j] >= 0 && out_neg[j] != 0)
      return "the transform negates an output, which only npn allows";
  }
  for (std::size_t i = 0; i < in.size() && problem.equivalence == Equivalence::p; ++i) {
    if (in[i] >= 0 && in_neg[i] != 0)
      return "the transform negates an input, which p does not allow";
  }
  return std::nullopt;
}

Objection objection_by_locks(const Transform& transform, const Problem& problem) {
  const auto& [in, in_neg, out, out_neg] = transform;
  for (const auto& [i, j] : problem.locked_inputs) {
    if (std::cmp_less(i, in.size()) && (in[i] != j || in_neg[i] != 0)) {
      return "the transform breaks the lock on input " + to_string(i - problem.selectors) + " of f";
    }
  }
  const std::set<int> used(out.begin(), out.end());
  for (const auto& [k, j] : problem.locked_outputs) {
    if (out[j] == -1 ? !problem.tie && used.contains(k) : out[j] != k || out_neg[j] != 0) {
      return "the transform breaks the lock on output " + to_string(k) + " of f";
    }
  }
  if (const auto& clocks = problem.clocks) {
    if (in[clocks->f] != clocks->g) return "the transform does not drive f's clock from g's";
    if ((in_neg[clocks->f] != 0) != needs_inverter(*clocks)) {
      return "the transform clocks f on the wrong edge";
    }
  }
  return std::nullopt;
}

Objection objection_by_latches(const Transform& transform, const Problem& problem) {
  const auto& [in, in_neg, out, out_neg] = transform;
  const Circuit& f = *problem.f_circuit;
  const Circuit& g = *problem.g_circuit;
  if (!problem.tie && !problem.partial &&
      (f.latches.size() != g.latches.size() || !unpaired_latches(transform, problem).empty())) {
    return "the transform does not pair the latches with each other";
  }
  std::vector<bool> follows_state(out.size());
  for (std::size_t i = f.first_state(); i < f.sources(); ++i) {
    if (in[i] < 0 || !g.is_state(in[i])) continue;
    const std::string latch = "latch " + to_string(i - f.first_state()) + " of f";
    const std::size_t j = g.next_state_of(in[i]);
    if (out[j] >= 0 &&
        (std::cmp_not_equal(out[j], f.next_state_of(i)) || out_neg[j] != in_neg[i])) {
      return "the state and the next state of " + latch + " do not move together";
    }
    follows_state[j] = true;
    if (!starts_agree(f.start_of(i), g.start_of(in[i]), in_neg[i] != 0)) {
      return "the initial value of " + latch + " is not that of its partner";
    }
  }
  for (std::size_t j = 0; j < out.size(); ++j) {
    if (out[j] >= 0 && !follows_state[j] && (g.is_next_state(j) || f.is_next_state(out[j]))) {
      return "output " + to_string(j) + " of g is paired as a next state without its state";
    }
  }
  return std::nullopt;
}

// For each latch of f, whether a latch of its role drives it. Boxes pair whole and one to one.
std::vector<bool> keep_roles(const Transform& transform, const Circuit& f, const Circuit& g) {
  std::vector<bool> kept(f.latches.size());
  std::set<int> taken;
  for (std::size_t latch = 0, end = 0; latch < kept.size(); latch = end) {
    end = latch + (f.roles.empty() ? 1 : std::max<std::size_t>(f.roles[latch].box_pins, 1));
    const std::size_t i = f.first_state() + latch;
    const int j = transform.in[i];
    bool fits = j >= 0 && g.is_state(j);
    if (fits && !f.roles.empty()) {
      fits = f.roles[latch].kind == g.roles[j - g.first_state()].kind;
      for (int k = 0; std::cmp_less(k, f.roles[latch].box_pins); ++k) {
        fits = fits && transform.in[i + k] == j + k && transform.in_neg[i + k] == 0;
      }
      fits = fits && (f.roles[latch].box_pins == 0 || taken.insert(j).second);
    }
    for (std::size_t pin = latch; pin < end; ++pin) kept[pin] = fits;
  }
  return kept;
}

}  // namespace

std::vector<int> unpaired_latches(const Transform& transform, const Problem& problem) {
  std::vector<int> sources;
  if (!problem.has_latches()) return sources;
  const Circuit& f = *problem.f_circuit;
  const std::vector<bool> kept = keep_roles(transform, f, *problem.g_circuit);
  for (int i = 0; std::cmp_less(i, f.sources()); ++i) {
    const bool from_state = transform.in[i] >= 0 && problem.g_circuit->is_state(transform.in[i]);
    if (f.is_state(i) ? !kept[i - f.first_state()] : from_state) sources.push_back(i);
  }
  return sources;
}

Objection objection_to(const Transform& transform, const Problem& problem, Claim claim) {
  if (auto objection = objection_to_shape(transform, problem, claim)) return objection;
  if (auto objection = objection_to_negations(transform, problem)) return objection;
  if (auto objection = objection_by_locks(transform, problem)) return objection;
  return problem.has_latches() ? objection_by_latches(transform, problem) : std::nullopt;
}

}  // namespace boolmatch::verifier
