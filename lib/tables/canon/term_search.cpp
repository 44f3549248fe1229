// Pruning and back-jumping are sound for the reasons that search.cpp gives.
#include "tables/canon/term_search.hpp"

#include <algorithm>
#include <bit>
#include <compare>
#include <memory>
#include <tuple>

#include "tables/canon/term_refiner.hpp"

namespace boolmatch {
namespace {

/// The outputs share this many terms, but each may have at least the second number.
constexpr std::size_t most_terms = std::size_t{1} << 15;
constexpr std::size_t terms_for_any_output = 64;

/// A branch of the tree: the parity of the origin on `set`, or if that is empty, the next input.
struct TermChoice {
  InputSet set;
  unsigned value;

  bool operator==(const TermChoice&) const = default;
};

struct TermLeaf {
  std::vector<TermChoice> choices;
  /// One for each node on the way. The lowest bit marks the leaf.
  std::vector<std::uint64_t> traces;
  CubeMap map;
  std::vector<Word> words;
};

bool parity(InputSet set) { return std::popcount(set) % 2 != 0; }

class TermSearch {
 public:
  TermSearch(const Cones& cones, Equivalence equivalence, const SearchContext& context)
      : cones_(cones),
        equivalence_(equivalence),
        context_(context),
        refiner_(cones.inputs, outputs_, context.deadline) {
    for (const Cone& cone : cones.outputs) {
      context.deadline.check();
      outputs_.emplace_back(cone, equivalence, context.kernels);
    }
    PerInput<std::uint32_t> lock{};
    for (unsigned l = 0; l < cones.locked_inputs.size(); ++l) lock[cones.locked_inputs[l]] = l + 1;
    root_.partition.starts = 1 | input_bit(cones.inputs);
    root_.partition.split(lock);
    for (unsigned i = 0; i < cones.inputs; ++i) {
      if (lock[i] != 0 || equivalence == Equivalence::p) root_.phases.add(input_bit(i));
    }
  }

  /// Takes the spectra of the outputs that use an unsettled input, in lots that grow: a few
  /// outputs, and narrow ones, often settle the inputs of all the others. False if it gives up.
  bool gather_terms(DenseOutputs dense) {
    const std::size_t most = std::max(most_terms / outputs_.size(), terms_for_any_output);
    const bool shorten = dense == DenseOutputs::shorten;
    // Outputs that look alike have no order, so a lot only ends where the look changes.
    std::vector<std::tuple<unsigned, std::uint64_t, std::size_t>> queue;
    for (std::size_t j = 0; j < outputs_.size(); ++j) {
      queue.emplace_back(cones_.outputs[j].table.inputs(), outputs_[j].colour(), j);
    }
    std::ranges::sort(queue);
    LargeArray<std::uint32_t> scratch;
    InputSet unsettled = refine_root();
    std::size_t taken = 0;
    std::size_t taken_before = 0;
    for (auto next = queue.begin(); next != queue.end() && unsettled != 0;) {
      const auto [width, look, j] = *next++;
      if ((cones_.outputs[j].support & unsettled) != 0) {
        context_.deadline.check();
        const bool all =
            outputs_[j].add_spectrum(cones_.outputs[j], most, shorten, context_.kernels, scratch);
        if (!all && !shorten) return false;
        ++taken;
      }
      const bool last_of_width = next == queue.end() || std::get<0>(*next) != width;
      const bool lot_is_full =
          last_of_width || (std::get<1>(*next) != look && taken > 8 * taken_before);
      if (!lot_is_full || taken == taken_before) continue;
      unsettled = refine_root();
      taken_before = taken;
    }
    if (unsettled == 0) return true;
    for (std::size_t j = 0; j < outputs_.size(); ++j) {
      context_.deadline.check();
      const Cone& cone = cones_.outputs[j];
      const std::size_t open = std::popcount(cone.support & unsettled);
      if (open * open <= most)
        outputs_[j].add_pairs(cone, cone.support & unsettled, context_.kernels);
    }
    refine_root();
    return true;
  }

  CubeMap run(InputAutomorphisms* automorphisms) {
    explore(root_);
    if (automorphisms != nullptr) *automorphisms = std::move(group_);
    return best_->map;
  }

 private:
  static constexpr std::size_t no_jump = ~std::size_t{0};

  /// Starts the group with the swaps of twins. Returns the inputs that lack a phase or that tie
  /// with others than their twins.
  InputSet refine_root() {
    refiner_.refine(root_);
    group_.generators.clear();
    InputSet unsettled = 0;
    for (InputSet tied = root_.partition.tied_starts(); tied != 0; tied &= tied - 1) {
      const InputSet cell = root_.partition.members(root_.partition.cell_at(lowest_input(tied)));
      std::vector<unsigned> last_of_block;
      for (InputSet rest = cell; rest != 0; rest &= rest - 1) {
        context_.deadline.check();
        const unsigned input = lowest_input(rest);
        const auto twin = std::ranges::find_if(
            last_of_block, [&](unsigned other) { return add_swap_if_kept(other, input); });
        (twin != last_of_block.end() ? *twin : last_of_block.emplace_back()) = input;
      }
      if (last_of_block.size() > 1) unsettled |= cell;
    }
    for (unsigned i = 0; i < cones_.inputs; ++i) {
      if (!root_.phases.knows(input_bit(i))) unsettled |= input_bit(i);
    }
    return unsettled;
  }

  bool add_swap_if_kept(unsigned i, unsigned j) {
    const bool plain = cones_.kept_by_swap(i, j, false);
    if (!plain && (equivalence_ == Equivalence::p || !cones_.kept_by_swap(i, j, true)))
      return false;
    group_.generators.push_back(CubeMap::swap(i, j, !plain));
    return true;
  }

  std::strong_ordering compare_traces(const TermLeaf& other) const {
    const auto common = static_cast<std::ptrdiff_t>(std::min(traces_.size(), other.traces.size()));
    return std::lexicographical_compare_three_way(traces_.begin(), traces_.begin() + common,
                                                  other.traces.begin(),
                                                  other.traces.begin() + common);
  }

  /// The set to branch on, or 0 to branch on an input.
  InputSet set_to_branch_on(const TermNode& node) const {
    if (node.toss_up != 0 || node.partition.tied_starts() != 0) return node.toss_up;
    // With all inputs told apart, only a collision of hashes leaves signs open and no toss-up.
    return input_bit(*std::ranges::find_if(node.partition.order, [&](unsigned input) {
      return !node.phases.knows(input_bit(input));
    }));
  }

  /// Visits a refined node. Returns the depth of the node whose choice should change next.
  std::size_t explore(const TermNode& node) {
    context_.enter_node();
    const std::size_t depth = choices_.size();
    const InputSet tied = node.partition.tied_starts();
    const bool is_leaf = tied == 0 && !node.signs_open;
    traces_.resize(depth);
    traces_.push_back(node.trace << 1 | std::uint64_t{is_leaf});
    const bool on_first_path = first_ == nullptr;
    if (!on_first_path && std::is_gt(compare_traces(*best_)) &&
        std::is_neq(compare_traces(*first_))) {
      return no_jump;
    }
    if (is_leaf) return visit_leaf(node);

    const InputSet set = set_to_branch_on(node);
    const Partition::Cell cell = node.partition.cell_at(set != 0 ? 0 : lowest_input(tied));
    const InputSet values = set != 0 ? 0b11 : node.partition.members(cell);
    for (InputSet done = 0; done != values;) {
      const unsigned value = lowest_input(values & ~done);
      TermNode child = node;
      if (set != 0) {
        child.phases.add(set | (value != 0 ? Phases::odd : 0));
      } else {
        child.partition.individualise(cell, input_bit(value));
      }
      refiner_.refine(child);
      choices_.push_back({set, value});
      const std::size_t jump = explore(child);
      choices_.pop_back();
      if (jump < depth) return jump;
      done = orbit(node, set, done | input_bit(value));
    }
    if (on_first_path) {
      group_.order_factors.push_back(
          std::popcount(orbit(node, set, input_bit(lowest_input(values)))));
    }
    return no_jump;
  }

  /// Closes the values of a branch under the known automorphisms that keep the node.
  InputSet orbit(const TermNode& node, InputSet set, InputSet values) const {
    const InputSet origin = node.phases.origin();
    for (InputSet before = 0; values != before;) {
      before = values;
      for (const CubeMap& generator : group_.generators) {
        const InputSet shift = generator(origin) ^ origin;
        const auto is_kept = [&](TermChoice choice) {
          return choice.set != 0 ? !parity(choice.set & shift)
                                 : generator.source[choice.value] == choice.value;
        };
        if (!std::ranges::all_of(choices_, is_kept)) continue;
        if (set == 0) values |= generator(values) ^ generator.origin;
        if (parity(set & shift)) values = 0b11;
      }
    }
    return values;
  }

  std::size_t visit_leaf(const TermNode& node) {
    const CubeMap map{node.partition.order, node.phases.origin()};
    const auto leaf = std::make_shared<const TermLeaf>(
        TermLeaf{choices_, traces_, map, arranged(cones_, map, equivalence_).words});
    if (first_ == nullptr) {
      first_ = best_ = leaf;
      // No sign depends on the phases that are still open, so changing those keeps the function.
      for (const InputSet shift : node.phases.free_shifts(cones_.inputs)) {
        group_.generators.push_back(CubeMap::translation(shift));
        group_.order_factors.push_back(2);
      }
      return no_jump;
    }
    for (const TermLeaf* known : {first_.get(), best_.get()}) {
      if (leaf->words != known->words) continue;
      group_.generators.push_back(map.then(known->map.inverse(cones_.inputs), cones_.inputs));
      return std::ranges::mismatch(choices_, known->choices).in1 - choices_.begin();
    }
    const std::strong_ordering order = compare_traces(*best_);
    if (std::is_lt(order) || (std::is_eq(order) && leaf->words < best_->words)) best_ = leaf;
    return no_jump;
  }

  const Cones& cones_;
  const Equivalence equivalence_;
  const SearchContext& context_;
  std::vector<OutputTerms> outputs_;
  TermRefiner refiner_;
  TermNode root_;
  InputAutomorphisms group_;
  std::vector<TermChoice> choices_;
  std::vector<std::uint64_t> traces_;
  std::shared_ptr<const TermLeaf> first_;
  std::shared_ptr<const TermLeaf> best_;
};

}  // namespace

std::optional<CubeMap> search_terms(const Cones& cones, Equivalence equivalence, DenseOutputs dense,
                                    const SearchContext& context,
                                    InputAutomorphisms* automorphisms) {
  TermSearch search(cones, equivalence, context);
  if (!search.gather_terms(dense)) return std::nullopt;
  return search.run(automorphisms);
}

}  // namespace boolmatch
