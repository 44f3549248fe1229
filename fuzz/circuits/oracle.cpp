#include "oracle.hpp"

#include <algorithm>
#include <functional>

namespace boolmatch::circuit_fuzz {
namespace {

using Words = std::vector<std::uint64_t>;
using Connections = std::vector<Connection>;

struct Pair {
  const Circuit& f;
  const Circuit& g;
  const CircuitMatchOptions& options;
  std::size_t f_sources = f.sources().size();
  std::size_t g_sources = g.sources().size();
  std::size_t width = std::max(f_sources, g_sources);

  static const Circuit::Latch* latch(const Circuit& circuit, std::size_t pin, std::size_t first) {
    return pin >= first && pin - first < circuit.latches().size() ? &circuit.latches()[pin - first]
                                                                  : nullptr;
  }

  /// Looks at `in` up to its last entry.
  bool may_drive(const Connections& in) const {
    const std::size_t i = in.size() - 1;
    const Connection driver = in.back();
    const Circuit::Latch* own = latch(f, i, f.inputs().size());
    for (const Lock lock : options.locked_inputs) {
      if (lock.f_pin == i && driver != Connection::to(lock.g_pin)) return false;
    }
    if (!driver.is_pin()) return driver.is_constant() && options.tie && own == nullptr;
    if (driver.pin >= (options.tie ? g_sources : width) ||
        (driver.negated && options.equivalence == Equivalence::p))
      return false;
    const auto shares = [&](Connection other) { return other.is_pin() && other.pin == driver.pin; };
    if ((!options.tie || own != nullptr) && std::ranges::count_if(in, shares) > 1) return false;
    const Circuit::Latch* partner = latch(g, driver.pin, g.inputs().size());
    if (own == nullptr || partner == nullptr) return own == partner;
    if (own->initial == Circuit::Initial::unknown || partner->initial == Circuit::Initial::unknown)
      return own->initial == partner->initial;
    return (own->initial != partner->initial) == driver.negated;
  }

  bool may_give(const Connections& in, std::size_t j, Connection pair) const {
    for (const Lock lock : options.locked_outputs) {
      if (lock.g_pin == j ? pair != Connection::to(lock.f_pin)
                          : lock.f_pin == pair.pin && !options.tie)
        return false;
    }
    if ((j < g.outputs().size()) != (pair.pin < f.outputs().size())) return false;
    if (j < g.outputs().size()) return !pair.negated || options.equivalence == Equivalence::npn;
    return in[pair.pin - f.outputs().size() + f.inputs().size()] ==
           Connection::to(j - g.outputs().size() + g.inputs().size(), pair.negated);
  }

  /// Word `at` of the truth table, or random patterns if that is too long.
  Words patterns(std::size_t at) const {
    Rng rng(at);
    Words words(width);
    for (std::size_t i = 0; i < width; ++i) {
      for (std::size_t bit = 0; bit < 64 && width <= 16; ++bit)
        words[i] |= std::uint64_t{(64 * at + bit) >> i & 1} << bit;
      if (width > 16) words[i] = rng.word();
    }
    return words;
  }

  Words of_f(const Connections& in, const Words& x) const {
    Words y;
    for (std::size_t i = 0; i < f_sources; ++i)
      y.push_back(negated(in[i].is_pin() ? x[in[i].pin] : 0, in[i]));
    return f.simulate(y);
  }
  Words of_g(const Words& x) const { return g.simulate(std::span(x).first(g_sources)); }
  static std::uint64_t negated(std::uint64_t word, Connection by) {
    return by.negated ? ~word : word;
  }

  bool differ_at(const Connections& in, const Leftover& leftover) const {
    Words x(width);
    std::ranges::copy(leftover.input, x.begin());
    return ((negated(of_f(in, x)[leftover.nearest.pin], leftover.nearest) ^
             of_g(x)[leftover.output]) &
            1) != 0;
  }
};

std::string wiring_complaint(const Pair& pair, const Wiring& wiring) {
  if (wiring.in.size() != (pair.options.tie ? pair.f_sources : pair.width) ||
      wiring.out.size() != pair.g.sinks().size())
    return "a wiring of the wrong size";
  Connections in;
  for (const Connection driver : wiring.in) {
    in.push_back(driver);
    if (!pair.may_drive(in)) return "a forbidden driver";
  }
  std::vector<bool> used(pair.f.sinks().size());
  for (std::size_t j = 0; j < wiring.out.size(); ++j) {
    const Connection out = wiring.out[j];
    if (out.is_open()) continue;
    if (!pair.may_give(in, j, out) || (used[out.pin] && !pair.options.tie))
      return "a forbidden output";
    used[out.pin] = true;
  }
  const std::size_t words = pair.width > 16 ? 64 : 1 + (std::size_t{1} << pair.width) / 64;
  for (std::size_t at = 0; at < words; ++at) {
    const Words x = pair.patterns(at);
    const Words of_f = pair.of_f(in, x);
    const Words of_g = pair.of_g(x);
    for (std::size_t j = 0; j < of_g.size(); ++j) {
      const Connection out = wiring.out[j];
      if (out.is_pin() && Pair::negated(of_f[out.pin], out) != of_g[j]) return "a wrong wiring";
    }
  }
  return {};
}

}  // namespace

std::string complaint(const Circuit& f, const Circuit& g, const CircuitMatchOptions& options,
                      const CircuitMatchResult& result) {
  const Pair pair{f, g, options};
  const bool complete = result.wiring && result.wiring->complete();
  if (complete != (result.verdict == Verdict::equivalent))
    return "a verdict that does not fit the wiring";
  if (result.reason.has_value() != (result.verdict == Verdict::different))
    return "a verdict that does not fit the reason";
  if (!result.wiring) return {};
  if (!complete && !options.partial) return "a partial wiring that was not asked for";
  if (std::string found = wiring_complaint(pair, *result.wiring); !found.empty()) return found;
  if (std::ssize(result.leftovers) !=
      std::ranges::count_if(result.wiring->out, &Connection::is_open))
    return "a missing leftover";
  for (const Leftover& leftover : result.leftovers) {
    if (!leftover.input.empty() && !pair.differ_at(result.wiring->in, leftover))
      return "a failing input that does not fail";
  }
  for (const auto& set : result.interchangeable_inputs) {
    if (set.back() >= f.inputs().size()) continue;
    const auto works = [&](bool negated) {
      Wiring other = *result.wiring;
      std::swap(other.in[set.front()], other.in[set.back()]);
      for (const std::size_t i : {set.front(), set.back()})
        other.in[i].negated = other.in[i].negated != negated;
      return wiring_complaint(pair, other).empty();
    };
    if (!works(false) && !works(true)) return "inputs that are not interchangeable";
  }
  return {};
}

std::optional<std::size_t> most_matched(const Circuit& f, const Circuit& g,
                                        const CircuitMatchOptions& options) {
  const Pair pair{f, g, options};
  const Words x = pair.patterns(0);
  const Words of_g = pair.of_g(x);
  std::optional<std::size_t> most;
  Connections in;
  const auto count = [&] {
    const Words of_f = pair.of_f(in, x);
    std::vector<bool> used(of_f.size());
    std::size_t matched = 0;
    for (std::size_t j = 0; j < of_g.size(); ++j) {
      for (std::size_t code = 0; code < 2 * of_f.size(); ++code) {
        const Connection out = Connection::to(code / 2, code % 2 != 0);
        if (used[out.pin] || Pair::negated(of_f[out.pin], out) != of_g[j] ||
            !pair.may_give(in, j, out))
          continue;
        used[out.pin] = !options.tie;
        ++matched;
        break;
      }
    }
    return matched;
  };
  const std::function<void()> extend = [&] {
    if (in.size() == (options.tie ? pair.f_sources : pair.width)) {
      most = std::max(most.value_or(0), count());
      return;
    }
    for (std::size_t code = 0; code < 2 * pair.width + 2; ++code) {
      in.push_back(code < 2 ? Connection::constant(code == 1)
                            : Connection::to(code / 2 - 1, code % 2 != 0));
      if (pair.may_drive(in)) extend();
      in.pop_back();
    }
  };
  extend();
  return most;
}

}  // namespace boolmatch::circuit_fuzz
