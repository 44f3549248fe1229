// For each source, both cofactors are added to a copy of the graph, with a gate for each move of
// each sink. Simulation witnesses most moves. The solver is asked for any of the others, until it
// proves that there is none.
#include "dependence.hpp"

#include <numeric>

#include "prover.hpp"

namespace boolmatch::verifier {
namespace {

constexpr std::size_t random_words_a_source = 8;
constexpr std::size_t most_witness_words = 256;
constexpr int conflicts_a_question = 20'000;
// In nodes that are copied or simulated, for one question about one circuit.
constexpr std::uint64_t most_effort = std::uint64_t{1} << 32;

struct Event {
  std::size_t sink;
  Move move;
  Edge happens;
};

// The solver's witnesses, 64 a word. One that moves a sink by one source often does by others too.
class Witnesses {
 public:
  const std::vector<std::vector<Word>>& words() const { return words_; }

  void keep_lane_0(const std::vector<Word>& inputs) {
    const std::size_t lane = count_ % 64;
    const std::size_t word = count_++ / 64 % most_witness_words;
    if (word == words_.size()) words_.push_back(inputs);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      words_[word][i] = (words_[word][i] & ~(Word{1} << lane)) | (inputs[i] & 1) << lane;
    }
  }

 private:
  std::vector<std::vector<Word>> words_;
  std::size_t count_ = 0;
};

// The sinks with one source held at `value`. `gates` starts with those of the circuit.
std::vector<Edge> add_cofactor(Aig& gates, const Circuit& circuit, int source, bool value) {
  std::vector<Edge> images(circuit.gates.size());
  for (std::size_t node = 0; node < images.size(); ++node) images[node] = edge_to(node);
  images[source + 1] = value ? 1 : 0;
  for (std::size_t gate = gates.first_gate(); gate < images.size(); ++gate) {
    const auto [a, b] = gates.fanins(gate);
    if (image_of(a, images) == a && image_of(b, images) == b) continue;
    images[gate] = gates.conjoin(image_of(a, images), image_of(b, images));
  }
  std::vector<Edge> sinks = circuit.sinks;
  for (Edge& sink : sinks) sink = image_of(sink, images);
  return sinks;
}

}  // namespace

bool complete_moves(const Circuit& circuit, Question question, Moves& moves,
                    const Deadline& deadline) {
  moves.resize(circuit.sinks.size());
  if (circuit.sources() * circuit.gates.size() > most_effort / 16) return false;
  std::mt19937_64 random;
  std::uint64_t spent = 0;
  std::vector<Word> inputs(circuit.sources());
  Witnesses witnesses;
  for (int source = 0; std::cmp_less(source, circuit.sources()); ++source) {
    Aig gates = circuit.gates;
    const std::vector<Edge> low = add_cofactor(gates, circuit, source, false);
    const std::vector<Edge> high = add_cofactor(gates, circuit, source, true);
    std::vector<Event> open;
    for (std::size_t k = 0; k < low.size(); ++k) {
      if (low[k] == high[k]) continue;
      open.push_back({k, rises, gates.conjoin(low[k] ^ 1, high[k])});
      open.push_back({k, falls, gates.conjoin(low[k], high[k] ^ 1)});
    }
    const auto is_settled = [&](const Event& event) {
      const auto seen = moves[event.sink].find(source);
      if (seen == moves[event.sink].end()) return event.happens == 0;
      return event.happens == 0 || question == Question::supports ||
             (seen->second & event.move) != 0;
    };
    Prover prover(gates, deadline);
    const std::size_t stored = witnesses.words().size();
    for (std::size_t round = 0; std::erase_if(open, is_settled), !open.empty(); ++round) {
      deadline.poll();
      if ((spent += gates.size()) > most_effort) return false;
      if (round < random_words_a_source) {
        for (Word& word : inputs) word = random();
      } else if (round < random_words_a_source + stored) {
        inputs = witnesses.words()[round - random_words_a_source];
      } else {
        Edge any = 0;
        for (const Event& event : open) any = gates.disjoin(any, event.happens);
        const Answer answer = prover.can_differ(any, 0, conflicts_a_question);
        if (answer == Answer::unknown) return false;
        if (answer == Answer::unsatisfiable) break;
        inputs = prover.witness_and_neighbours(random);
        witnesses.keep_lane_0(inputs);
      }
      const std::vector<Word> values = gates.simulate(inputs);
      for (const Event& event : open) {
        if (value_of(event.happens, values) != 0) moves[event.sink][source] |= event.move;
      }
    }
  }
  return true;
}

}  // namespace boolmatch::verifier
