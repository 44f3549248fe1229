// Looks, by simulation, for two adders that give the same word. All that it finds is a guess.
#pragma once

#include <bitset>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "cancellation.hpp"

namespace boolmatch::verifier {

// A word, from its lowest bit up: the finished bits, and then the columns of an adder.
struct Addition {
  std::vector<Edge> finished{};
  Edge carry = 0;
  std::vector<std::array<Edge, 2>> columns{};

  std::size_t bits() const { return finished.size() + columns.size(); }
  std::vector<Summand> summands(bool subtracted = false) const;
};

class WordSearch {
 public:
  // The search adds gates, but finds only those that it was given.
  WordSearch(Aig& gates, const std::vector<Edge>& roots, Word seed, const Deadline& deadline);

  // Whether the two had the same value in all samples.
  bool agree(Edge a, Edge b) { return sample(a) == sample(b); }
  // The edges that agree with this one, unless it seems constant.
  std::vector<Edge> alike(Edge edge);
  // Nodes that seem to have an equal, far above any others that do. They may be bits of a word.
  const std::vector<std::size_t>& candidates() const { return candidates_; }
  // Whether most gates seem to have an equal.
  bool mostly_matched() const { return mostly_matched_; }
  // Which of the two circuits a node seems to belong to.
  int half_of(std::size_t node);

  // A word of each half, which holds the candidate or its equal.
  std::optional<std::array<Addition, 2>> words_with(std::size_t candidate);
  // The adders that feed one of those words, each with the node that seems to be each of its sums.
  std::vector<std::pair<Addition, std::vector<std::size_t>>> adders_within(const Addition& word,
                                                                           int half);

 private:
  using Sample = std::bitset<1024>;
  using Bits = std::array<Edge, 3>;  // what a full adder takes
  using Nodes = std::vector<std::size_t>;
  struct Path;
  struct Step;

  Sample sample(Edge edge);
  Sample sum(const Bits& bits) { return sample(bits[0]) ^ sample(bits[1]) ^ sample(bits[2]); }
  Sample carry(Edge x, Edge y, const Sample& in);
  int depth(Edge edge);
  const Nodes& nodes_with(const Sample& values) const;
  Nodes gates_under(std::size_t top, std::size_t count) const;
  const Nodes& gates_under_sums(std::size_t node);
  Nodes gates_over(const Path& path) const;
  Edge given(Edge top, std::array<Edge, 2> zeros, const Nodes& cone);
  bool in_half(std::size_t node) const;
  void find_candidates(const std::vector<Edge>& roots);

  std::vector<Path> first_columns(std::size_t node);
  std::vector<std::array<Edge, 2>> operands(std::size_t node, const Sample& in, bool widely);
  std::vector<Path> next_columns(const std::vector<Path>& paths, const Nodes& sums, bool widely);
  bool last_column(Path& path);
  Path follow(std::size_t node, std::span<const Nodes> sums);
  bool carries_are_built(const Addition& word);
  void keep_common_columns(std::array<Addition, 2>& words);

  std::optional<Bits> inputs_of(Edge carry_out);
  std::set<Edge> column_under(const std::set<Edge>& column);
  std::vector<std::set<Edge>> all_columns(const Addition& word);
  void add_tree_steps(Edge carry_out, std::vector<Step>& steps);
  std::vector<Step> steps_down(const Addition& word, const std::set<Edge>& column);
  bool step_down(std::array<Addition, 2>& words, std::array<std::set<Edge>, 2>& columns);

  Aig& gates_;
  const Deadline& deadline_;
  const std::size_t given_;
  std::deque<Sample> samples_;  // grows while references to it are held
  std::vector<int> depths_;
  // By samples whose first value is 0: the nodes, and the gates whose fanins have that XOR.
  std::unordered_map<Sample, Nodes> nodes_, half_adders_;
  // Most lookups find nothing. The filter is set for the first word of each key of those two.
  std::vector<Word> first_words_;
  std::vector<bool> filter_;
  std::unordered_map<std::size_t, Nodes> under_sums_;
  Nodes candidates_;
  bool mostly_matched_ = false;
  std::array<std::vector<bool>, 2> halves_;
  int half_ = 0;  // that is being searched
  std::vector<Piece> pieces_;
};

// The solver copes with a narrower word.
constexpr std::size_t fewest_word_bits = 8;

}  // namespace boolmatch::verifier
