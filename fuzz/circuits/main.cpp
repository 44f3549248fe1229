// Fuzzes the circuit matcher. Each trial depends on its seed alone.
//
//   boolmatch-fuzz-circuits [TRIALS [FIRST_SEED]]
#include <algorithm>
#include <array>
#include <charconv>
#include <iostream>
#include <string_view>

#include "oracle.hpp"

namespace boolmatch::circuit_fuzz {
namespace {

struct Trial {
  Rng rng;
  CircuitMatchOptions options{.equivalence = static_cast<Equivalence>(rng.below(3))};

  Circuit disguise(const Circuit& circuit) { return disguised(circuit, options.equivalence, rng); }

  /// Throws unless the result is sound in itself.
  CircuitMatchResult run(const Circuit& f, const Circuit& g) {
    options.limits.time = std::chrono::seconds(120);
    CircuitMatchResult result = match(f, g, options);
    const std::string found = complaint(f, g, options, result);
    expect(found.empty(), found);
    return result;
  }

  static void expect(bool holds, const std::string& otherwise) {
    if (!holds) throw std::runtime_error(otherwise);
  }
};

std::size_t matched(const CircuitMatchResult& result) {
  return result.wiring ? static_cast<std::size_t>(
                             std::ranges::count_if(result.wiring->out, &Connection::is_pin))
                       : 0;
}

void copies_match(Trial& trial) {
  Rng& rng = trial.rng;
  const Circuit f =
      random_block({rng.below(48), rng.between(1, 24), rng.coin() ? rng.below(12) : 0}, rng);
  Trial::expect(trial.run(f, trial.disguise(f)).verdict == Verdict::equivalent,
                "a copy was not matched");
}

/// The faulty output is 1 at one point more or less in 2^40, so its count of ones is odd in that
/// unit. The others have at most 39 inputs, so theirs are even, and no wiring can exist.
void rare_faults_are_found(Trial& trial) {
  Rng& rng = trial.rng;
  Circuit f = random_block({rng.between(30, 39), rng.between(1, 16)}, rng);
  while (f.inputs().size() < 40) f.add_input();
  const Circuit g = with_fault(f, rng.below(f.outputs().size()), 40, rng);
  const bool locked = rng.coin();
  for (unsigned i = 0; i < 40 && locked; ++i) trial.options.locked_inputs.push_back({i, i});
  const CircuitMatchResult result = trial.run(f, locked ? g : trial.disguise(g));
  Trial::expect(result.verdict == Verdict::different, "a rare fault was missed");
}

void tables_agree(Trial& trial) {
  Rng& rng = trial.rng;
  const Circuit f = random_block({rng.between(1, 16), rng.between(1, 6)}, rng);
  Circuit g = rng.coin() ? with_fault(f, rng.below(f.outputs().size()), rng.below(17), rng) : f;
  if (rng.below(4) == 0) g.add_input();
  g = disguised(g, rng.coin() ? Equivalence::npn : trial.options.equivalence, rng);
  if (rng.below(4) == 0) trial.options.locked_inputs = {{0, rng.below(g.inputs().size())}};
  const MatchOptions as_tables = {.equivalence = trial.options.equivalence,
                                  .pipeline = Pipeline::fast,
                                  .locked_inputs = trial.options.locked_inputs};
  Trial::expect(trial.run(f, g).verdict == match(f.function(), g.function(), as_tables).verdict,
                "the table matcher disagrees");
}

void brute_force_agrees(Trial& trial) {
  Rng& rng = trial.rng;
  CircuitMatchOptions& options = trial.options;
  options.tie = rng.coin();
  options.partial = rng.coin();
  const std::size_t latches = rng.coin() ? rng.below(3) : 0;
  const auto block = [&] {
    return random_block({rng.below(5 - latches), rng.below(4), latches}, rng);
  };
  const Circuit f = block();
  const Circuit g =
      rng.coin() || f.sinks().empty()
          ? block()
          : trial.disguise(with_fault(f, rng.below(f.sinks().size()), rng.below(5), rng));
  const auto maybe_lock = [&](std::vector<Lock>& locks, std::size_t of_f, std::size_t of_g) {
    if (of_f == 0 || of_g == 0 || rng.below(4) != 0) return;
    const auto f_pin = rng.below(of_f);
    locks.push_back({f_pin, rng.below(of_g)});
  };
  maybe_lock(options.locked_inputs, f.inputs().size(), g.inputs().size());
  maybe_lock(options.locked_outputs, f.outputs().size(), g.outputs().size());

  const CircuitMatchResult result = trial.run(f, g);
  const std::optional<std::size_t> most = most_matched(f, g, options);
  const bool all = most == g.sinks().size() &&
                   (options.tie || options.partial || f.outputs().size() == g.outputs().size());
  Trial::expect(result.verdict == (all ? Verdict::equivalent : Verdict::different),
                "brute force has another verdict");
  if (!options.partial || !most) return;
  Trial::expect(matched(result) == *most && (all || result.optimal),
                "brute force has another optimum");
}

void wrong_outputs_are_left_over(Trial& trial) {
  Rng& rng = trial.rng;
  const Circuit f = random_block({rng.between(8, 30), rng.between(4, 16)}, rng);
  const std::size_t output = rng.below(f.outputs().size());
  const Circuit g = trial.disguise(with_fault(f, output, rng.between(1, 20), rng));
  trial.options.partial = true;
  Trial::expect(matched(trial.run(f, g)) + 1 >= f.outputs().size(), "a right output was left over");
}

void spare_pins_are_strapped(Trial& trial) {
  Rng& rng = trial.rng;
  const Circuit g = random_block({rng.between(2, 20), rng.between(1, 10), rng.below(3)}, rng);
  const Circuit f = trial.disguise(with_mode_pins(g, rng.between(1, 3), rng));
  trial.options.tie = true;
  Trial::expect(trial.run(f, g).verdict == Verdict::equivalent, "spare pins were not strapped");
}

void tied_inputs_are_found(Trial& trial) {
  Rng& rng = trial.rng;
  const Circuit f = random_block({rng.between(4, 20), rng.between(1, 10)}, rng);
  const Circuit g = trial.disguise(with_ties(f, rng.between(1, 3), trial.options.equivalence, rng));
  trial.options.tie = true;
  Trial::expect(trial.run(f, g).verdict == Verdict::equivalent, "tied inputs were not found");
}

/// The small cases are the quickest, and get the most turns.
constexpr std::array properties = {
    brute_force_agrees,      copies_match,         tables_agree, brute_force_agrees,
    rare_faults_are_found,   brute_force_agrees,   tables_agree, wrong_outputs_are_left_over,
    spare_pins_are_strapped, tied_inputs_are_found};

bool parse(std::string_view text, std::uint64_t& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace
}  // namespace boolmatch::circuit_fuzz

int main(int argc, char** argv) {
  using namespace boolmatch::circuit_fuzz;
  std::uint64_t trials = 450;
  std::uint64_t first = 0;
  if (argc > 3 || (argc > 1 && !parse(argv[1], trials)) || (argc > 2 && !parse(argv[2], first))) {
    std::cerr << "usage: boolmatch-fuzz-circuits [TRIALS [FIRST_SEED]]\n";
    return 2;
  }
  for (std::uint64_t seed = first; seed - first < trials; ++seed) {
    try {
      Trial trial{boolmatch::Rng(seed)};
      trial.options.seed = seed;
      properties[seed % properties.size()](trial);
    } catch (const std::exception& error) {
      std::cout << "FAILED: " << error.what() << "\nreplay: " << argv[0] << " 1 " << seed << '\n';
      return 1;
    }
  }
  std::cout << trials << " trials passed\n";
}
