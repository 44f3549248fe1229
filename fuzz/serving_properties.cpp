// Can something serve? Don't-cares, tied cells, finding and the class database, against brute
// force.
#include <algorithm>
#include <set>
#include <sstream>

#include "boolmatch/cells.hpp"
#include "boolmatch/classifier.hpp"
#include "boolmatch/cuts.hpp"
#include "properties.hpp"
#include "tables/dontcare/problem.hpp"
#include "wiring_walk.hpp"

namespace boolmatch::fuzz {
namespace {

/// Each point is 1 with a chance of `eighths` in 8.
Function noise_like(const Function& function, unsigned eighths, Rng& rng) {
  std::vector<TruthTable> tables(function.outputs(), TruthTable(function.inputs()));
  for (TruthTable& table : tables) {
    for (std::size_t x = 0; x < table.size(); ++x) table.set(x, rng.below(8) < eighths);
  }
  return Function(std::move(tables));
}

/// Opens up to half of the points, and puts noise there.
IncompleteFunction opened(const Function& function, Rng& rng) {
  const unsigned open = rng.below(5);
  if (open == 0) return {function};
  const Function care = noise_like(function, 8 - open, rng);
  const Function noise = noise_like(function, 4, rng);
  std::vector<TruthTable> tables;
  for (unsigned j = 0; j < function.outputs(); ++j)
    tables.push_back(function[j] ^ (noise[j] & ~care[j]));
  return {Function(std::move(tables)), care};
}

/// The fewest inverters of any wiring that keeps the locks.
std::optional<std::size_t> fewest_by_walk(const IncompleteFunction& f, const IncompleteFunction& g,
                                          const MatchOptions& options, bool tie,
                                          std::size_t* count = nullptr) {
  std::optional<std::size_t> fewest;
  walk_wirings(f, g, options.equivalence, tie, [&](const Wiring& wiring) {
    for (const Lock& lock : options.locked_inputs) {
      if (wiring.in[lock.f_pin] != Connection::to(lock.g_pin)) return;
    }
    fewest = std::min(fewest.value_or(SIZE_MAX), wiring.inverters());
    if (count != nullptr) ++*count;
  });
  return fewest;
}

/// In a match the searches take turns, and the first would hide a fault in the others.
void expect_each_search(const IncompleteFunction& f, const IncompleteFunction& g,
                        const MatchOptions& options, bool matches) {
  using namespace dontcare;
  const Deadline unlimited;
  const auto locked = [&](unsigned Lock::*side) {
    return options.locked_inputs.empty() ? 0 : input_bit(options.locked_inputs.front().*side);
  };
  const Specification ours(f, f.value.inputs(), locked(&Lock::f_pin), options.equivalence,
                           unlimited);
  const Specification theirs(g, g.value.inputs(), locked(&Lock::g_pin), options.equivalence,
                             unlimited);
  const std::optional<dontcare::Problem> problem = pose(ours, theirs, options, unlimited);
  expect(problem || !matches, "the bounds on single inputs keep a match");
  for (unsigned attempt = 0; problem && attempt < 4; ++attempt) {
    Budget budget(UINT64_MAX, unlimited);
    const bool forward = attempt < 2;
    const auto search = attempt % 2 == 0 ? search_by_cofactors : search_by_points;
    const std::optional<Transform> found =
        search(forward ? *problem : problem->reversed(), attempt / 2, budget);
    expect(found.has_value() == matches, "each search with don't-cares is exact by itself");
    expect(!found || wires(Wiring(forward ? *found : found->inverse()), f, g),
           "a search's wiring is right");
  }
}

Circuit random_circuit(Rng& rng) {
  Circuit circuit;
  for (unsigned inputs = 3 + rng.below(3); inputs > 0; --inputs) circuit.add_input();
  const auto any = [&] {
    return Signal(1 + rng.below(circuit.size() - 1)).negated_if(rng.below(2) == 0);
  };
  for (unsigned step = 0; step < 30 && circuit.size() < 12; ++step) {
    const Signal a = any();
    const Signal b = any();
    rng.below(3) == 0 ? circuit.differ(a, b) : circuit.both(a, b);
  }
  for (Node node = 1; node < circuit.size(); ++node) circuit.add_output(Signal(node));
  return circuit;
}

/// The leaves that the root meets first on its way down, as a set of bits. Bit 0 marks another
/// source.
unsigned reached(const Circuit& circuit, Node node, unsigned leaves) {
  if ((leaves >> node & 1) != 0) return 1U << node;
  if (!circuit.is_gate(node)) return 1;
  return reached(circuit, circuit.gate(node).left.node(), leaves) |
         reached(circuit, circuit.gate(node).right.node(), leaves);
}

/// A set of leaves, and a set of one or two roots.
using Spot = std::pair<unsigned, unsigned>;

/// Each root depends on all the leaves that it reaches, and two roots share one.
std::vector<std::pair<Spot, Function>> all_spots(const Circuit& circuit, unsigned size,
                                                 bool pairs) {
  std::vector<std::pair<Spot, Function>> spots;
  for (unsigned set = 0; set < 1U << circuit.size(); set += 2) {
    if (std::popcount(set) != static_cast<int>(size)) continue;
    std::vector<Node> leaves;
    for (unsigned rest = set; rest != 0; rest &= rest - 1) leaves.push_back(std::countr_zero(rest));
    std::vector<std::tuple<Node, unsigned, TruthTable>> roots;
    for (Node node = 1; node < circuit.size(); ++node) {
      const unsigned used = reached(circuit, node, set);
      if ((used & 1) != 0 || std::popcount(used) < 2) continue;
      const Signal root(node);
      const TruthTable table = circuit.tables({&root, 1}, leaves).front();
      if (std::ssize(Function(table).support()) != std::popcount(used)) continue;
      if (!pairs && used == set) spots.push_back({{set, 1U << node}, table});
      for (const auto& [other, also_used, other_table] : roots) {
        if (pairs && used == set && also_used == set) {
          spots.push_back({{set, 1U << node | 1U << other}, Function({table, other_table})});
        }
      }
      roots.emplace_back(node, used, table);
    }
  }
  return spots;
}

}  // namespace

void check_dont_cares(Subject& subject) {
  const unsigned inputs = subject.f.inputs();
  const unsigned outputs = subject.f.outputs();
  if (inputs > 7 || outputs > 6) return;
  MatchOptions options{.equivalence = subject.equivalence};
  const IncompleteFunction f = opened(subject.f, subject.rng);
  const IncompleteFunction copy = opened(subject.scrambled(subject.f), subject.rng);
  const MatchResult planted = match_incomplete(f, copy, options);
  expect(planted.transform && planted.transform->allowed_by(subject.equivalence) &&
             wires(Wiring(*planted.transform), f, copy),
         "an opened copy matches, and by a right wiring");
  if (inputs + outputs > 6 || inputs > 4) return;

  const IncompleteFunction g = opened(subject.scrambled(subject.g), subject.rng);
  if (inputs > 0 && subject.rng.below(3) == 0) {
    options.locked_inputs = {{static_cast<unsigned>(subject.rng.below(inputs)),
                              static_cast<unsigned>(subject.rng.below(inputs))}};
  }
  options.fewest_inverters = outputs <= 3;
  const std::optional<std::size_t> fewest = fewest_by_walk(f, g, options, false);
  const MatchResult result = match_incomplete(f, g, options);
  expect(result.verdict == (fewest ? Verdict::equivalent : Verdict::different),
         "the verdict with don't-cares is brute force's");
  expect(!fewest || wires(Wiring(*result.transform), f, g), "the wiring with don't-cares is right");
  expect(!fewest || !options.fewest_inverters || result.transform->inverters() == *fewest,
         "it has the fewest inverters");
  expect_each_search(f, g, options, fewest.has_value());
}

void check_tied_cells(Subject& subject) {
  if (subject.f.inputs() > 4 || subject.f.outputs() > 2) return;
  Rng& rng = subject.rng;
  // A strapped cell, or a strapped stranger.
  const unsigned inputs = rng.below(4);
  Wiring strap;
  for (unsigned i = 0; i < subject.f.inputs(); ++i) {
    const unsigned pin = rng.below(inputs + 1);
    strap.in.push_back(pin == inputs ? Connection::constant(rng.below(2) == 0)
                                     : Connection::to(pin, rng.below(4) == 0));
  }
  for (unsigned j = 1 + rng.below(2); j > 0; --j)
    strap.out.push_back(Connection::to(rng.below(subject.f.outputs()), rng.below(4) == 0));
  const Function strapped = strap.apply(rng.below(2) == 0 ? subject.f : subject.g, inputs);
  const IncompleteFunction query =
      rng.below(2) == 0 ? opened(strapped, rng) : IncompleteFunction{strapped};

  std::size_t count = 0;
  const IncompleteFunction cell{subject.f};
  const auto fewest =
      fewest_by_walk(cell, query, {.equivalence = subject.equivalence}, true, &count);
  const CellIndex index({{.function = subject.f}}, subject.equivalence, Ties::allowed);
  const CellRanking ranking = index.rank(query);
  expect(ranking.choices.size() == (fewest ? 1 : 0),
         "a tied cell serves just where brute force says so");
  expect(!fewest || (wires(ranking.choices[0].wiring, cell, query) &&
                     ranking.choices[0].wiring.inverters() == *fewest),
         "a tied cell's wiring is right, and has the fewest inverters");
  expect(index.wirings(0, query).size() == count, "all distinct wirings are listed");
  if (query.care) return;
  const CellHits hits = index.lookup(query.value);
  expect(hits.size() == ranking.choices.size() && (!fewest || wires(hits.wiring(0), cell, query)),
         "the lookup has that cell, with a right wiring");
}

void check_finding(Subject& subject) {
  // The trial gives only the seed, so a share of them is enough.
  if (subject.rng.below(8) != 0) return;
  const Circuit circuit = random_circuit(subject.rng);
  const auto spots = all_spots(circuit, 2 + subject.rng.below(4), subject.rng.below(3) == 0);
  if (spots.empty()) return;
  const Function sought = spots[subject.rng.below(spots.size())].second;
  std::multiset<Spot> expected;
  for (const auto& [spot, function] : spots) {
    if (match(function, sought, {subject.equivalence, Pipeline::fast}).transform)
      expected.insert(spot);
  }
  const Places found = find_places(circuit, sought, {subject.equivalence});
  std::multiset<Spot> listed;
  for (const Occurrence& place : found.places) {
    Spot spot;
    for (const Signal leaf : place.leaves) spot.first |= 1U << leaf.node();
    for (const Signal root : place.roots) spot.second |= 1U << root.node();
    // Brute force takes no root twice.
    if (std::popcount(spot.second) == std::ssize(place.roots)) listed.insert(spot);
    expect(place.transform.apply(place.function) == sought, "a place's transform is right");
  }
  expect(found.complete && listed == expected, "find lists the places of brute force, each once");
}

void check_class_database(Subject& subject) {
  if (subject.f.inputs() > 8 || subject.rng.below(4) != 0) return;
  Classifier earlier({.equivalence = subject.equivalence});
  earlier.add(subject.g);
  const std::size_t number = earlier.add(subject.f)->class_index;
  std::stringstream saved;
  earlier.save(saved);
  Classifier later({.equivalence = subject.equivalence});
  later.load(saved, "saved");
  const Function copy = subject.scrambled(subject.f);
  const std::optional<Member> found = later.find(copy);
  expect(found && found->class_index == number && later.members(number) == 0,
         "a loaded class keeps its number");
  subject.expect_wiring(found->transform, later.form(number), copy);
  Classifier other({.equivalence = subject.equivalence});
  other.add(copy);
  expect(later.merge(other).front() == static_cast<std::int32_t>(number) &&
             later.classes() == earlier.classes(),
         "merging finds a known class");
}

}  // namespace boolmatch::fuzz
