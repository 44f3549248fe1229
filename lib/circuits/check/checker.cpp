#include "circuits/check/checker.hpp"

#include <set>

#include "base/core/text.hpp"
#include "circuits/check/advice.hpp"
#include "circuits/check/cuts.hpp"
#include "circuits/check/explain.hpp"
#include "circuits/check/invariant.hpp"
#include "circuits/check/pairing.hpp"
#include "circuits/check/trace_search.hpp"

namespace boolmatch::checking {
namespace {

/// For all ways of pairing together. Once each register has a partner and one in so many has the
/// right data, a failing point is more likely a bug than a wrong pairing, and gets much less.
constexpr Work pairing_work = 6'000 * megasteps;
constexpr Work doubting_work = 120 * megasteps;
constexpr unsigned doubting_rounds = 3;
constexpr std::size_t right_one_in = 8;
/// For the open points once one has failed.
constexpr Work finishing_work = 400 * megasteps;
/// Long enough for a reset or for data to reach most registers.
constexpr unsigned settling_steps = 64;
/// Each round frees the registers that fail, which may make others fail.
constexpr unsigned freeing_rounds = 16;
/// The search for a trace goes in rounds, each with four times the work of the last. A small design
/// gets less in the first.
constexpr Work first_tracing_work = 40 * megasteps;
constexpr Work first_tracing_work_a_node = 50'000;
constexpr unsigned tracing_rounds = 3;
constexpr unsigned tracing_rounds_with_time_limit = 7;
/// For an invariant, and four times as much in each second round after that.
constexpr Work invariant_work = 12'000 * megasteps;

class Checker : public Budget {
 public:
  Checker(CheckEvidence& evidence, const CheckOptions& options, const Deadline& deadline)
      : Budget(UINT64_MAX, deadline),
        evidence_(evidence),
        options_(options),
        product_(evidence),
        patterns_(product_.graph.inputs().size()),
        named_(pair_by_names(product_)) {}

  CheckResult run() {
    // So that there is something to report, whenever the limit comes.
    best_ = std::make_unique<Trial>(product_, pair_boxes(product_, named_, false), *this);
    try {
      if (!search()) {
        stage("proof", [&] { best_->prove(finishing_work + work_by_size(), patterns_); });
        if (best_->count(Status::proved) < best_->points.size() && !lacks_output())
          look_over_time();
      }
      stage("proof", [&] { find_always_x(); });
    } catch (const LimitReached&) {
      result_.reached_limit = true;
    }
    stage("diagnosis", [&] { conclude(); });
    return std::move(result_);
  }

 private:
  Work work_by_size() const { return 1'000 * Work{product_.graph.size()}; }

  void check() override {
    if (!is_started_) return;
    Budget::check();
    if (options_.on_progress) options_.on_progress(progress_);
  }

  template <class Job>
  void stage(std::string_view name, const Job& job) {
    MatchStatistics& all = result_.statistics;
    if (std::ranges::count(all, name, &StageStatistics::stage) == 0) all.push_back({name});
    StageStatistics& own = *std::ranges::find(all, name, &StageStatistics::stage);
    progress_.stage = name;
    ++own.entered;
    const auto start = std::chrono::steady_clock::now();
    const Work before = spent();
    const auto book = [&] {
      own.time += std::chrono::steady_clock::now() - start;
      own.work += spent() - before;
    };
    try {
      job();
    } catch (const LimitReached&) {
      book();
      throw;
    }
    book();
  }

  std::size_t unpaired(const Relation& relation) const {
    std::size_t count = 0;
    for (std::size_t at = 0; at < product_.end(golden); ++at) {
      count += product_.registers[at].live && !relation[at] ? 1 : 0;
    }
    return count;
  }
  std::size_t faults(const Trial& trial) const {
    return trial.count(Status::refuted) + unpaired(trial.relation);
  }

  /// Whether all points are proved. Beside a likely bug, a hard one gets only a few rounds.
  bool holds(Trial& trial) {
    stage("simulation", [&] { trial.simulate(patterns_); });
    Work work = finishing_work + work_by_size();
    for (unsigned round = 0; trial.count(Status::refuted) == 0 && trial.count(Status::open) > 0;
         ++round) {
      if (doubts_ && round == doubting_rounds) return false;
      progress_ = {
          {}, trial.points.size(), trial.count(Status::proved), best_->count(Status::refuted)};
      stage("proof", [&] { trial.prove(work, patterns_); });
      work += work / 2;
    }
    return trial.count(Status::refuted) == 0;
  }

  bool holds(const Relation& relation) {
    if (!tried_.insert(relation).second) return false;
    current_ = std::make_unique<Trial>(product_, pair_boxes(product_, relation, false), *this);
    const bool all_proved = holds(*current_);
    // What names or structure have paired in full is what the user wants to hear of.
    const bool is_settled = doubts_ && unpaired(best_->relation) == 0;
    if (all_proved || (!is_settled && faults(*current_) < faults(*best_)))
      best_ = std::move(current_);
    current_.reset();
    return all_proved;
  }

  bool search() {
    is_started_ = true;
    tried_.insert(named_);
    if (holds(*best_)) return true;
    if (product_.registers.empty()) return false;
    const Relation none = pair_boxes(product_, Relation(named_.size()), true);
    pairing_.emplace(*this, pairing_work + work_by_size());
    names_mean_something_ = has_right_data(*best_);
    if (extends(named_) || frees(best_->relation) || mends()) return true;
    if (names_mean_something_) doubt();
    return none != named_ && (extends(none) || mends());
  }

  static bool has_right_data(const Trial& trial) {
    std::array<std::size_t, 2> counts{};
    for (const Point& point : trial.points) {
      if (point.role == Point::Role::data) ++counts[point.status == Status::refuted ? 0 : 1];
    }
    return counts[1] > 0 && right_one_in * counts[1] >= counts[0] + counts[1];
  }

  void doubt() {
    if (!std::exchange(doubts_, true)) pairing_.emplace(*this, doubting_work + work_by_size() / 16);
  }

  /// Runs one way of pairing with one in `share` of the work that is left.
  template <class Pair>
  Relation paired(std::string_view name, const Relation& given, unsigned share, const Pair& pair) {
    if (unpaired(best_->relation) == 0 && has_right_data(*best_)) doubt();
    Relation relation = given;
    const Work work = pairing_.value().left() / share;
    if (work > 0) stage(name, [&] { relation = pair(product_, given, *this, work); });
    return relation;
  }

  /// Pairs by structure and by function what the relation leaves over.
  bool extends(const Relation& given) {
    if (holds(paired("structure", given, 8, pair_by_structure))) return true;
    // Each start is right for other registers, and a later one adds to what an earlier has found.
    const std::vector<Start> plans[] = {
        {{}, {.high = true}, {.with_twins = true}, {.high = true, .with_twins = true}},
        {{.steps = settling_steps, .with_twins = true}, {.high = true}}};
    std::vector<Relation> found = {given};
    for (const std::vector<Start>& plan : plans) {
      Relation& relation = found.emplace_back(given);
      for (const Start start : plan) {
        relation = paired("induction", relation, 4,
                          [&](auto& product, auto& from, auto& budget, Work work) {
                            return pair_by_induction(product, from, start, patterns_, budget, work);
                          });
        if (holds(relation)) return true;
      }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    std::ranges::stable_sort(found, {}, [&](const Relation& one) { return unpaired(one); });
    return std::ranges::any_of(found, [&](const Relation& one) {
      return holds(paired("matching", one, 2, pair_by_matching));
    });
  }

  /// Pairs anew where points fail.
  bool mends() {
    const auto repair = [&](auto& product, auto& from, auto& budget, Work work) {
      return pair_by_repair(product, from, patterns_, budget, std::min(work, doubting_work));
    };
    const Relation rest = without_doubtful(*best_);
    return holds(paired("repair", best_->relation, 4, repair)) ||
           (rest != best_->relation && holds(paired("matching", rest, 3, pair_by_matching)));
  }

  /// A register that fails does no harm if no output really depends on it.
  bool frees(Relation relation) {
    for (unsigned round = 0; round < freeing_rounds; ++round) {
      Trial trial(product_, relation, *this);
      if (round == 0) trial.points = best_->points;
      stage("simulation", [&] { trial.simulate(patterns_); });
      if (trial.count(Status::refuted) == 0) return holds(relation);
      for (const Point& point : trial.points) {
        if (point.status != Status::refuted) continue;
        if (point.role == Point::Role::output ||
            product_.registers[point.index].kind == Kind::box_pin)
          return false;
        relation[point.index].reset();
      }
    }
    return false;
  }

  bool lacks_output() const {
    return std::ranges::any_of(product_.outputs,
                               [](const OutputPair& pair) { return !pair.revised; });
  }

  /// Failing points are a bug if a trace shows them, and harmless if an invariant rules them out.
  void look_over_time() {
    progress_ = {
        {}, best_->points.size(), best_->count(Status::proved), best_->count(Status::refuted)};
    // The best pairing has parted some namesakes, for points that may never fail.
    Relation guess = best_->relation;
    for (std::size_t at = 0; at < product_.end(golden); ++at) {
      const auto other = product_.register_at(named_[at].value_or(Signal()).node());
      if ((!guess[at] || names_mean_something_) && other && !guess[*other] &&
          product_.registers[at].kind == Kind::storage)
        guess[at] = named_[at];
    }
    std::optional<Trial> fuller;
    if (guess != best_->relation)
      fuller.emplace(product_, std::move(guess), *this).simulate(patterns_);
    const Trial& trial = fuller ? *fuller : *best_;
    TraceSearch traces(trial, patterns_, *this);
    const Work first =
        std::min(first_tracing_work, first_tracing_work_a_node * product_.graph.size()) +
        work_by_size() / 16;
    const unsigned rounds = options_.limits.time ? tracing_rounds_with_time_limit : tracing_rounds;
    bool may_be_provable = !product_.registers.empty();
    for (unsigned round = 0; round < rounds && !evidence_.trace; ++round) {
      if (may_be_provable && round % 2 == 1) {
        const Work work = work_for_invariant(trial, invariant_work + work_by_size()) << (round - 1);
        const Quota quota(*this, work);
        std::optional<Invariant> found;
        stage("invariant", [&] { found = find_invariant(product_, trial, *this, work); });
        if (found) return accept(std::move(*found));
        may_be_provable = quota.exhausted();
      }
      stage("random runs", [&] { evidence_.trace = traces.simulate(first << 2 * round); });
      if (!evidence_.trace)
        stage("unrolling", [&] { evidence_.trace = traces.unroll(first << 2 * round); });
      if (round < tracing_rounds && (evidence_.trace || round + 1 == tracing_rounds)) {
        stage("advice", [&] { advise(trial); });
      }
    }
  }

  /// No option helps where all outputs are x.
  void advise(const Trial& trial) {
    find_always_x();
    if (some_output_counts_) result_.advice = find_advice(trial, *this);
  }

  void accept(Invariant found) {
    images_ = std::move(found.partners);
    best_ = std::make_unique<Trial>(product_, std::move(found.relation), *this);
    std::erase_if(best_->points,
                  [](const Point& point) { return point.role == Point::Role::initial; });
    for (Point& point : best_->points) point.status = Status::proved;
    result_.equalities = found.proof.invariant.size();
    result_.advice.reset();
    evidence_.induction = std::move(found.proof);
  }

  void find_always_x() {
    prove::Miter miter{.learned = patterns_.rows};
    for (const OutputPair& pair : best_->outputs) miter.claims.push_back({pair.unknown, !Signal()});
    if (std::ranges::all_of(miter.claims, [](auto& claim) { return claim.a == Signal(); })) return;
    miter.circuit = best_->graph;
    prove::Prover prover(std::move(miter), *this);
    prover.run(finishing_work);
    some_output_counts_ = false;
    evidence_.always_x.clear();
    for (std::size_t j = 0; j < best_->outputs.size(); ++j) {
      if (prover.claims()[j].status == Status::proved) evidence_.always_x.push_back(j);
      some_output_counts_ |= prover.claims()[j].status == Status::refuted;
    }
  }

  void conclude() {
    // A limit may have come while a better relation was being proved.
    if (current_ && current_->count(Status::refuted) == 0 &&
        current_->count(Status::proved) > best_->count(Status::proved)) {
      best_ = std::move(current_);
    }
    list_points(*best_, patterns_, evidence_.always_x, result_);
    const std::vector<std::string> names = product_.chip(golden).circuit.sink_names();
    for (std::size_t j = 0; j < product_.outputs.size(); ++j) {
      if (!product_.outputs[j].revised)
        result_.failing.push_back({{names[j], "missing output"}, 'x', '-'});
    }
    for (const std::size_t j : evidence_.always_x) result_.always_x.push_back(names[j]);
    result_.extra_outputs = product_.extra_outputs;
    describe_relation(product_, best_->relation, named_, result_);
    if (std::ranges::count(result_.unproved, "unpaired box", &CheckPoint::pin) > 0)
      result_.advice.reset();
    list_assumptions(*best_, result_);
    for (const std::optional<Signal>& image : images_.value_or(best_->relation)) {
      const auto at = product_.register_at(image.value_or(Signal()).node());
      evidence_.images.push_back(
          image && at ? input_signal(*at - product_.first(revised)).negated_if(image->negated())
                      : image);
    }
    if (evidence_.trace) result_.mismatch = mismatch_of(product_, *evidence_.trace);
    if (evidence_.trace || lacks_output()) result_.verdict = Verdict::different;
    if (result_.failing.empty() && result_.unproved.empty() && some_output_counts_ &&
        !result_.reached_limit) {
      result_.verdict = Verdict::equivalent;
    }
  }

  CheckEvidence& evidence_;
  const CheckOptions& options_;
  const Product product_;
  Patterns patterns_;
  const Relation named_;
  std::set<Relation> tried_;
  /// The one with the fewest faults so far, and the one that is being tested.
  std::unique_ptr<Trial> best_;
  std::unique_ptr<Trial> current_;
  /// For the record, if an invariant has taken their place.
  std::optional<Relation> images_;
  std::optional<Quota> pairing_;
  bool names_mean_something_ = false;
  bool doubts_ = false;
  bool is_started_ = false;
  bool some_output_counts_ = true;
  CheckProgress progress_;
  CheckResult result_;
};

}  // namespace

CheckResult answer(CheckEvidence& evidence, const CheckOptions& options, const Deadline& deadline) {
  keep_paired_cuts(evidence);
  return Checker(evidence, options, deadline).run();
}

}  // namespace boolmatch::checking
