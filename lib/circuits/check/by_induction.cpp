// Van Eijk's register correspondence. All candidates start in one class with the constant, each in
// the phase that it has in one state. A class splits wherever one step from a state that respects
// all classes tells its members apart: first by simulation, then by the prover's counterexamples.
#include <unordered_map>

#include "base/core/hash.hpp"
#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

/// Simulation stops after so many random rows in a row have split nothing.
constexpr unsigned patience = 8;

class Correspondence {
 public:
  Correspondence(const Product& product, Relation given, Start start, Patterns& patterns,
                 Budget& budget)
      : product_(product),
        given_(std::move(given)),
        claimed_(claimed_in(product, given_)),
        patterns_(patterns),
        budget_(budget),
        phase_(given_.size()),
        logic_(product.registers) {
    std::vector<std::size_t>& all = classes_.emplace_back();
    std::vector<Signal*> signals;
    // REVISED's come first, so that one of them leads each class.
    for (std::size_t at = given_.size(); at-- > 0;) {
      const Register& one = product.registers[at];
      if (one.kind != Kind::storage || given_[at] || (product.is_golden(at) && !one.live)) continue;
      if ((claimed_[at] || !one.live) && !start.with_twins) continue;
      all.push_back(at);
      phase_[at] = one.initial == Circuit::Initial::unknown ? start.high
                                                            : one.initial == Circuit::Initial::one;
      std::ranges::copy(logic_[at].signals(), std::back_inserter(signals));
    }
    redirect(signals, [&](std::vector<Signal> roots) {
      graph_ = extract(product.graph, roots);
      return roots;
    });
    for (unsigned step = 0; step < start.steps; ++step) {
      const Row nodes = step_from(patterns.random_row(0));
      for (const std::size_t at : all) phase_[at] = (value_of(nodes, logic_[at].next) & 1) != 0;
    }
    drop_useless();
  }

  Relation run(Work work) {
    const Quota quota(budget_, work);
    while (!quota.exhausted()) {
      for (unsigned turn = 0, idle = 0; idle < patience && !quota.exhausted(); ++turn) {
        idle = split(patterns_.random_row(turn)) ? 0 : idle + 1;
      }
      bool learned = false;
      for (std::size_t row = patterns_.rows.size(); row-- > Patterns::random_rows;) {
        learned |= split(patterns_.rows[row]);
      }
      if (learned) continue;
      // What is still in question after a short proof is more likely right than wrong.
      std::vector<std::size_t> members;
      Trial trial(product_, hypothesis(&members), budget_, &members);
      trial.prove(std::min(quota.left(), prove::sweeping_work(trial.graph.size())), patterns_);
      for (std::size_t row = patterns_.rows.size(); row-- > Patterns::random_rows;) {
        learned |= trial.count(Status::refuted) > 0 && split(patterns_.rows[row]);
      }
      if (!learned) return conclusion();
    }
    return given_;
  }

 private:
  using Class = std::vector<std::size_t>;

  Signal image_of(std::size_t at, std::size_t leader) const {
    return product_.registers[leader].state.negated_if(phase_[at] != phase_[leader]);
  }

  Relation hypothesis(std::vector<std::size_t>* members = nullptr) const {
    Relation relation = given_;
    for (const Class& group : classes_) {
      const bool is_constant = &group == classes_.data();
      for (const std::size_t at : std::span(group).subspan(is_constant ? 0 : 1)) {
        relation[at] = is_constant ? Signal::constant(phase_[at]) : image_of(at, group.front());
        if (members != nullptr) members->push_back(at);
      }
    }
    return flattened(std::move(relation));
  }

  /// An image may have got an image itself.
  Relation flattened(Relation relation) const {
    for (std::optional<Signal>& image : relation) {
      const auto other = product_.register_at(image.value_or(Signal()).node());
      const std::optional<Signal> further = other ? relation[*other] : std::nullopt;
      if (image && further) image = further->negated_if(image->negated());
    }
    return relation;
  }

  Row step_from(Row inputs) const {
    const Relation relation = hypothesis();
    budget_.spend(10 * inputs.size());
    for (std::size_t at = 0; at < relation.size(); ++at) {
      const Signal state = product_.registers[at].state;
      const Signal image = relation[at].value_or(state);
      inputs[state.node() - 1] =
          (image.node() == 0 ? 0 : inputs[image.node() - 1]) ^ all_if(image.negated());
    }
    return simulated(graph_, inputs, budget_);
  }

  bool split(const Row& inputs) {
    const Row nodes = step_from(inputs);
    const auto next_of = [&](std::size_t at) {
      const Register& one = logic_[at];
      const Word takes =
          value_of(nodes, one.force) | (one.has_edge() ? ~value_of(nodes, one.clock) : 0);
      const Word next = (takes & value_of(nodes, one.next)) | (~takes & value_of(nodes, one.state));
      return next ^ all_if(phase_[at]);
    };
    const std::size_t before = classes_.size();
    for (std::size_t c = 0; c < before; ++c) {
      const Class group = std::exchange(classes_[c], {});
      const Word leading = c == 0 ? 0 : next_of(group.front());
      std::unordered_map<std::uint64_t, std::size_t> part_of;
      for (const std::size_t at : group) {
        const Register& one = logic_[at];
        // An x agrees with the leader.
        const Word unknown = value_of(nodes, one.unknown.next);
        const Word next = (next_of(at) & ~unknown) | (leading & unknown);
        const std::uint64_t key =
            hash_words(std::array{next, one.has_edge() ? value_of(nodes, one.clock) : 0,
                                  value_of(nodes, one.force)},
                       0);
        std::size_t part = 0;
        if (c > 0 || next != 0) {
          part = part_of.emplace(key, c > 0 && part_of.empty() ? c : classes_.size()).first->second;
        }
        if (part == classes_.size()) classes_.emplace_back();
        classes_[part].push_back(at);
      }
      budget_.spend(50 * group.size());
    }
    const bool did_split = classes_.size() > before;
    drop_useless();
    return did_split;
  }

  bool may_merge(std::size_t at) const {
    return product_.is_golden(at) || product_.registers[at].initial != Circuit::Initial::unknown;
  }

  // Any other register of REVISED may power up as it likes.
  void drop_useless() {
    const auto is_useless = [&](const Class& group) {
      return std::ranges::none_of(group, [&](std::size_t at) { return may_merge(at); });
    };
    if (is_useless(classes_.front())) classes_.front().clear();
    const auto dropped =
        std::remove_if(classes_.begin() + 1, classes_.end(), [&](const Class& group) {
          return group.size() < 2 || product_.is_golden(group.front()) || is_useless(group);
        });
    classes_.erase(dropped, classes_.end());
  }

  // Of REVISED's members, only those that start right may merge. Where several others are left,
  // GOLDEN's stay open: the matcher can tell them apart by what reads them.
  Relation conclusion() const {
    Relation relation = given_;
    for (const Class& group : classes_) {
      const bool is_constant = &group == classes_.data();
      const auto known = std::ranges::find_if(group, [&](std::size_t at) { return may_merge(at); });
      Class claimed;
      Class unclaimed;
      for (const std::size_t at : group) {
        if (product_.is_golden(at)) continue;
        const Signal image = is_constant ? Signal::constant(phase_[at]) : image_of(at, *known);
        if ((is_constant || at != *known) && product_.starts_as(at, image)) {
          relation[at] = image;
        } else {
          (claimed_[at] || !product_.registers[at].live ? claimed : unclaimed).push_back(at);
        }
      }
      if (unclaimed.size() > 1) continue;
      for (const std::size_t at : group) {
        if (!product_.is_golden(at)) continue;
        relation[at] = !unclaimed.empty() ? image_of(at, unclaimed.front())
                       : is_constant      ? Signal::constant(phase_[at])
                                          : image_of(at, claimed.front());
      }
    }
    return flattened(std::move(relation));
  }

  const Product& product_;
  const Relation given_;
  const std::vector<bool> claimed_;
  Patterns& patterns_;
  Budget& budget_;
  std::vector<bool> phase_;
  /// The candidates' signals are those of `graph_`, which has only their logic.
  std::vector<Register> logic_;
  Circuit graph_;
  /// The first holds the constants.
  std::vector<Class> classes_;
};

}  // namespace

Relation pair_by_induction(const Product& product, Relation relation, Start start,
                           Patterns& patterns, Budget& budget, Work work) {
  return Correspondence(product, std::move(relation), start, patterns, budget).run(work);
}

}  // namespace boolmatch::checking
