// All that the cells can be tied to compute. One step ties an input to a constant or to another
// input, or drops an output. The steps lead from class to class, and cells share most of those, so
// each class is expanded once; a cell then gets every class that its own can reach.
#include <algorithm>
#include <deque>

#include "boolmatch/canonical.hpp"
#include "mapping/cells/index_state.hpp"

namespace boolmatch {
namespace cells {
namespace {

constexpr unsigned most_tied_inputs = 8;
constexpr unsigned most_tied_outputs = 4;

class TieGraph {
 public:
  explicit TieGraph(CellIndex::State& index) : index_(index) {}

  void add_class(std::size_t root) {
    const std::vector<std::size_t>& members = index_.classes[root];
    const Function form = index_.forms.form(root).function();
    std::vector<bool> reached;
    std::deque<Step> queue = {{root, Wiring(Transform::identity(form.inputs(), form.outputs()))}};
    for (; !queue.empty(); queue.pop_front()) {
      const auto& [entry, way] = queue.front();
      index_.hits.resize(index_.forms.size());
      for (const std::size_t cell : members)
        index_.hits[entry].push_back({cell, index_.ways.size()});
      index_.ways.push_back(way);
      if (!index_.has_ties_of(members.front())) break;
      const std::vector<Step>& steps = steps_from(entry);
      reached.resize(index_.forms.size());
      for (const Step& step : steps) {
        if (reached[step.entry]) continue;
        reached[step.entry] = true;
        queue.push_back({step.entry, followed_by(way, step.wiring)});
      }
    }
  }

 private:
  struct Step {
    std::size_t entry;
    Wiring wiring;
  };

  const std::vector<Step>& steps_from(std::size_t entry) {
    steps_.resize(std::max(steps_.size(), entry + 1));
    if (steps_[entry]) return *steps_[entry];
    std::vector<Step> steps;
    const Function form = index_.forms.form(entry).function();
    const Wiring same(Transform::identity(form.inputs(), form.outputs()));
    for (unsigned i = 0; i < form.inputs(); ++i) {
      for (const bool negated : {false, true}) {
        Wiring tied = same;
        tied.in[i] = Connection::constant(negated);
        add_step(form, tied, i, steps);
        for (unsigned j = 0; j < i && (!negated || index_.equivalence != Equivalence::p); ++j) {
          tied.in[i] = Connection::to(j, negated);
          add_step(form, tied, i, steps);
        }
      }
    }
    for (unsigned j = 0; j < form.outputs() && form.outputs() > 1; ++j) {
      Wiring fewer = same;
      fewer.out.erase(fewer.out.begin() + j);
      add_step(form, fewer, std::nullopt, steps);
    }
    return steps_[entry].emplace(std::move(steps));
  }

  /// `wiring` changes at most the input `tied`.
  void add_step(const Function& form, Wiring wiring, std::optional<unsigned> tied,
                std::vector<Step>& steps) {
    std::vector<TruthTable> tables;
    for (const Connection output : wiring.out) {
      TruthTable& table = tables.emplace_back(form[output.pin]);
      if (!tied) continue;
      const Connection c = wiring.in[*tied];
      TruthTable driver =
          c.is_pin() ? TruthTable::variable(form.inputs(), c.pin) : TruthTable(form.inputs());
      if (c.negated) driver = ~driver;
      table = (driver & table.cofactor(*tied, true)) | (~driver & table.cofactor(*tied, false));
    }
    const Function result(std::move(tables));
    const CanonicalForm found = canonical_form(result.shrunk(), index_.equivalence);
    const std::size_t entry = index_.entry_of(found.form);
    if (std::ranges::count(steps, entry, &Step::entry) != 0) return;
    const std::vector<unsigned> support = result.support();
    for (Connection& c : wiring.in) {
      if (!c.is_pin()) continue;
      const auto place = std::ranges::find(support, c.pin);
      c = place == support.end() ? Connection::constant(c.negated)
                                 : Connection::to(place - support.begin(), c.negated);
    }
    steps.push_back({entry, followed_by(wiring, Wiring(found.transform.inverse()))});
  }

  CellIndex::State& index_;
  std::deque<std::optional<std::vector<Step>>> steps_;
};

}  // namespace

Wiring followed_by(const Wiring& first, const Wiring& second) {
  const auto through = [](Connection c, const std::vector<Connection>& drivers) {
    if (!c.is_pin()) return c;
    Connection driver = drivers[c.pin];
    driver.negated = driver.negated != c.negated;
    return driver;
  };
  Wiring both;
  for (const Connection c : first.in) both.in.push_back(through(c, second.in));
  for (const Connection c : second.out) both.out.push_back(through(c, first.out));
  return both;
}

Function distinct_outputs(const Function& function, Equivalence equivalence,
                          std::vector<Wire>& copies) {
  std::vector<TruthTable> kept;
  for (const TruthTable& table : function.tables()) {
    auto same = std::ranges::find(kept, table);
    const bool negated = same == kept.end() && equivalence == Equivalence::npn &&
                         (same = std::ranges::find(kept, ~table)) != kept.end();
    copies.push_back({static_cast<std::uint16_t>(same - kept.begin()), negated});
    if (same == kept.end()) kept.push_back(table);
  }
  return Function(std::move(kept));
}

void add_ties(CellIndex::State& index) {
  TieGraph graph(index);
  for (std::size_t root = 0; root < index.classes.size(); ++root) graph.add_class(root);
  index.hits.resize(index.forms.size());
  for (auto& hits : index.hits) {
    std::ranges::sort(
        hits, [&](const auto& a, const auto& b) { return index.ranks_before(a.cell, b.cell); });
  }
}

}  // namespace cells

bool CellIndex::State::has_ties_of(std::size_t cell) const {
  const Transform& to_form = entries[cell].to_form;
  return to_form.in().size() <= cells::most_tied_inputs &&
         to_form.out().size() <= cells::most_tied_outputs;
}

}  // namespace boolmatch
