#include "shrink.hpp"

#include "building_blocks.hpp"

namespace boolmatch::fuzz {
namespace {

using Tables = std::vector<TruthTable>;

class Shrinker {
 public:
  Shrinker(Trial trial, const std::function<bool(const Trial&)>& fails)
      : trial_(std::move(trial)), fails_(fails) {}

  Trial run() && {
    attempt(trial_.f, trial_.f);
    attempt(trial_.g, trial_.g);
    while (drop_output() || drop_input() || clear_points()) {
    }
    return std::move(trial_);
  }

 private:
  /// The transforms of a changed trial are drawn anew, so it gets a few chances to fail.
  static constexpr unsigned seeds_per_attempt = 8;

  bool attempt(const Function& f, const Function& g) {
    if (f == trial_.f && g == trial_.g) return false;
    Trial smaller{trial_.equivalence, trial_.seed, f, g, trial_.family};
    for (unsigned tried = 0; tried < seeds_per_attempt; ++tried, smaller.seed = next_seed_++) {
      points_left_ -= 1024 + static_cast<std::int64_t>(f[0].size()) * f.outputs();
      if (points_left_ < 0) return false;
      if (!fails_(smaller)) continue;
      trial_ = std::move(smaller);
      return true;
    }
    return false;
  }

  template <class Change>
  bool attempt_on_both(const Change& change) {
    const auto changed = [&](const Function& function) {
      Tables tables(function.tables().begin(), function.tables().end());
      change(tables);
      return Function(std::move(tables));
    };
    return points_left_ > 0 && attempt(changed(trial_.f), changed(trial_.g));
  }

  bool drop_output() {
    for (unsigned j = 0; j < trial_.f.outputs() && trial_.f.outputs() > 1; ++j) {
      if (attempt_on_both([j](Tables& tables) { tables.erase(tables.begin() + j); })) return true;
    }
    return false;
  }

  bool drop_input() {
    for (unsigned choice = 0; choice < 2 * trial_.f.inputs(); ++choice) {
      const auto restrict = [choice](Tables& tables) {
        for (TruthTable& table : tables) table = restricted(table, choice / 2, choice % 2);
      };
      if (attempt_on_both(restrict)) return true;
    }
    return false;
  }

  bool clear_points() {
    const std::size_t size = trial_.f[0].size();
    bool cleared = false;
    for (std::size_t run = size; run > 0 && run * 256 >= size; run /= 2) {
      for (std::size_t begin = 0; begin < size; begin += run) {
        cleared |= attempt_on_both([&](Tables& tables) {
          for (TruthTable& table : tables) {
            for (std::size_t x = begin; x < begin + run; ++x) table.set(x, false);
          }
        });
      }
    }
    return cleared;
  }

  Trial trial_;
  const std::function<bool(const Trial&)>& fails_;
  std::uint64_t next_seed_ = 0;
  /// A budget in the size of the tables tried, so that the result is the same on every machine.
  std::int64_t points_left_ = std::int64_t{1} << 24;
};

}  // namespace

Trial shrink(Trial trial, const std::function<bool(const Trial&)>& fails) {
  return Shrinker(std::move(trial), fails).run();
}

}  // namespace boolmatch::fuzz
