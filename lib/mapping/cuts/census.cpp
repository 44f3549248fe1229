// Circuits repeat themselves, so most cuts are found in a cache of the functions seen so far. The
// rest go to the classifier in batches.
#include <algorithm>
#include <deque>
#include <numeric>
#include <unordered_map>

#include "base/core/contract.hpp"
#include "boolmatch/classifier.hpp"
#include "boolmatch/error.hpp"
#include "mapping/cuts/enumerate.hpp"

namespace boolmatch {
namespace cuts {
namespace {

using ClassIndex = std::int32_t;

constexpr std::size_t batch_cuts = 8192;
constexpr std::size_t max_cache_bytes = std::size_t{128} << 20;
constexpr std::size_t max_class_bytes = std::size_t{2} << 30;

// With what a hash table spends on an entry.
std::size_t footprint(const TruthTable& table) { return table.words().size_bytes() + 96; }

class Counter {
 public:
  Counter(const Circuit& circuit, const CensusOptions& options)
      : circuit_(circuit),
        options_(options),
        names_(circuit),
        classifier_({.equivalence = options.equivalence,
                     .threads = options.threads,
                     .limits = options.limits}) {
    census_.options = {options.cut_size,
                       options.cuts_per_gate.value_or(options.cut_size <= 8 ? 50 : 20),
                       options.min_inputs, options.equivalence};
  }

  Census count() {
    const unsigned cap = *census_.options.cuts_per_gate;
    require(cap >= 1 && cap <= 1000, "take_census", "a cap of 1 to 1,000 cuts a gate");
    enumerate_cuts(circuit_, circuit_.cone(circuit_.roots()), options_.cut_size, cap,
                   [&](const GateCuts& gate) {
                     ++census_.gates;
                     census_.capped_gates += gate.capped ? 1 : 0;
                     for (const Cut& cut : gate.cuts) add(gate.gate, cut);
                     if (batch_.size() < batch_cuts) return;
                     finish_batch();
                     if (options_.on_progress) options_.on_progress(census_.gates);
                   });
    finish_batch();
    rank_classes();
    return std::move(census_);
  }

 private:
  using Cache = std::unordered_map<TruthTable, ClassIndex>;
  struct Use {
    Node gate;
    Cache::value_type* function;
  };

  void add(Node gate, const Cut& cut) {
    Leaves used;
    for (unsigned i = 0; i < cut.leaves.size; ++i) {
      if (cut.table.depends_on(i)) used.nodes[used.size++] = cut.leaves.nodes[i];
    }
    if (used.size < options_.min_inputs) return;
    TruthTable table = used.size == cut.leaves.size ? cut.table : Function(cut.table).shrunk()[0];
    if (options_.on_cut) options_.on_cut(gate, table, used.span());
    const auto [found, added] = cache_.try_emplace(std::move(table));
    batch_.push_back({gate, &*found});
    if (added) unseen_.push_back(batch_.back());
  }

  void classify_unseen() {
    std::vector<Function> functions;
    functions.reserve(unseen_.size());
    for (const Use& use : unseen_) functions.emplace_back(use.function->first);
    const std::vector<ClassIndex> classes = classifier_.add_all(functions);
    if (options_.limits.cancel.stop_requested()) throw LimitError("the census was cancelled");
    for (std::size_t at = 0; at < classes.size(); ++at) {
      auto& [table, index] = *unseen_[at].function;
      index = classes[at];
      cache_bytes_ += footprint(table);
      if (index != std::ssize(census_.classes)) continue;
      census_.classes.push_back(
          {.example = names_.owner(unseen_[at].gate), .example_table = table});
      class_bytes_ += 3 * footprint(table);
    }
    if (class_bytes_ > max_class_bytes) {
      throw InputError("the classes outgrow the limit of 2 GiB: ask for smaller or fewer cuts");
    }
  }

  void finish_batch() {
    classify_unseen();
    for (const Use& use : batch_) {
      const ClassIndex index = use.function->second;
      ++census_.cuts;
      ++(index < 0 ? census_.undecided : census_.classes[index].cuts);
      if (index >= 0) members_.emplace_back(use.gate, index);
    }
    batch_.clear();
    unseen_.clear();
    if (cache_bytes_ > max_cache_bytes) {
      cache_.clear();
      cache_bytes_ = 0;
    }
  }

  void rank_classes() {
    std::vector<CutClass>& classes = census_.classes;
    const auto ranks_higher = [&](ClassIndex a, ClassIndex b) {
      return classes[a].cuts != classes[b].cuts ? classes[a].cuts > classes[b].cuts : a < b;
    };
    for (auto member = members_.begin(); member != members_.end();) {
      auto [gate, best] = *member;
      for (; member != members_.end() && member->first == gate; ++member) {
        best = std::min(best, member->second, ranks_higher);
      }
      ++classes[best].new_gates;
    }
    std::vector<ClassIndex> order(classes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, ranks_higher);
    std::vector<CutClass> ranked;
    ranked.reserve(order.size());
    for (const ClassIndex index : order) {
      ranked.emplace_back(std::move(classes[index])).form = classifier_.form(index)[0];
    }
    classes = std::move(ranked);
  }

  const Circuit& circuit_;
  const CensusOptions& options_;
  const NetNames names_;
  Classifier classifier_;
  Census census_;
  Cache cache_;
  std::vector<Use> batch_;
  std::vector<Use> unseen_;
  std::deque<std::pair<Node, ClassIndex>> members_;
  std::size_t cache_bytes_ = 0;
  std::size_t class_bytes_ = 0;
};

}  // namespace
}  // namespace cuts

Census take_census(const Circuit& circuit, const CensusOptions& options) {
  return cuts::Counter(circuit, options).count();
}

}  // namespace boolmatch
