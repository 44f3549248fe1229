#include "tables/match/phase4_form.hpp"

#include <algorithm>
#include <tuple>

#include "base/core/access.hpp"
#include "tables/canon/canonizer.hpp"
#include "tables/signature/symmetric_inputs.hpp"

namespace boolmatch {
namespace {

/// Classes of symmetric inputs that can all trade places with each other.
struct Group {
  std::uint32_t ones;
  std::vector<SymmetryClass> classes;

  auto key() const { return std::tuple(ones, classes.front().size(), classes.size()); }
};

class FormBuilder {
 public:
  FormBuilder(const TruthTable& f, bool negate_output, bool may_negate_inputs)
      : table_(negate_output ? ~f : f),
        relabelling_{{}, negate_output},
        may_negate_(may_negate_inputs) {
    total_ = kernels().cofactor_counts(table_.words().data(), table_.inputs(), ones_.data());
    if (may_negate_) fix_phases();
    sort_groups();
  }

  CanonicalForm improved(const Deadline& deadline) {
    for (bool lowered = true; lowered;) {
      lowered = false;
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        deadline.check();
        lowered |= try_negations(groups_[g]);
        if (g > 0 && groups_[g - 1].key() == groups_[g].key()) {
          lowered |= try_exchange(groups_[g - 1], groups_[g]);
        }
      }
    }
    return {table_, transform_of(relabelling_, table_.inputs())};
  }

 private:
  void accept(const CubeMap& map, TruthTable moved) {
    table_ = std::move(moved);
    relabelling_.map = relabelling_.map.then(map, table_.inputs());
  }

  bool lowers(const CubeMap& map) {
    TruthTable moved = pulled_back(table_, map);
    if (moved >= table_) return false;
    accept(map, std::move(moved));
    return true;
  }

  void fix_phases() {
    CubeMap map;
    for (unsigned i = 0; i < table_.inputs(); ++i) {
      if (2 * ones_[i] <= total_) continue;
      map.origin |= input_bit(i);
      ones_[i] = total_ - ones_[i];
    }
    accept(map, pulled_back(table_, map));
  }

  /// Puts each group's inputs side by side, each class in one phase.
  void sort_groups() {
    for (const SymmetryClass& inputs : symmetry_classes({&table_, 1}, may_negate_)) {
      const std::uint32_t ones = ones_[inputs.front().pin];
      const auto home = std::ranges::find_if(groups_, [&](const Group& group) {
        return group.ones == ones && interchangeable(table_, group.classes.front(), inputs);
      });
      (home != groups_.end() ? *home : groups_.emplace_back(Group{ones, {}}))
          .classes.push_back(inputs);
    }
    std::ranges::stable_sort(groups_, {}, &Group::key);
    CubeMap map;
    std::uint16_t position = 0;
    for (Group& group : groups_) {
      for (SymmetryClass& inputs : group.classes) {
        for (Wire& input : inputs) {
          map.source[position] = static_cast<std::uint8_t>(input.pin);
          map.origin |= InputSet{input.negated} << input.pin;
          input = {position++, false};
        }
      }
    }
    accept(map, pulled_back(table_, map));
  }

  bool try_negations(const Group& group) {
    if (!may_negate_ || 2 * group.ones != total_) return false;
    bool lowered = false;
    for (const SymmetryClass& inputs : group.classes) {
      lowered |= lowers(CubeMap::translation(class_negation(table_, inputs)));
    }
    return lowered;
  }

  bool try_exchange(const Group& a, const Group& b) {
    CubeMap map;
    for (std::size_t c = 0; c < a.classes.size(); ++c) {
      map = map.then(class_exchange(a.classes[c], b.classes[c]), table_.inputs());
    }
    return lowers(map);
  }

  TruthTable table_;
  Relabelling relabelling_;
  bool may_negate_;
  std::uint32_t total_ = 0;
  PerInput<std::uint32_t> ones_{};
  std::vector<Group> groups_;
};

}  // namespace

CanonicalForm semi_canonical_form(const TruthTable& f, Equivalence equivalence,
                                  const Deadline& deadline) {
  const auto form_with = [&](bool negate_output) {
    return FormBuilder(f, negate_output, equivalence != Equivalence::p).improved(deadline);
  };
  if (equivalence != Equivalence::npn) return form_with(false);
  const std::size_t twice_the_ones = 2 * f.count_ones();
  if (twice_the_ones != f.size()) return form_with(twice_the_ones > f.size());
  CanonicalForm plain = form_with(false);
  CanonicalForm negated = form_with(true);
  return std::move(negated.form[0] < plain.form[0] ? negated : plain);
}

}  // namespace boolmatch
