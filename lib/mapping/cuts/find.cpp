// Each output of the function is sought by itself, over its own inputs. The finds are then joined
// by their leaves, and the matcher has the last word on each combination.
#include <algorithm>
#include <map>
#include <set>

#include "base/core/text.hpp"
#include "base/kernels/cube_map.hpp"
#include "boolmatch/canonical.hpp"
#include "boolmatch/error.hpp"
#include "boolmatch/match.hpp"
#include "mapping/cuts/seeker.hpp"

namespace boolmatch {
namespace cuts {
namespace {

/// All cuts of the circuit in one class.
struct Finds {
  std::vector<Cut> cuts;
  std::vector<Node> roots;
  /// Pairs of a leaf and a cut that has it, in order.
  std::vector<std::pair<Node, std::size_t>> by_leaf;
};

class Finder {
 public:
  Finder(const Circuit& circuit, const Function& function, const FindOptions& options)
      : circuit_(circuit),
        function_(function),
        options_(options),
        deadline_(options.limits),
        names_(circuit) {
    live_ = circuit.cone(circuit.roots());
    for (Node node = 0; node < circuit.size(); ++node) {
      live_[node] =
          live_[node] && node != 0 && (names_.has(Signal(node)) || names_.has(!Signal(node)));
    }
  }

  Places run() {
    order_outputs();
    try {
      seek_all();
    } catch (const LimitReached&) {
      result_.complete = false;
    }
    // What was found before a limit is still joined, for a bounded number of steps.
    for (auto& [form, finds] : finds_) {
      for (std::size_t at = 0; at < finds.cuts.size(); ++at) {
        for (const Node leaf : finds.cuts[at].leaves.span()) finds.by_leaf.emplace_back(leaf, at);
      }
      std::ranges::sort(finds.by_leaf);
    }
    try {
      for (std::size_t at = 0; at < parts_.front().finds->cuts.size(); ++at) join({}, at);
    } catch (const LimitReached&) {
      result_.complete = false;
    }
    std::ranges::stable_sort(result_.places, {}, [](const Occurrence& place) {
      return std::ranges::max(place.roots).node();
    });
    return std::move(result_);
  }

 private:
  struct Part {
    Finds* finds;
    /// The inputs of this output and of those before it.
    unsigned inputs_so_far;
  };

  /// Each output shares inputs with those before it.
  void order_outputs() {
    if (const std::size_t used = function_.support().size(); used > max_cut_size) {
      throw InputError(
          concat("the function depends on ", used, " inputs; the limit for finding one is 16"));
    }
    std::vector<std::pair<InputSet, Finds*>> rest;
    for (const TruthTable& table : function_.tables()) {
      InputSet support = 0;
      for (const unsigned input : Function(table).support()) support |= input_bit(input);
      if (support == 0)
        throw InputError("the function has a constant output, which no cut computes");
      rest.emplace_back(support, &finds_[canonical_form(Function(table).shrunk()).form[0]]);
    }
    for (InputSet covered = 0; !rest.empty();) {
      const auto next = std::ranges::max_element(rest, {}, [&](const auto& output) {
        return std::popcount(covered == 0 ? output.first : output.first & covered);
      });
      if (covered != 0 && (next->first & covered) == 0) {
        throw InputError("the function falls into parts that share no input: find each by itself");
      }
      covered |= next->first;
      parts_.push_back({next->second, static_cast<unsigned>(std::popcount(covered))});
      rest.erase(next);
    }
  }

  void seek_all() {
    std::vector<std::optional<Seeker>> seekers(finds_.size());
    auto seeker = seekers.begin();
    for (const auto& [form, finds] : finds_) {
      if (form.inputs() > 1) seeker->emplace(circuit_, live_, form, deadline_);
      ++seeker;
    }
    std::size_t gates = 0;
    for (Node node = 0; node < circuit_.size(); ++node) {
      if (!live_[node]) continue;
      seeker = seekers.begin();
      for (auto& [form, finds] : finds_) {
        std::vector<Cut> cuts;
        if (!*seeker) {
          cuts.push_back(
              {{1, std::uint64_t{1} << (node % 64), {node}}, TruthTable::variable(1, 0)});
        } else if (circuit_.is_gate(node)) {
          result_.complete &= (*seeker)->seek(node, cuts);
        }
        std::ranges::move(cuts, std::back_inserter(finds.cuts));
        finds.roots.resize(finds.cuts.size(), node);
        ++seeker;
      }
      if (circuit_.is_gate(node) && ++gates % 64 == 0 && options_.on_progress)
        options_.on_progress(gates);
    }
  }

  /// Takes that cut for the next output.
  void join(const Leaves& before, std::size_t cut) {
    constexpr std::size_t joins_after_a_limit = std::size_t{1} << 16;
    if (++joins_ > joins_after_a_limit && joins_ % 64 == 0) deadline_.check();
    const Part& part = parts_[chosen_.size()];
    Leaves leaves;
    if (!unite(before, part.finds->cuts[cut].leaves, part.inputs_so_far, leaves) ||
        leaves.size != part.inputs_so_far) {
      return;
    }
    chosen_.push_back({part.finds->roots[cut], &part.finds->cuts[cut]});
    if (chosen_.size() == parts_.size()) {
      judge(leaves);
    } else {
      const Part& next = parts_[chosen_.size()];
      std::vector<std::size_t> candidates;
      for (const Node leaf : leaves.span()) {
        for (const auto& [same, other] : std::ranges::equal_range(
                 next.finds->by_leaf, leaf, {}, &std::pair<Node, std::size_t>::first)) {
          candidates.push_back(other);
        }
      }
      std::ranges::sort(candidates);
      candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
      for (const std::size_t other : candidates) join(leaves, other);
    }
    chosen_.pop_back();
  }

  void judge(const Leaves& leaves) {
    std::vector<Node> nodes(leaves.span().begin(), leaves.span().end());
    std::vector<TruthTable> tables;
    for (const auto& [root, cut] : chosen_) {
      nodes.push_back(root);
      tables.push_back(spread(*cut, leaves));
    }
    std::vector<Node> key = nodes;
    std::sort(key.begin() + leaves.size, key.end());
    if (parts_.size() > 1 && listed_.contains(key)) return;
    const Function plain(std::move(tables));
    if (!wiring_of(plain, Equivalence::npn)) return;

    // A node may have a net of either polarity, and only some choices may do without inverters.
    std::vector<Signal> nets;
    std::vector<std::size_t> two_sided;
    for (const Node node : nodes) {
      const Circuit::Pin* first = circuit_.net(node);
      const bool negated = first != nullptr && circuit_.is_gate(node) ? first->signal.negated()
                                                                      : !names_.has(Signal(node));
      nets.push_back(Signal(node).negated_if(negated));
      if (names_.has(!nets.back())) two_sided.push_back(nets.size() - 1);
    }
    constexpr std::size_t most_two_sided = 16;
    if (two_sided.size() > most_two_sided) two_sided.resize(most_two_sided);
    for (std::size_t choice = 1; !add_place(nets, leaves.size, plain); ++choice) {
      if (choice >> two_sided.size() != 0) {
        result_.complete &= two_sided.size() < most_two_sided;
        return;
      }
      Signal& turned = nets[two_sided[std::countr_zero(choice)]];
      turned = !turned;
    }
    if (parts_.size() > 1) listed_.insert(std::move(key));
  }

  /// `nets` are the leaves and then the roots, and `plain` is their nodes' function.
  bool add_place(const std::vector<Signal>& nets, unsigned leaves, const Function& plain) {
    std::vector<Wire> wires;
    for (std::size_t at = 0; at < nets.size(); ++at) {
      wires.push_back(
          {static_cast<std::uint16_t>(at < leaves ? at : at - leaves), nets[at].negated()});
    }
    Function there =
        Transform(std::span(wires).first(leaves), std::span(wires).subspan(leaves)).apply(plain);
    const std::optional<Transform> transform = wiring_of(there, options_.equivalence);
    if (transform) {
      result_.places.push_back({{nets.begin(), nets.begin() + leaves},
                                {nets.begin() + leaves, nets.end()},
                                std::move(there),
                                *transform});
    }
    return transform.has_value();
  }

  std::optional<Transform> wiring_of(const Function& there, Equivalence equivalence) {
    auto& known = wirings_[equivalence == Equivalence::npn ? 0 : 1];
    const auto [entry, added] = known.try_emplace(there);
    if (added) {
      entry->second = match(there, function_,
                            {.equivalence = equivalence,
                             .pipeline = Pipeline::fast,
                             .fewest_inverters = there.inputs() <= 8 && there.outputs() <= 4})
                          .transform;
    }
    return entry->second;
  }

  const Circuit& circuit_;
  const Function& function_;
  const FindOptions& options_;
  const Deadline deadline_;
  const NetNames names_;
  /// The nodes that may be leaves or roots.
  std::vector<bool> live_;
  /// By the form of an output.
  std::map<TruthTable, Finds> finds_;
  std::vector<Part> parts_;

  std::vector<std::pair<Node, const Cut*>> chosen_;
  std::size_t joins_ = 0;
  std::set<std::vector<Node>> listed_;
  std::array<std::unordered_map<Function, std::optional<Transform>>, 2> wirings_;
  Places result_;
};

}  // namespace
}  // namespace cuts

Places find_places(const Circuit& circuit, const Function& function, const FindOptions& options) {
  return cuts::Finder(circuit, function, options).run();
}

}  // namespace boolmatch
