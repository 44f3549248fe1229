// The schedule. The names are tried first; then each round gives every method twice the work of the
// round before, so that none can hold up the one that would have succeeded.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "circuits/match/judge.hpp"
#include "circuits/match/overlay.hpp"
#include "circuits/match/search.hpp"
#include "circuits/match/straps.hpp"
#include "circuits/match/touch_up.hpp"
#include "circuits/match/wiring_solver.hpp"

namespace boolmatch::wide {

class Matcher {
 public:
  Matcher(const Problem& problem, const CircuitMatchOptions& options, Effort& effort);

  /// Throws `LimitReached`, and keeps what it has found.
  void run();
  /// After `run`: looks briefly for a second wiring.
  std::optional<Wiring> find_another(Work work);

  const Judge& judge() const { return judge_; }
  /// Set once it is proved that no wiring gives all outputs.
  const std::optional<Reason>& reason() const { return reason_; }
  /// No wiring gives more outputs than the best.
  bool optimal() const;

 private:
  bool done() const;
  bool gives_up();
  /// More work is wanted, and the same while no complete wiring waits for its proof.
  bool wanted();
  bool searching();
  bool expects_modes(unsigned round) const;
  Survey& survey();
  Overlay& overlay();
  void try_names();
  void glance(Work work);
  void run_round(unsigned round, Work work);
  void search_whole(unsigned round, Work work);
  void search_afresh(Work each, Work work);
  void lay_over(unsigned round, Work work);
  void add_last_outputs(Work work);
  void search_partly(unsigned round, Work work);
  void try_straps(unsigned round, Work work);
  void grow_wirings(unsigned round, Work work);
  Judge::Ruling attempt(Survey& survey, const Proposal& proposal);
  void search_exactly(unsigned round, Work work);
  void match_tables();
  void try_everything(Work work);

  const Problem& problem_;
  const CircuitMatchOptions& options_;
  Effort& effort_;
  Judge judge_;
  std::unique_ptr<Survey> survey_;
  std::optional<Reason> reason_;
  std::optional<Overlay> overlay_;
  std::optional<StrapFinder> straps_;
  /// Straps whose search was cut short.
  std::vector<Drivers> promising_straps_;
  std::optional<Colouring> first_cells_;
  Setbacks setbacks_;
  unsigned restarts_ = 0;
  /// No wiring connects more outputs.
  std::size_t bound_;
  std::unique_ptr<WiringSolver> exhaustive_;
  std::size_t exhaustive_goal_ = 0;
  std::size_t last_matched_ = 0;
  Work last_gain_ = 0;
};

}  // namespace boolmatch::wide
