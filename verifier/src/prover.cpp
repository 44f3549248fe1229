// Gates become clauses only when a question reaches them, the nearest first.
#include "prover.hpp"

#include <unordered_map>

namespace boolmatch::verifier {
namespace {

constexpr std::array<std::size_t, 4> window_gates = {8, 24, 80, 400};
constexpr int window_conflicts = 300;
// Each model assigns all that the solver holds, so it must not gather too much.
constexpr int calls_a_solver = 200;

}  // namespace

class Prover::Cones {
 public:
  Cones(const Aig& gates, const Deadline& deadline)
      : gates_(gates), solver_(deadline, Solver::Use::many_calls) {}

  // With at most `limit` nodes defined. Others are free, so only `unsatisfiable` is then certain.
  Answer can_differ(Edge a, Edge b, std::size_t limit, int conflicts) {
    const Literal x = literal(a);
    const Literal y = literal(b);
    for (; defined_ < nodes_.size() && defined_ < limit; ++defined_) define(nodes_[defined_]);
    for (const Literal sign : {1, -1}) {
      const Answer answer = solver_.solve({sign * x, -sign * y}, conflicts);
      if (answer != Answer::unsatisfiable) return answer;
      solver_.add({-sign * x, sign * y});
    }
    return Answer::unsatisfiable;
  }

  bool is_whole() const { return defined_ == nodes_.size(); }

  // Those that the solver knows, with their values in its model.
  std::vector<std::pair<std::size_t, bool>> inputs() {
    std::vector<std::pair<std::size_t, bool>> values;
    for (int v = 1; v <= std::ssize(nodes_); ++v) {
      const std::size_t node = nodes_[v - 1];
      if (node != 0 && node < gates_.first_gate()) values.emplace_back(node - 1, solver_.value(v));
    }
    return values;
  }

 private:
  Literal literal(Edge edge) {
    const auto [entry, is_new] = variables_.try_emplace(node_of(edge), nodes_.size() + 1);
    if (is_new) nodes_.push_back(node_of(edge));
    return negate_if(edge % 2 == 1, entry->second);
  }

  void define(std::size_t node) {
    const Literal out = literal(edge_to(node));
    if (node == 0) solver_.add({-out});
    if (node < gates_.first_gate()) return;
    const auto [left, right] = gates_.fanins(node);
    if (define_as_mux(out, left, right)) return;
    const Literal a = literal(left);
    const Literal b = literal(right);
    solver_.add({-out, a});
    solver_.add({-out, b});
    solver_.add({out, -a, -b});
  }

  // !(s & t) & !(!s & e) is s ? !t : !e, which needs no variables for the inner gates.
  bool define_as_mux(Literal out, Edge left, Edge right) {
    if (left % 2 == 0 || right % 2 == 0 || node_of(left) < gates_.first_gate()) return false;
    const std::array<Edge, 2> high = gates_.fanins(node_of(left));
    const std::array<Edge, 2> low = gates_.fanins(node_of(right));
    for (const int h : {0, 1}) {
      for (const int l : {0, 1}) {
        if (high[h] != (low[l] ^ 1)) continue;
        const Literal s = literal(high[h]);
        const Literal t = literal(high[1 - h]);
        const Literal e = literal(low[1 - l]);
        solver_.add({-s, -t, -out});
        solver_.add({-s, t, out});
        solver_.add({s, -e, -out});
        solver_.add({s, e, out});
        return true;
      }
    }
    return false;
  }

  const Aig& gates_;
  Solver solver_;
  std::unordered_map<std::size_t, Literal> variables_;
  std::vector<std::size_t> nodes_;  // by variable; the first `defined_` have their clauses
  std::size_t defined_ = 0;
};

Prover::Prover(const Aig& gates, const Deadline& deadline) : gates_(gates), deadline_(deadline) {}
Prover::~Prover() = default;

bool Prover::equal_nearby(Edge a, Edge b) const {
  Cones window(gates_, deadline_);
  for (const std::size_t limit : window_gates) {
    const Answer answer = window.can_differ(a, b, limit, window_conflicts);
    if (answer == Answer::unsatisfiable) return true;
    if (answer == Answer::unknown || window.is_whole()) break;
  }
  return false;
}

Answer Prover::can_differ(Edge a, Edge b, int conflicts) {
  if (calls_++ % calls_a_solver == 0) cones_ = std::make_unique<Cones>(gates_, deadline_);
  return cones_->can_differ(a, b, SIZE_MAX, conflicts);
}

std::vector<Word> Prover::witness_and_neighbours(std::mt19937_64& random) const {
  std::vector<Word> words(gates_.inputs());
  for (Word& word : words) word = random();
  const auto known = cones_->inputs();
  for (const auto& [input, value] : known) words[input] = all_if(value);
  for (int lane = 1; lane < 64 && !known.empty(); ++lane) {
    words[known[random() % known.size()].first] ^= Word{1} << lane;
  }
  return words;
}

}  // namespace boolmatch::verifier
