// Looking cells up by a query's canonical form.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/kernels/cube_map.hpp"
#include "boolmatch/canonical.hpp"
#include "mapping/cells/index_state.hpp"
#include "tables/canon/small_forms.hpp"

namespace boolmatch {
namespace cells {
namespace {

InputSet support_of(const Function& function) {
  InputSet support = 0;
  for (const TruthTable& table : function.tables()) {
    for (unsigned i = 0; i < table.inputs(); ++i) support |= table.depends_on(i) ? input_bit(i) : 0;
  }
  return support;
}

PerInput<std::uint16_t> members_of(InputSet set) {
  PerInput<std::uint16_t> members{};
  for (unsigned at = 0; set != 0; set &= set - 1) members[at++] = lowest_input(set);
  return members;
}

/// Extends a transform between two supports to `inputs` inputs, by pairing off the unused ones.
Transform widened(Transform narrow, InputSet f_support, InputSet g_support, unsigned inputs) {
  if (narrow.in().size() == inputs) return narrow;
  PerInput<Wire> in{};
  const auto f_pins = members_of(f_support);
  const auto g_pins = members_of(g_support);
  for (std::size_t i = 0; i < narrow.in().size(); ++i) {
    in[f_pins[i]] = {g_pins[narrow.in()[i].pin], narrow.in()[i].negated};
  }
  InputSet g_unused = ~g_support;
  for (InputSet f_unused = first_inputs(inputs) & ~f_support; f_unused != 0;
       f_unused &= f_unused - 1, g_unused &= g_unused - 1) {
    in[lowest_input(f_unused)].pin = static_cast<std::uint16_t>(lowest_input(g_unused));
  }
  return {std::span(in).first(inputs), narrow.out()};
}

/// The number of the query's form among the index's, if it is there.
std::optional<std::size_t> locate(const CellIndex::State& index, const Function& query,
                                  InputSet support, Transform& from_form) {
  if (std::popcount(support) > static_cast<int>(index.widest)) return std::nullopt;
  CanonicalForm found = support == first_inputs(query.inputs())
                            ? canonical_form(query, index.equivalence)
                            : canonical_form(query.shrunk(), index.equivalence);
  from_form = std::move(found.transform);
  std::vector<Word> several;
  if (query.outputs() > 1) append_words(several, found.form);
  const FormKey key{found.form.inputs(), several.empty() ? found.form[0].words() : several};
  return index.forms.find(key, key.hash());
}

bool is_small(const Function& query) {
  return query.outputs() == 1 && query.inputs() <= widest_looked_up;
}

std::size_t place_of_small(Word form, unsigned inputs) { return form | Word{1} << (1U << inputs); }

/// `support_of` and `locate` in two lookups, for a query that `is_small`.
std::optional<std::size_t> locate_small(const CellIndex::State& index, const TruthTable& query,
                                        InputSet& support, Transform& from_form) {
  Word table = query.words().front();
  unsigned inputs = 0;
  for (unsigned i = 0; i < query.inputs(); ++i) {
    if (flip_in_word(table, i) == table) continue;
    support |= input_bit(i);
    if (inputs != i) table = swap_in_word(table, inputs, i);
    ++inputs;
  }
  const SmallForm found = small_form(table & used_bits(inputs), inputs, index.equivalence);
  const std::size_t place = place_of_small(found.form(), inputs);
  if (place >= index.small_forms.size() || index.small_forms[place] == 0) return std::nullopt;
  const Wire output{0, found.negated()};
  from_form = TransformAccess::undoing(found.relabelling().map, inputs, std::span(&output, 1));
  return index.small_forms[place] - 1;
}

void index_small_forms(CellIndex::State& index) {
  for (std::uint32_t number = 0; number < index.forms.size(); ++number) {
    const FormKey form = index.forms.form(number);
    if (form.inputs > widest_looked_up || form.words.size() > 1) continue;
    const std::size_t place = place_of_small(form.words.front(), form.inputs);
    index.small_forms.resize(std::max(index.small_forms.size(), place + 1));
    index.small_forms[place] = number + 1;
  }
}

Transform plain_transform(const CellIndex::State& index, std::size_t cell,
                          const Transform& from_form, InputSet support, unsigned inputs) {
  const auto& entry = index.entries[cell];
  return widened(entry.to_form.then(from_form), entry.support, support,
                 std::max(index.cells[cell].function.inputs(), inputs));
}

}  // namespace
}  // namespace cells

bool CellIndex::State::ranks_before(std::size_t a, std::size_t b) const {
  const auto key = [this](std::size_t at) {
    const Cell& cell = cells[at];
    return std::tuple(!cell.has_area, cell.area, ties == Ties::allowed ? cell.function.inputs() : 0,
                      at);
  };
  return key(a) < key(b);
}

std::size_t CellIndex::State::entry_of(const Function& form) {
  std::vector<Word> words;
  append_words(words, form);
  const FormKey key{form.inputs(), words};
  return forms.add(key, key.hash());
}

CellIndex::CellIndex(std::vector<Cell> cells, Equivalence equivalence, Ties ties) {
  const auto state = std::make_shared<State>();
  state->cells = std::move(cells);
  state->equivalence = equivalence;
  state->ties = ties;
  for (const Cell& cell : state->cells) {
    require(!std::isnan(cell.area), "CellIndex", "an area that is a number for each cell");
    const CanonicalForm canonical = canonical_form(cell.function.shrunk(), equivalence);
    const std::size_t number = state->entry_of(canonical.form);
    if (number == state->classes.size()) state->classes.emplace_back();
    state->classes[number].push_back(state->entries.size());
    state->entries.push_back({cells::support_of(cell.function), canonical.transform.inverse()});
    state->widest = std::max(state->widest, canonical.form.inputs());
  }
  for (std::vector<std::size_t>& members : state->classes) {
    std::ranges::sort(members,
                      [&](std::size_t a, std::size_t b) { return state->ranks_before(a, b); });
  }
  if (ties == Ties::allowed) cells::add_ties(*state);
  cells::index_small_forms(*state);
  state_ = state;
}

const std::vector<Cell>& CellIndex::cells() const { return state_->cells; }
const std::vector<std::vector<std::size_t>>& CellIndex::classes() const { return state_->classes; }
Equivalence CellIndex::equivalence() const { return state_->equivalence; }
Ties CellIndex::ties() const { return state_->ties; }

std::vector<CellMatch> CellIndex::find(const Function& query) const {
  const bool small = cells::is_small(query);
  InputSet support = small ? 0 : cells::support_of(query);
  Transform from_form;
  const std::optional<std::size_t> number =
      small ? cells::locate_small(*state_, query[0], support, from_form)
            : cells::locate(*state_, query, support, from_form);
  if (!number || *number >= classes().size()) return {};
  std::vector<CellMatch> matches;
  matches.reserve(classes()[*number].size());
  for (const std::size_t cell : classes()[*number]) {
    matches.push_back(
        {cell, cells::plain_transform(*state_, cell, from_form, support, query.inputs())});
  }
  return matches;
}

CellHits CellIndex::lookup(const Function& query) const {
  CellHits hits;
  hits.index_ = state_.get();
  hits.inputs_ = query.inputs();
  const bool tied = ties() == Ties::allowed;
  std::optional<std::size_t> number;
  if (cells::is_small(query)) {
    number = cells::locate_small(*state_, query[0], hits.support_, hits.from_form_);
  } else {
    hits.support_ = cells::support_of(query);
    number =
        tied && query.outputs() > 1
            ? cells::locate(*state_, cells::distinct_outputs(query, equivalence(), hits.copies_),
                            hits.support_, hits.from_form_)
            : cells::locate(*state_, query, hits.support_, hits.from_form_);
  }
  if (!number) return hits;
  hits.class_ = *number;
  hits.size_ = tied ? state_->hits[*number].size() : classes()[*number].size();
  return hits;
}

std::size_t CellHits::cell(std::size_t hit) const {
  require(hit < size_, "CellHits", "the number of a hit");
  return index_->ties == Ties::allowed ? index_->hits[class_][hit].cell
                                       : index_->classes[class_][hit];
}

Wiring CellHits::wiring(std::size_t hit) const {
  const std::size_t found = cell(hit);
  if (index_->ties == Ties::forbidden) {
    return Wiring(cells::plain_transform(*index_, found, from_form_, support_, inputs_));
  }
  const auto& entry = index_->entries[found];
  const Wiring narrow = cells::followed_by(
      cells::followed_by(Wiring(entry.to_form), index_->ways[index_->hits[class_][hit].way]),
      Wiring(from_form_));
  Wiring wiring;
  wiring.in.assign(std::max(index_->cells[found].function.inputs(), inputs_),
                   Connection::constant(false));
  const auto cell_pins = cells::members_of(entry.support);
  const auto query_pins = cells::members_of(support_);
  for (std::size_t i = 0; i < narrow.in.size(); ++i) {
    const Connection c = narrow.in[i];
    wiring.in[cell_pins[i]] = c.is_pin() ? Connection::to(query_pins[c.pin], c.negated) : c;
  }
  if (copies_.empty()) wiring.out = narrow.out;
  for (const Wire copy : copies_) {
    wiring.out.push_back(
        Connection::to(narrow.out[copy.pin].pin, narrow.out[copy.pin].negated != copy.negated));
  }
  return wiring;
}

}  // namespace boolmatch
