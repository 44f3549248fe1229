#include "circuits/match/ties/annealing.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "circuits/match/ties/misfit.hpp"

namespace boolmatch::wide {
namespace {

/// In the units of `Misfit::price`. No one heat suits all circuits, so each run draws its own.
constexpr unsigned least_heat = 32;
constexpr unsigned heats = 5;
/// A run that ends this much worse is still kept, so that the search drifts along a plateau.
constexpr int drift = 20;

class Annealing : Context {
 public:
  Annealing(const Context& context, Drivers start)
      : Context(context), drivers_(std::move(start)), misfit_(context) {}

  /// Heats and cools again and again, each time from the best so far.
  Drivers run(Work patience) {
    Quota quota(worker_, patience);
    misfit_.load(drivers_);
    misfit_.pair_outputs(drivers_);
    Drivers best = drivers_;
    int least = misfit_.price();
    int record = least;
    for (unsigned heat = 0; least > 0 && !quota.exhausted() && !judge_.seems_complete();
         heat = least_heat << random_.below(heats)) {
      const unsigned sweeps = 4U << random_.below(2);
      for (unsigned left = sweeps; left > 0 && !quota.exhausted(); --left) {
        sweep(heat * (left - std::min(left, 2U)) / sweeps);
        // Prices on other lanes do not compare.
        if (hand_in(quota)) least = std::numeric_limits<int>::max() / 2;
      }
      const int price = misfit_.price();
      if (price < record - record / 32) {
        record = price;
        quota = Quota(worker_, patience);
      }
      if (price <= least + drift) {
        least = price;
        best = drivers_;
      } else {
        drivers_ = best;
        misfit_.load(drivers_);
        misfit_.pair_outputs(drivers_);
      }
    }
    return best;
  }

 private:
  /// Where an input moves a target's partner, and the values that it would need there.
  struct Lever {
    Misfit::Row moves{};
    Misfit::Row wanted{};
    const Misfit::Target* target = nullptr;
    /// The lanes that it moves, and the differing ones that it does not.
    unsigned moved = 0;
    unsigned elsewhere = 0;
    /// No driver gets the price below this.
    int floor = 0;
  };

  /// Gives the judge a wiring with more exact outputs. Returns whether that changed the lanes.
  bool hand_in(Quota& quota) {
    if (misfit_.exact() <= most_exact_) return false;
    const Work left = quota.left();
    judge_.submit(drivers_);
    quota = Quota(worker_, left);
    const bool learned = misfit_.learn(drivers_);
    most_exact_ = misfit_.exact();
    return learned;
  }

  /// About exponential, with a mean of `heat`.
  int luck(unsigned heat) {
    const Word word = random_.word();
    const auto halvings = static_cast<Word>(std::countr_zero(word | Word{1} << 16));
    return static_cast<int>((16 * halvings + (word >> 60)) * heat / 24);
  }

  void sweep(unsigned heat) {
    std::vector<bool> suspect(problem_.inputs());
    for (const Misfit::Target& target : misfit_.targets()) {
      if (target.exact()) continue;
      for (const Pin i : of_f_.support(target.partner)) suspect[i] = true;
    }
    Pins pins;
    for (Pin i = 0; i < suspect.size(); ++i) {
      if (suspect[i] && problem_.may_tie(i)) pins.push_back(i);
    }
    worker_.spend(1000 + 5 * suspect.size());
    random_.shuffle(pins);
    for (const Pin i : pins) {
      redrive(i, heat);
      trade(i, pins[random_.below(pins.size())], heat);
    }
    misfit_.pair_outputs(drivers_);
  }

  /// Two inputs can block each other's single steps.
  void trade(Pin a, Pin b, unsigned heat) {
    const int allowed = misfit_.price() + luck(heat);
    const Drivers old = drivers_;
    std::swap(drivers_[a], drivers_[b]);
    for (const Pin i : {a, b}) {
      if (problem_.equivalence != Equivalence::p) drivers_[i].negated = random_.coin();
    }
    misfit_.load(drivers_);
    if (misfit_.price() <= allowed) return;
    drivers_ = old;
    misfit_.load(drivers_);
  }

  int excess(const Lever& lever, unsigned wrong) const {
    return misfit_.price(*lever.target, lever.elsewhere + wrong) - lever.floor;
  }

  /// Those with most to lose come first, so that a bad driver is dropped soon.
  std::vector<Lever> levers_of(Pin input) {
    std::vector<Lever> levers;
    std::vector<std::size_t> lever_of(misfit_.targets().size());
    const Connection driver = drivers_[input];
    for (std::size_t b = 0; b < Misfit::blocks; ++b) {
      const Lanes now =
          (driver.is_pin() ? misfit_.pattern(b, driver.pin) : Lanes{}).negated_if(driver.negated);
      for (const Change& change : misfit_.flip(b, input)) {
        for (const std::size_t t : misfit_.targets_of(change.output)) {
          const Misfit::Target& target = misfit_.targets()[t];
          if (lever_of[t] == 0) {
            levers.push_back({.target = &target, .elsewhere = target.count});
            lever_of[t] = levers.size();
          }
          Lever& lever = levers[lever_of[t] - 1];
          lever.moves[b] = change.rise ^ change.fall;
          lever.wanted[b] = now ^ target.differs[b];
          lever.moved += lever.moves[b].count();
          lever.elsewhere -= (lever.moves[b] & target.differs[b]).count();
        }
      }
    }
    worker_.spend(100 + lever_of.size() + 100 * levers.size());
    for (Lever& lever : levers)
      lever.floor = std::min(excess(lever, 0), excess(lever, lever.moved));
    std::ranges::sort(levers, std::greater(), [&](const Lever& lever) {
      return std::pair(excess(lever, lever.moved / 2), lever.target);
    });
    return levers;
  }

  /// Gives an input its best driver, as luck distorts the prices.
  void redrive(Pin input, unsigned heat) {
    const std::vector<Lever> levers = levers_of(input);
    int least = -luck(heat);
    for (const Lever& lever : levers) least += excess(lever, lever.target->count - lever.elsewhere);
    Connection best = drivers_[input];
    Work steps = 0;
    for (Node node = 0; node <= problem_.inputs(); ++node) {
      if (node != 0 &&
          (of_g_.unused(node - 1) || !problem_.allows_input(input, Connection::to(node - 1))))
        continue;
      std::array<int, 2> prices = {-luck(heat), -luck(heat)};
      for (const Lever& lever : levers) {
        if (std::min(prices[0], prices[1]) >= least) break;
        unsigned wrong = 0;
        for (std::size_t b = 0; b < Misfit::blocks; ++b) {
          const Lanes differs =
              node == 0 ? lever.wanted[b] : lever.wanted[b] ^ misfit_.pattern(b, node - 1);
          wrong += (differs & lever.moves[b]).count();
        }
        prices[0] += excess(lever, wrong);
        prices[1] += excess(lever, lever.moved - wrong);
        ++steps;
      }
      for (const std::size_t phase : {0, 1}) {
        const Connection driver = connection_of(Signal(node).negated_if(phase != 0));
        if (prices[phase] >= least || !problem_.allows_input(input, driver)) continue;
        least = prices[phase];
        best = driver;
      }
    }
    worker_.spend(15 * problem_.inputs() + 20 * steps);
    if (std::exchange(drivers_[input], best) != best) misfit_.load(drivers_);
  }

  Drivers drivers_;
  Misfit misfit_;
  std::size_t most_exact_ = 0;
};

}  // namespace

Drivers anneal(const Context& context, const Drivers& start, Work patience) {
  return Annealing(context, start).run(patience);
}

}  // namespace boolmatch::wide
