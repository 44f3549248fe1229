// Facts colour the sinks, and the links from each sink to the sources that it depends on. Where a
// transform must use each pin once, colours then spread along the links until no more pins are told
// apart.
#include "pin_colours.hpp"

#include <algorithm>
#include <random>
#include <set>

namespace boolmatch::verifier {
namespace {

constexpr std::size_t widest_cone = 16;
constexpr int random_words_on_locks = 16;

void mix(Number& colour, Number fact) { colour = hash(colour, fact); }

std::size_t count_colours(const PinColours::Pins& side) {
  return std::set(side.sources.begin(), side.sources.end()).size() +
         std::set(side.sinks.begin(), side.sinks.end()).size();
}

void spread(PinColours::Pins& side) {
  std::vector<Number> of_sources(side.sources.size());
  for (std::size_t k = 0; k < side.links.size(); ++k) {
    Number sum = 0;
    for (const auto& [i, link] : side.links[k]) sum += hash(side.sources[i], link);
    mix(side.sinks[k], sum);
    for (const auto& [i, link] : side.links[k]) of_sources[i] += hash(side.sinks[k], link);
  }
  for (std::size_t i = 0; i < of_sources.size(); ++i) mix(side.sources[i], of_sources[i]);
  const Circuit& circuit = *side.circuit;
  for (std::size_t i = circuit.first_state(); i < circuit.sources(); ++i) {
    Number& next_state = side.sinks[circuit.next_state_of(i)];
    side.sources[i] = next_state = hash(side.sources[i], next_state);
  }
}

}  // namespace

PinColours::PinColours(const Problem& problem, const Deadline& deadline)
    : problem_(problem),
      deadline_(deadline),
      sides_{{{problem.f_circuit.get()}, {problem.g_circuit.get()}}} {
  for (Pins& side : sides_) {
    side.sources.resize(problem.inputs);
    side.sinks.resize(side.circuit->sinks.size());
  }
}

bool PinColours::may_negate(const Pins& side, std::size_t sink) const {
  return problem_.equivalence == Equivalence::npn ||
         (problem_.equivalence == Equivalence::np && side.circuit->is_next_state(sink));
}

bool PinColours::agree() const {
  const auto sorted = [&](std::vector<Number> colours) {
    std::ranges::sort(colours);
    if (problem_.tie) colours.erase(std::unique(colours.begin(), colours.end()), colours.end());
    return colours;
  };
  if (problem_.spares_pins()) return std::ranges::includes(sorted(f().sinks), sorted(g().sinks));
  return sorted(f().sinks) == sorted(g().sinks) && sorted(f().sources) == sorted(g().sources);
}

bool PinColours::refine() {
  for (std::size_t before = 0; !problem_.spares_pins() && agree();) {
    deadline_.poll();
    for (Pins& side : sides_) spread(side);
    const std::size_t after = count_colours(f());
    if (after <= before) break;
    before = after;
  }
  return agree();
}

bool PinColours::by_pin_counts() {
  for (Pins& side : sides_) {
    const Circuit& circuit = *side.circuit;
    for (std::size_t i = circuit.first_state(); i < circuit.sources(); ++i) {
      const Start start = circuit.start_of(i);
      const bool is_kept = start == Start::unknown || problem_.equivalence == Equivalence::p;
      mix(side.sinks[circuit.next_state_of(i)], is_kept ? static_cast<Number>(start) : 0);
    }
  }
  if (!problem_.spares_pins()) {
    const auto colour_locks = [&](const auto& locks, std::vector<Number> Pins::*pins) {
      for (std::size_t n = 0; n < locks.size(); ++n) {
        mix((sides_[0].*pins)[locks[n].first], n + 3);
        mix((sides_[1].*pins)[locks[n].second], n + 3);
      }
    };
    colour_locks(problem_.locked_inputs, &Pins::sources);
    colour_locks(problem_.locked_outputs, &Pins::sinks);
  }
  return f().circuit->latches.size() >= g().circuit->latches.size() && refine();
}

// If locks join all the sources that are read, then equal sinks agree on any input.
bool PinColours::by_locked_inputs() {
  std::array<std::vector<bool>, 2> unlocked;
  for (const int s : {0, 1}) {
    const Circuit& circuit = *sides_[s].circuit;
    unlocked[s] = circuit.gates.cone(circuit.sinks);
    unlocked[s].resize(circuit.gates.first_gate());
    unlocked[s].resize(problem_.inputs + 1);
    unlocked[s][0] = false;
  }
  for (const auto& [i, j] : problem_.locked_inputs) unlocked[0][i + 1] = unlocked[1][j + 1] = false;
  if (std::ranges::count(unlocked[0], true) + std::ranges::count(unlocked[1], true) != 0)
    return true;

  std::mt19937_64 random;
  std::array<std::vector<Word>, 2> inputs;
  inputs.fill(std::vector<Word>(problem_.inputs));
  std::array<std::vector<Word>, 2> at_zero;
  for (const int s : {0, 1}) at_zero[s] = sides_[s].circuit->gates.simulate(inputs[s]);
  // A lock holds an output to its partner, and allows no inverter.
  std::array<std::vector<bool>, 2> locked = {std::vector<bool>(f().sinks.size()),
                                             std::vector<bool>(g().sinks.size())};
  for (const auto& [k, j] : problem_.locked_outputs) {
    locked[0][k] = locked[1][j] = !problem_.spares_pins();
  }
  for (int round = 0; round < random_words_on_locks; ++round) {
    deadline_.poll();
    for (const auto& [i, j] : problem_.locked_inputs) {
      const bool hinted = round == 0 && j < std::ssize(problem_.hint);
      inputs[0][i] = inputs[1][j] = hinted ? all_if(problem_.hint[j] == '1') : random();
    }
    for (const int s : {0, 1}) {
      Pins& side = sides_[s];
      const std::vector<Word> values = side.circuit->gates.simulate(inputs[s]);
      for (std::size_t k = 0; k < side.sinks.size(); ++k) {
        const Edge sink = side.circuit->sinks[k];
        const Word phase = may_negate(side, k) && !locked[s][k] ? value_of(sink, at_zero[s]) : 0;
        mix(side.sinks[k], value_of(sink, values) ^ phase);
      }
    }
  }
  return refine();
}

bool PinColours::answer(Question question) {
  return std::ranges::all_of(sides_, [&](Pins& side) {
    return complete_moves(*side.circuit, question, side.moves, deadline_);
  });
}

bool PinColours::by_supports() {
  knows_supports_ = !problem_.tie && answer(Question::supports);
  if (!knows_supports_) return true;
  for (Pins& side : sides_) {
    side.links.resize(side.sinks.size());
    for (std::size_t k = 0; k < side.sinks.size(); ++k) {
      for (const auto& [source, moves] : side.moves[k]) side.links[k][source] = 0;
      mix(side.sinks[k], side.moves[k].size());
    }
  }
  return refine();
}

// A sink with few sources is a table, to which the counting facts apply.
bool PinColours::by_small_cones() {
  for (Pins& side : sides_) {
    for (std::size_t k = 0; knows_supports_ && k < side.sinks.size(); ++k) {
      if (side.links[k].size() > widest_cone) continue;
      std::vector<int> sources;
      for (const auto& [source, link] : side.links[k]) sources.push_back(source);
      Problem cone;
      cone.inputs = static_cast<int>(sources.size());
      cone.equivalence = may_negate(side, k) ? Equivalence::npn : problem_.equivalence;
      cone.f = tabulate(cone_of(*side.circuit, k, sources), cone.inputs, deadline_);
      const Colours colours = colours_of(side_of_f(cone), Effort::thorough, deadline_);
      mix(side.sinks[k], colours.whole);
      for (int i = 0; i < cone.inputs; ++i) mix(side.links[k][sources[i]], colours.of_input(i));
    }
  }
  return refine();
}

bool PinColours::by_unateness() {
  knows_unateness_ = knows_supports_ && answer(Question::unateness);
  if (!knows_unateness_) return true;
  for (Pins& side : sides_) {
    for (std::size_t k = 0; k < side.sinks.size(); ++k) {
      Number sum = 0;
      for (const auto& [source, moves] : side.moves[k]) {
        const bool keeps_direction = problem_.equivalence == Equivalence::p;
        const Number kind = keeps_direction || moves == rises_and_falls ? moves : 0;
        mix(side.links[k][source], kind);
        sum += hash(kind, 0);
      }
      mix(side.sinks[k], sum);
    }
  }
  return refine();
}

}  // namespace boolmatch::verifier
