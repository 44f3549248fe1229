// The valid wirings are the automorphisms of f followed by any one of them. The group can be vast,
// but the inverters depend only on a wiring's state: the point of f that g's point 0 lands on, and
// for each list of alike outputs, how many of the g outputs that it drives are 1 there. So the
// search walks the orbit of that state, cheapest first.
#include "match/fewest_inverters.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <queue>

#include "canon/class_table.hpp"
#include "core/access.hpp"

namespace boolmatch {
namespace {

constexpr std::size_t most_state_bytes = std::size_t{1} << 30;

class OrbitSearch {
 public:
  OrbitSearch(const Function& f, const Function& g, const Automorphisms& group)
      : f_(f), g_(g), group_(group), list_of_(f.outputs()) {
    for (std::size_t list = 0; list < group.alike_outputs.size(); ++list) {
      for (const Wire output : group.alike_outputs[list]) list_of_[output.pin] = list;
    }
    for (const Transform& generator : group.generators) maps_.push_back(cube_map_of(generator));
  }

  Transform cheapest(const Transform& wiring, unsigned at_least, const Deadline& deadline) {
    // A state is its point, then a count for each list.
    std::vector<Word> state(1 + group_.alike_outputs.size());
    state[0] = cube_map_of(wiring).origin;
    for (unsigned j = 0; j < g_.outputs(); ++j)
      state[1 + list_of_[wiring.out()[j].pin]] += g_[j][0];
    visit(state, {0, 0});
    Queued best = queue_.top();
    while (!queue_.empty() && best.first > at_least) {
      const Queued current = queue_.top();
      queue_.pop();
      best = std::min(best, current);
      deadline.check();
      const std::span<const Word> from = states_.form(current.second).words;
      for (std::uint32_t k = 0; k < maps_.size(); ++k) {
        state[0] = maps_[k](static_cast<InputSet>(from[0]));
        for (std::size_t list = 0; list + 1 < state.size(); ++list) {
          const Wire image = group_.generators[k].out()[group_.alike_outputs[list].front().pin];
          state[1 + list_of_[image.pin]] = from[1 + list];
        }
        visit(state, {current.second, k});
      }
    }
    return with_best_outputs(path_to(best.second).then(wiring));
  }

 private:
  /// Inverters, then the state's number.
  using Queued = std::pair<unsigned, std::uint32_t>;
  struct Step {
    std::uint32_t from;
    std::uint32_t generator;
  };

  void visit(std::span<const Word> state, Step step) {
    const FormKey key{0, state};
    if (states_.add(key, key.hash()) < steps_.size()) return;
    if (steps_.size() * (state.size_bytes() + 48) > most_state_bytes) throw LimitReached();
    unsigned inverters = std::popcount(state[0]);
    for (std::size_t list = 0; list + 1 < state.size(); ++list) {
      auto surplus = static_cast<int>(state[1 + list]);
      for (const Wire output : group_.alike_outputs[list]) surplus -= f_[output.pin][state[0]];
      inverters += std::abs(surplus);
    }
    queue_.emplace(inverters, steps_.size());
    steps_.push_back(step);
  }

  Transform path_to(std::uint32_t state) const {
    Transform path = Transform::identity(f_.inputs(), f_.outputs());
    for (; state != 0; state = steps_[state].from) {
      path = path.then(group_.generators[steps_[state].generator]);
    }
    return path;
  }

  /// Within each list, pairs outputs of equal value first, since they need no inverter.
  Transform with_best_outputs(const Transform& wiring) const {
    const InputSet point = cube_map_of(wiring).origin;
    std::vector<std::vector<unsigned>> driven(group_.alike_outputs.size());
    for (unsigned j = 0; j < g_.outputs(); ++j) driven[list_of_[wiring.out()[j].pin]].push_back(j);
    std::vector<Wire> out(g_.outputs());
    for (std::size_t list = 0; list < driven.size(); ++list) {
      std::vector<Wire> drivers = group_.alike_outputs[list];
      std::ranges::stable_sort(drivers, {}, [&](Wire output) { return f_[output.pin][point]; });
      std::ranges::stable_sort(driven[list], {}, [&](unsigned j) { return g_[j][0]; });
      for (std::size_t k = 0; k < drivers.size(); ++k) {
        const unsigned j = driven[list][k];
        out[j] = {drivers[k].pin, f_[drivers[k].pin][point] != g_[j][0]};
      }
    }
    return {wiring.in(), out};
  }

  const Function& f_;
  const Function& g_;
  const Automorphisms& group_;
  std::vector<std::size_t> list_of_;
  std::vector<CubeMap> maps_;
  ClassTable states_;
  std::vector<Step> steps_;
  std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue_;
};

}  // namespace

Transform with_fewest_inverters(const Function& f, const Function& g, const Transform& wiring,
                                const Automorphisms& group, unsigned at_least,
                                const Deadline& deadline) {
  return OrbitSearch(f, g, group).cheapest(wiring, at_least, deadline);
}

}  // namespace boolmatch
