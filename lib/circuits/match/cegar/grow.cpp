// Builds a wiring one output at a time. Each step takes the pair of outputs that leaves the fewest
// inputs to place, and asks the wiring solver for those alone. If that fails, the inputs that were
// placed last are set free again, since the outputs so far may not have fixed them.
#include <algorithm>
#include <limits>

#include "circuits/match/cegar/alignment.hpp"
#include "circuits/match/cegar/wiring_solver.hpp"
#include "circuits/match/matcher.hpp"

namespace boolmatch::wide {
namespace {

class Growth {
 public:
  Growth(Survey& survey, Judge& judge, Work work)
      : survey_(survey),
        problem_(survey.problem()),
        of_f_(survey.dependence(side_f)),
        of_g_(survey.dependence(side_g)),
        judge_(judge),
        worker_(survey.worker()),
        work_(work),
        random_(worker_.random()),
        alignment_(survey, 4 * work, random_),
        placed_at_(problem_.inputs()),
        failures_(problem_.g().outputs().size()) {
    wiring_.in = problem_.complete(Drivers(problem_.inputs()));
    wiring_.out.resize(failures_.size());
    for (Pin j = 0; j < failures_.size(); ++j) partners_.push_back(output_choices(survey, j));
  }

  void start_from(const Wiring& start) {
    wiring_.in = start.in;
    hinted_ = true;
    Pins outputs;
    for (Pin j = 0; j < start.out.size(); ++j) {
      if (start.out[j].is_pin() && of_g_.support(j).size() > trivial_support) outputs.push_back(j);
    }
    std::ranges::stable_sort(outputs, {}, [&](Pin j) { return of_g_.support(j).size(); });
    for (const Pin j : outputs) accept(j, start.out[j]);
  }

  void run() {
    // Steps that succeed are not counted.
    for (Work wasted = 0; !judge_.complete();) {
      const Work before = worker_.spent();
      const std::optional<Target> target = next_target(wasted < work_);
      if (!target) return;
      if (hinted_ && of_g_.support(target->j).size() <= trivial_support && accept_paired())
        continue;
      if (connect(*target)) continue;
      ++failures_[target->j];
      std::erase_if(partners_[target->j], [&](Connection c) { return c.pin == target->k; });
      wasted += worker_.spent() - before;
      if (wasted > work_ + work_ / 4) return;
    }
  }

 private:
  struct Target {
    Pin j;
    Pin k;
  };

  /// The inputs of f that decide whether this output fits.
  Pins inputs_of(Pin k) const {
    Pins pins = of_f_.support(k);
    const std::optional<Pin> state = problem_.state(side_f, k);
    if (state && !std::ranges::binary_search(pins, *state))
      pins.insert(std::ranges::lower_bound(pins, *state), *state);
    return pins;
  }

  bool reads(Pin j, Pin g_input) const {
    return std::ranges::binary_search(of_g_.support(j), g_input);
  }

  void accept(Pin j, Connection pair) {
    wiring_.out[j] = pair;
    ++step_;
    for (const Pin i : inputs_of(pair.pin)) {
      if (placed_at_[i] == 0) placed_at_[i] = step_;
    }
  }

  /// Takes the open outputs that fit as they are. Returns whether there were any.
  bool accept_paired() {
    const unsigned before = step_;
    const std::vector<Connection> paired = judge_.pair_outputs(wiring_.in, wiring_.out);
    for (Pin j = 0; j < paired.size(); ++j) {
      if (wiring_.out[j].is_open() && paired[j].is_pin()) accept(j, paired[j]);
    }
    return step_ != before;
  }

  /// Counts the inputs to place, and more heavily whatever speaks against the pair.
  double difficulty(Target target) const {
    std::size_t unplaced = 0;
    std::size_t hinted = 0;
    std::size_t strays = 0;
    std::size_t fitting = 0;
    for (const Pin i : of_f_.support(target.k)) {
      if (placed_at_[i] == 0) {
        ++unplaced;
        hinted += hinted_ && wiring_.in[i].is_pin() && reads(target.j, wiring_.in[i].pin) ? 1 : 0;
      } else if (wiring_.in[i].is_pin()) {
        ++(reads(target.j, wiring_.in[i].pin) ? fitting : strays);
      }
    }
    worker_.spend(30 + 15 * (fitting + strays));
    const std::size_t seen = of_g_.seen_inputs(target.j);
    const std::size_t unmet = seen - std::min(seen, fitting + unplaced);
    const auto [fewer, more] = std::minmax({fitting + unplaced, of_g_.support(target.j).size()});
    const std::size_t to_place = unplaced - 3 * hinted / 4;
    return static_cast<double>(to_place + 2 * (more - fewer) + 3 * strays + 6 * unmet +
                               12 * failures_[target.j]);
  }

  std::optional<Target> next_target(bool hard_ones_too) const {
    const std::vector<bool> used = in_use(wiring_.out, problem_.f().outputs().size());
    std::optional<Target> best;
    double least = std::numeric_limits<double>::max();
    for (Pin j = 0; j < partners_.size(); ++j) {
      const bool trivial = of_g_.support(j).size() <= trivial_support;
      if (wiring_.out[j].is_pin() || (!trivial && !hard_ones_too) ||
          failures_[j] > 3 + work_ / (200 * megasteps))
        continue;
      float nearest = std::numeric_limits<float>::max();
      for (const Connection pair : partners_[j])
        nearest = std::min(nearest, alignment_.output_distance(pair.pin, j));
      std::optional<Pin> last;
      for (const Connection pair : partners_[j]) {
        if (std::exchange(last, pair.pin) == pair.pin || (used[pair.pin] && !problem_.tie))
          continue;
        double cost = (trivial ? 1e6 : 0) + (used[pair.pin] ? 10 : 0) +
                      std::min(40.0F, 2 * (alignment_.output_distance(pair.pin, j) - nearest));
        if (cost >= least || (cost += difficulty({j, pair.pin})) >= least) continue;
        least = cost;
        best = {j, pair.pin};
      }
    }
    return best;
  }

  /// The drivers for an input that every connected output that reads it could take.
  std::vector<Connection> drivers_for(Pin i, const std::vector<Target>& pairs,
                                      const std::vector<bool>& taken, std::size_t most) {
    std::optional<Pins> common;
    bool loose = problem_.may_tie(i);
    for (const auto [j, k] : pairs) {
      if (problem_.state(side_f, k) == i) {
        common = {*problem_.state(side_g, j)};
        break;
      }
      if (!std::ranges::binary_search(of_f_.support(k), i)) continue;
      loose = loose && of_f_.support(k).size() > of_g_.seen_inputs(j);
      if (!common) common = of_g_.support(j);
      worker_.spend(20 * common->size());
      std::erase_if(*common, [&, output = j](Pin pin) { return !reads(output, pin); });
    }
    Pins& pins = *common;
    random_.shuffle(pins);
    if (!loose) std::erase_if(pins, [&](Pin pin) { return taken[pin]; });
    std::ranges::stable_sort(pins, {}, [&](Pin pin) {
      return alignment_.input_distance(i, pin) + (taken[pin] ? 1.0F : 0.0F);
    });
    std::vector<Connection> options;
    if (placed_at_[i] != 0) options.push_back(wiring_.in[i]);
    const auto offer = [&](Connection driver) {
      if (problem_.allows_input(i, driver) && (placed_at_[i] == 0 || driver != wiring_.in[i]))
        options.push_back(driver);
    };
    for (std::size_t at = 0; at < pins.size() && options.size() < 2 * most; ++at) {
      offer(Connection::to(pins[at], false));
      offer(Connection::to(pins[at], true));
    }
    if (loose || options.empty()) {
      offer(Connection::constant(false));
      offer(Connection::constant(true));
    }
    // The input may lie in the cone and still not matter.
    if (placed_at_[i] == 0 && !problem_.may_tie(i) &&
        (options.empty() || !reads(pairs.front().j, wiring_.in[i].pin)))
      offer(wiring_.in[i]);
    return options;
  }

  /// The inputs of the target that were placed at step `since` or later are free as well.
  Choices choices_for(Target target, unsigned since) {
    std::vector<Target> pairs = {target};
    Choices choices;
    choices.out.resize(wiring_.out.size());
    for (Pin j = 0; j < wiring_.out.size(); ++j) {
      if (wiring_.out[j].is_pin()) pairs.push_back({j, wiring_.out[j].pin});
    }
    for (const auto [j, k] : pairs) {
      for (const bool other : {false, true}) {
        const Connection pair = Connection::to(k, wiring_.out[j].negated != other);
        if (problem_.allows_output(j, pair)) choices.out[j].push_back(pair);
      }
    }
    choices.in.resize(problem_.inputs());
    Pins free = inputs_of(target.k);
    if (of_f_.support(target.k).size() == of_g_.seen_inputs(target.j))
      choices.distinct = of_f_.support(target.k);
    std::vector<bool> taken(problem_.inputs());
    std::erase_if(free, [&](Pin i) {
      const bool fixed = placed_at_[i] != 0 && placed_at_[i] < since;
      if (fixed && wiring_.in[i].is_pin()) taken[wiring_.in[i].pin] = true;
      return fixed;
    });
    for (Pin i = 0; i < problem_.inputs(); ++i) {
      if (placed_at_[i] != 0) choices.in[i] = {wiring_.in[i]};
    }
    // Now and then the alignment is trusted, and leaves each input only its nearest few.
    const std::size_t most =
        free.size() > 12 && random_.coin()
            ? 4 + random_.below(6)
            : std::max<std::size_t>(6, (2 * work_ / megasteps + 1000) / (free.size() + 1));
    for (const Pin i : free) choices.in[i] = drivers_for(i, pairs, taken, most);
    return choices;
  }

  bool connect(Target target) {
    std::vector<unsigned> steps = {step_ + 1};
    for (const Pin i : inputs_of(target.k)) {
      if (placed_at_[i] != 0) steps.push_back(placed_at_[i]);
    }
    std::ranges::sort(steps, std::greater());
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    const Quota quota(worker_, work_ / 2);
    for (std::size_t back = 0; !quota.exhausted();
         back = std::min(std::max<std::size_t>(1, 2 * back), steps.size() - 1)) {
      const Quota share(worker_, back + 1 == steps.size() ? quota.left() : quota.left() / 2);
      WiringSolver solver(survey_, judge_, choices_for(target, steps[back]));
      const WiringSolver::End end = solver.run(share);
      if (end == WiringSolver::End::found) {
        wiring_ = solver.wiring();
        accept(target.j, wiring_.out[target.j]);
        return true;
      }
      if (back + 1 == steps.size()) break;
    }
    return false;
  }

  Survey& survey_;
  const Problem& problem_;
  const Dependence& of_f_;
  const Dependence& of_g_;
  Judge& judge_;
  Worker& worker_;
  Work work_;
  Rng& random_;
  Alignment alignment_;
  Wiring wiring_;
  /// For each input of f, the step that first needed it, or 0.
  std::vector<unsigned> placed_at_;
  unsigned step_ = 0;
  /// The inputs that are not placed have drivers from an earlier wiring.
  bool hinted_ = false;
  /// For each output of g, the outputs of f that are still to be tried, and how many have failed.
  std::vector<std::vector<Connection>> partners_;
  std::vector<std::size_t> failures_;
};

}  // namespace

/// Goes on from the best wiring, and starts afresh in case that one is a dead end.
void grow(Matcher& matcher, Work work) {
  const std::optional<Wiring> start = matcher.judge.furthest();
  if (start) {
    Growth growth(matcher.survey(), matcher.judge, work / 2);
    growth.start_from(*start);
    growth.run();
  }
  if (!matcher.done() && (matcher.problem.tie || !start || matcher.round > 1))
    Growth(matcher.survey(), matcher.judge, work).run();
}

}  // namespace boolmatch::wide
