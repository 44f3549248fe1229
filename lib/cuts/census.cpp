// Circuits repeat themselves, so most cuts are found in a cache of the functions seen so far. The
// rest are gathered into batches, whose canonical forms are computed on all threads.
#include "cuts/census.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <future>
#include <limits>
#include <numeric>
#include <unordered_map>

#include "boolmatch/canonical.hpp"
#include "cuts/enumerate.hpp"
#include "formats/scan.hpp"

namespace boolmatch {
namespace {

using ClassIndex = std::uint32_t;
constexpr ClassIndex no_class = std::numeric_limits<ClassIndex>::max();

constexpr std::size_t batch_cuts = 8192;
constexpr std::size_t max_cache_bytes = std::size_t{128} << 20;
constexpr std::size_t max_class_bytes = std::size_t{2} << 30;

// With what a hash table spends on an entry.
std::size_t footprint(const TruthTable& table) { return table.words().size_bytes() + 96; }

TruthTable over_support(const TruthTable& table) {
  for (unsigned input = 0; input < table.inputs(); ++input) {
    if (!table.depends_on(input)) return Function(table).shrunk()[0];
  }
  return table;
}

class Counter {
 public:
  Counter(const ParsedCircuit& circuit, const CensusOptions& options)
      : circuit_(circuit), options_(options) {}

  Census count() {
    std::vector<Signal> roots = circuit_.next_states;
    for (const ParsedCircuit::Pin& output : circuit_.outputs) roots.push_back(output.signal);
    const Circuit& graph = circuit_.graph;
    const std::vector<bool> live = graph.cone(roots);
    for (Node node = 0; node < graph.size(); ++node)
      census_.gates += live[node] && graph.is_gate(node);

    std::size_t done = 0;
    enumerate_cuts(graph, live, options_.cut_size, options_.cuts_per_gate,
                   [&](const GateCuts& gate) {
                     ++done;
                     census_.capped_gates += gate.capped ? 1 : 0;
                     for (const Cut& cut : gate.cuts) add(gate.gate, over_support(cut.table));
                     if (batch_.size() < batch_cuts) return;
                     finish_batch();
                     if (options_.on_progress) options_.on_progress(done);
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

  void add(Node gate, TruthTable table) {
    if (table.inputs() < options_.min_inputs) return;
    if (options_.on_cut) options_.on_cut(table);
    const auto [found, added] = cache_.try_emplace(std::move(table), no_class);
    batch_.push_back({gate, &*found});
    if (added) unseen_.push_back(batch_.back());
  }

  std::vector<std::optional<TruthTable>> forms_of_unseen() const {
    std::vector<std::optional<TruthTable>> forms(unseen_.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      for (std::size_t at = next++; at < forms.size(); at = next++) {
        const auto canonical =
            canonical_form(unseen_[at].function->first, options_.equivalence, options_.limits);
        if (canonical) forms[at] = canonical->form[0];
      }
    };
    constexpr std::size_t forms_worth_a_thread = 256;
    const std::size_t threads =
        std::min<std::size_t>(options_.threads, forms.size() / forms_worth_a_thread);
    std::vector<std::future<void>> helpers;
    for (std::size_t t = 1; t < threads; ++t)
      helpers.push_back(std::async(std::launch::async, work));
    work();
    for (std::future<void>& helper : helpers) helper.get();
    return forms;
  }

  ClassIndex class_of(TruthTable form, const Use& use) {
    const auto [found, added] = class_of_form_.try_emplace(std::move(form), census_.classes.size());
    if (added) {
      census_.classes.push_back({.example = use.gate, .example_table = use.function->first});
      class_bytes_ += 2 * footprint(found->first);
    }
    if (class_bytes_ > max_class_bytes) {
      Place{circuit_.file}.fail("the classes outgrow the limit of ", max_class_bytes >> 30,
                                " GiB: lower -k or --max-cuts");
    }
    return found->second;
  }

  void finish_batch() {
    std::vector<std::optional<TruthTable>> forms = forms_of_unseen();
    for (std::size_t at = 0; at < forms.size(); ++at) {
      if (forms[at]) unseen_[at].function->second = class_of(std::move(*forms[at]), unseen_[at]);
      cache_bytes_ += footprint(unseen_[at].function->first);
    }
    for (const Use& use : batch_) {
      const ClassIndex index = use.function->second;
      ++census_.cuts;
      ++(index == no_class ? census_.undecided : census_.classes[index].cuts);
      if (index != no_class) members_.emplace_back(use.gate, index);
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
    while (!class_of_form_.empty()) {
      auto entry = class_of_form_.extract(class_of_form_.begin());
      classes[entry.mapped()].form = std::move(entry.key());
    }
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
    for (const ClassIndex index : order) ranked.push_back(std::move(classes[index]));
    classes = std::move(ranked);
  }

  const ParsedCircuit& circuit_;
  const CensusOptions& options_;
  Census census_;
  Cache cache_;
  std::unordered_map<TruthTable, ClassIndex> class_of_form_;
  std::vector<Use> batch_;
  std::vector<Use> unseen_;
  std::deque<std::pair<Node, ClassIndex>> members_;
  std::size_t cache_bytes_ = 0;
  std::size_t class_bytes_ = 0;
};

}  // namespace

Census take_census(const ParsedCircuit& circuit, const CensusOptions& options) {
  return Counter(circuit, options).count();
}

}  // namespace boolmatch
