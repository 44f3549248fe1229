// Which outputs of one circuit truly depend on which inputs, and in which direction. Simulation
// finds a witness for most pairs, and SAT finds one for the others or proves that there is none.
#pragma once

#include <memory>
#include <vector>

#include "base/core/threads.hpp"
#include "circuits/match/analysis/flipper.hpp"
#include "circuits/match/refine/refine.hpp"

namespace boolmatch::wide {

/// A point where an input moves an output.
struct Witness {
  std::shared_ptr<const Block> block{};
  std::uint32_t lane = 0;
  Pin output = 0;

  explicit operator bool() const { return block != nullptr; }
  bool value(Pin input) const { return (*block)[input].bit(lane); }
};

class Dependence {
 public:
  /// An output whose cone holds the input. Index 0 is for rises and 1 for falls.
  struct Edge {
    Pin output = 0;
    std::array<bool, 2> seen{};
    std::array<bool, 2> impossible{};
    /// In how many lanes it was seen so far.
    std::uint32_t hits = 0;
    Witness witness{};

    bool real() const { return seen[0] || seen[1]; }
    bool absent() const { return impossible[0] && impossible[1]; }
  };
  enum class Known { cones, supports, directions };

  Dependence(const Net& net, Worker& worker);

  /// `Flipper`'s calls, which here also collect witnesses.
  const Block& load(Block inputs) { return settled(load_alone(std::move(inputs))); }
  std::span<const Change> flip(Pin input) { return settled(flip_alone(input)); }
  /// The same without a touch of the worker, which pays at `settle`. For another thread.
  const Block& load_alone(Block inputs);
  std::span<const Change> flip_alone(Pin input, std::span<const Pin> coming = {});
  void settle() { share_->settle(); }

  /// Goes on towards `goal`, and says whether it is reached.
  bool resolve(Known goal, const Quota& quota);
  /// The same for the directions of a few inputs alone.
  bool resolve(std::span<const Pin> inputs, const Quota& quota);
  Known known() const { return known_; }
  /// Needs `level <= known()`. Only the cones are not a property of the function.
  Profile profile(Known level) const;

  const std::vector<Edge>& edges(Pin input) const { return edges_[input]; }
  /// Null if the output's cone lacks the input.
  const Edge* edge(Pin input, Pin output) const;
  /// The inputs that the output may depend on, and how many it was seen to.
  const Pins& support(Pin output) const { return supports_[output]; }
  std::size_t seen_inputs(Pin output) const { return seen_inputs_[output]; }
  bool unused(Pin input) const;
  const Witness& latest(Pin input) const { return latest_[input]; }
  std::size_t witnessed_inputs() const { return witnessed_inputs_; }

 private:
  template <class Result>
  const Result& settled(const Result& result) {
    settle();
    return result;
  }
  bool unresolved(Pin input, Known goal) const;
  bool ask_solver(Pin input, Known goal, const Quota& quota, std::span<const Pin> peers);
  void explore(const std::vector<Assignment>& points, Known goal, std::span<const Pin> inputs);

  const Net& net_;
  Worker& worker_;
  std::unique_ptr<Share> share_ = std::make_unique<Share>(worker_);
  Flipper flipper_;
  Rng random_{worker_.random("dependence").word()};
  std::shared_ptr<const Block> loaded_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<Pins> supports_;
  std::vector<std::size_t> seen_inputs_;
  std::vector<Witness> latest_;
  std::size_t witnessed_inputs_ = 0;
  Known known_ = Known::cones;
  Pin next_input_ = 0;
};

}  // namespace boolmatch::wide
