// The tree is the same for equivalent functions, up to relabelling, and so is its least leaf. Three
// things skip parts of it, and none can lose that leaf:
//
// - Pruning by trace. Leaves are ordered by their traces first, and a node's traces begin those of
//   every leaf below it. If they are above the best leaf's, so are all those leaves.
// - Pruning by orbit. An automorphism that fixes the choices made so far maps one child's subtree
//   onto another's, leaf for leaf and with equal tables. One child of each orbit is enough.
// - Back-jumping. Two leaves with equal tables differ by an automorphism. A leaf's order shows the
//   choices that led to it, so that automorphism fixes the choices that the two share, and maps the
//   earlier one's next choice to the later one's. The earlier subtree is finished, so the rest of
//   the later one holds nothing new, and the search goes back to where they part.
#include "tables/canon/search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <compare>
#include <memory>
#include <numeric>

#include "tables/canon/few_leaves.hpp"
#include "tables/canon/partition.hpp"
#include "tables/canon/refiner.hpp"
#include "tables/canon/twins.hpp"

namespace boolmatch {
namespace {

/// The way from the root to a node. Step 0 picks an origin, and each later step a block.
struct Trail {
  unsigned length = 0;
  std::array<std::uint32_t, max_dimension + 1> choice{};
  /// An invariant of the node that the step led to. Its lowest bit tells whether that is a leaf.
  std::array<std::uint32_t, max_dimension + 1> trace{};

  /// Compares the traces as far as both go.
  std::strong_ordering compare(const Trail& other) const {
    const unsigned common = std::min(length, other.length);
    return std::lexicographical_compare_three_way(
        trace.begin(), trace.begin() + common, other.trace.begin(), other.trace.begin() + common);
  }

  unsigned first_other_choice(const Trail& other) const {
    return std::ranges::mismatch(choice, other.choice).in1 - choice.begin();
  }
};

struct Leaf {
  Trail trail;
  CubeMap map;
  std::span<Wire> outputs;
  std::span<Word> tables;
};

class Search {
 public:
  Search(const Problem& problem, const Origins& origins, const SearchContext& context,
         InputAutomorphisms* automorphisms)
      : problem_(problem),
        context_(context),
        automorphisms_(automorphisms),
        origins_(origins),
        refiner_(problem, context),
        shifted_(allocate_tables()),
        origin_parent_(context.allocate<std::uint32_t>(origins_.points.size())) {
    std::iota(origin_parent_.begin(), origin_parent_.end(), 0);
  }

  Labelling run() {
    for (std::uint32_t index = 0; index < origins_.points.size(); ++index) {
      if (origin_root(index) == index) explore_origin(index);
    }
    if (automorphisms_ != nullptr) report_origin_group();
    return {best_->map, best_->outputs, best_->tables};
  }

 private:
  /// What `explore` returns when its parent should simply go on.
  static constexpr unsigned no_jump = max_dimension + 1;

  std::span<Word> allocate_tables() const {
    return context_.allocate<Word>(problem_.words() * problem_.outputs.size());
  }

  bool negated_at_origin(std::size_t output) const {
    return problem_.outputs[output].free_polarity && problem_.value(output, origin_);
  }

  void explore_origin(std::uint32_t index) {
    origin_ = origins_.points[index];
    for (std::size_t j = 0; j < problem_.outputs.size(); ++j) {
      context_.kernels.pull_back(problem_.table(j), problem_.dimension(),
                                 CubeMap::translation(origin_), negated_at_origin(j),
                                 &shifted_[j * problem_.words()]);
    }
    Partition partition{.starts = problem_.ties.starts};
    twins_.find(problem_, shifted_.data(), context_.kernels, partition);
    refiner_.set_tables(shifted_.data());
    if (automorphisms_ != nullptr && index == 0) report_twin_group();
    trail_.choice[0] = index;
    explore(partition, 0);
  }

  /// Visits the node that `step` led to. Returns the step whose choice should change next.
  unsigned explore(Partition partition, unsigned step) {
    context_.enter_node();
    Twins::Remainder left = twins_.remainder(partition);
    std::uint32_t trace = partition.starts;
    for (bool split = true;
         split && left.orders > form_v1::most_orders_unrefined(problem_.inputs);) {
      const Refiner::Round round = refiner_.refine(partition);
      trace = scramble(trace) + round.trace;
      split = round.split;
      if (split) left = twins_.remainder(partition);
    }
    trail_.length = step + 1;
    trail_.trace[step] = trace << 1 | std::uint32_t{!left.open_cell};

    // Nodes that look like the first path are kept, so that every automorphism is found.
    const bool on_first_path = first_ == nullptr;
    if (!on_first_path && std::is_gt(trail_.compare(best_->trail)) &&
        std::is_neq(trail_.compare(first_->trail))) {
      return no_jump;
    }
    if (!left.open_cell) return visit_leaf(partition);

    const InputSet members = partition.members(*left.open_cell);
    for (InputSet done = 0; done != members;) {
      const unsigned input = lowest_input(members & ~done);
      Partition child = partition;
      child.individualise(*left.open_cell, twins_.block(input));
      trail_.choice[step + 1] = input;
      const unsigned jump = explore(child, step + 1);
      if (jump <= step) return jump;
      done = orbit(done | twins_.block(input), step);
    }
    if (on_first_path && automorphisms_ != nullptr) {
      const InputSet block = twins_.block(lowest_input(members));
      automorphisms_->order_factors.push_back(std::popcount(orbit(block, step)) /
                                              std::popcount(block));
    }
    return no_jump;
  }

  bool fixes_trail(const CubeMap& automorphism, unsigned last_step) const {
    for (unsigned step = 1; step <= last_step; ++step) {
      const unsigned input = trail_.choice[step];
      if (!contains(twins_.block(input), automorphism.source[input])) return false;
    }
    return origins_.structure.reduce(automorphism(origin_)) == origin_;
  }

  /// Closes `inputs` under the known automorphisms that fix the choices up to `last_step`.
  InputSet orbit(InputSet inputs, unsigned last_step) const {
    for (InputSet before = 0; inputs != before;) {
      before = inputs;
      for (const CubeMap& generator : generators_) {
        if (fixes_trail(generator, last_step)) inputs |= generator(inputs) ^ generator.origin;
      }
    }
    return inputs;
  }

  unsigned visit_leaf(const Partition& partition) {
    Leaf& leaf = *std::ranges::find_if(
        leaves_, [this](const Leaf& slot) { return &slot != first_ && &slot != best_; });
    fill(leaf, partition);
    if (first_ == nullptr) {
      first_ = best_ = &leaf;
      return no_jump;
    }
    for (const Leaf* known : {first_, best_}) {
      if (!std::ranges::equal(leaf.tables, known->tables)) continue;
      add_automorphism(leaf.map.then(known->map.inverse(problem_.inputs), problem_.inputs));
      // It maps a subtree that is finished onto the one that holds this leaf.
      return trail_.first_other_choice(known->trail);
    }
    const std::strong_ordering order = trail_.compare(best_->trail);
    if (std::is_lt(order) ||
        (std::is_eq(order) && std::ranges::lexicographical_compare(leaf.tables, best_->tables))) {
      best_ = &leaf;
    }
    return no_jump;
  }

  void fill(Leaf& leaf, const Partition& partition) {
    const std::size_t outputs = problem_.outputs.size();
    const std::size_t words = problem_.words();
    if (leaf.tables.empty()) {
      leaf.tables = allocate_tables();
      leaf.outputs = context_.allocate<Wire>(outputs);
    }
    if (outputs > 1 && unsorted_.empty()) unsorted_ = allocate_tables();
    leaf.trail = trail_;
    leaf.map = {partition.order, origin_};
    const std::span<Word> permuted = outputs > 1 ? unsorted_ : leaf.tables;
    for (std::size_t j = 0; j < outputs; ++j) {
      context_.kernels.pull_back(&shifted_[j * words], problem_.dimension(), {partition.order},
                                 false, &permuted[j * words]);
      leaf.outputs[j] = {static_cast<std::uint16_t>(j), negated_at_origin(j)};
    }
    if (outputs > 1) sort_outputs(leaf);
  }

  void sort_outputs(Leaf& leaf) const {
    const std::size_t words = problem_.words();
    const auto table = [&](Wire output) { return unsorted_.subspan(output.pin * words, words); };
    std::ranges::stable_sort(leaf.outputs, [&](Wire a, Wire b) {
      const unsigned a_lock = problem_.outputs[a.pin].lock;
      const unsigned b_lock = problem_.outputs[b.pin].lock;
      if (a_lock != b_lock) return a_lock < b_lock;
      return std::ranges::lexicographical_compare(table(a), table(b));
    });
    for (std::size_t q = 0; q < leaf.outputs.size(); ++q) {
      std::ranges::copy(table(leaf.outputs[q]), &leaf.tables[q * words]);
    }
  }

  /// The first origin of the orbit.
  std::uint32_t origin_root(std::uint32_t index) {
    while (origin_parent_[index] != index) {
      index = origin_parent_[index] = origin_parent_[origin_parent_[index]];
    }
    return index;
  }

  void add_automorphism(const CubeMap& automorphism) {
    // The list doubles its room whenever its size is a power of two.
    CubeMap* room = generators_.data();
    if (generators_.empty() || std::has_single_bit(generators_.size())) {
      room = context_.allocate<CubeMap>(2 * generators_.size() + 1).data();
      std::ranges::uninitialized_copy(generators_, std::span(room, generators_.size()));
    }
    std::construct_at(room + generators_.size(), automorphism);
    generators_ = {room, generators_.size() + 1};
    const std::span<const InputSet> points = origins_.points;
    for (std::uint32_t index = 0; points.size() > 1 && index < points.size(); ++index) {
      const InputSet image = origins_.structure.reduce(automorphism(points[index]));
      const std::uint32_t a = origin_root(index);
      const std::uint32_t b = origin_root(std::ranges::lower_bound(points, image) - points.begin());
      origin_parent_[std::max(a, b)] = std::min(a, b);
    }
  }

  void report_twin_group() const {
    for (unsigned i = 0; i < problem_.inputs; ++i) {
      const InputSet earlier = twins_.block(i) & first_inputs(i);
      if (earlier == 0) continue;
      const unsigned j = highest_input(earlier);
      automorphisms_->generators.push_back(
          CubeMap::swap(i, j, contains(origin_, i) != contains(origin_, j)));
      automorphisms_->order_factors.push_back(std::popcount(earlier) + 1);
    }
  }

  void report_origin_group() {
    for (InputSet pivots = origins_.structure.pivots(); pivots != 0; pivots &= pivots - 1) {
      automorphisms_->generators.push_back(
          CubeMap::translation(origins_.structure.basis(lowest_input(pivots))));
      automorphisms_->order_factors.push_back(2);
    }
    std::uint32_t like_first = 0;
    for (std::uint32_t index = 0; index < origins_.points.size(); ++index) {
      like_first += origin_root(index) == 0;
    }
    automorphisms_->order_factors.push_back(like_first);
    std::ranges::copy(generators_, std::back_inserter(automorphisms_->generators));
  }

  const Problem& problem_;
  const SearchContext& context_;
  InputAutomorphisms* automorphisms_;
  const Origins& origins_;
  Refiner refiner_;
  std::span<CubeMap> generators_;

  InputSet origin_ = 0;
  /// The tables as seen from `origin_`.
  std::span<Word> shifted_;
  Twins twins_;
  /// A union-find forest over the origins.
  std::span<std::uint32_t> origin_parent_;

  Trail trail_;
  std::array<Leaf, 3> leaves_;
  const Leaf* first_ = nullptr;
  const Leaf* best_ = nullptr;
  std::span<Word> unsorted_;
};

}  // namespace

Labelling search(const Problem& problem, const Origins& origins, const SearchContext& context,
                 InputAutomorphisms* automorphisms) {
  if (problem.outputs.size() == 1 && automorphisms == nullptr) {
    if (const auto found = compare_few_leaves(problem, origins, context)) return *found;
  }
  return Search(problem, origins, context, automorphisms).run();
}

}  // namespace boolmatch
