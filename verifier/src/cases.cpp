// The search on complete tables. Where neither counting nor a few proposals decide, it splits into
// cases: one input of f goes to this input of g, or to that one. In each case the two inputs get a
// colour of their own, and counting sees more. A case is skipped if a symmetry of g, found by the
// same search and judged on the tables, turns a failed case into it.
#include <algorithm>

#include "proposals.hpp"
#include "search.hpp"

namespace boolmatch::verifier {
namespace {

struct TooManyCases {};

class Cases {
 public:
  Cases(std::size_t most, const Deadline& deadline) : left_(most), deadline_(deadline) {}

  // `proposals` are tried before it splits.
  std::optional<Transform> solve(const Case& f, const Case& g, std::size_t proposals = 1) {
    if (f.colours.whole != g.colours.whole) return std::nullopt;
    const std::optional<int> input = input_to_split_on(f);
    {
      Formula formula(deadline_);
      const Attempt attempt =
          propose_wirings(f, g, input ? proposals : SIZE_MAX, false, deadline_, formula);
      if (attempt.finished) return attempt.transform;
    }
    const Case f_case = marking(f, input.value());
    std::vector<bool> failed(g.side->inputs());
    std::vector<Case> searched;
    std::vector<Transform> symmetries;
    for (int j = 0; j < g.side->inputs(); ++j) {
      if (failed[j] || g.colours.of_input(j) != f.colours.of_input(*input)) continue;
      Case g_case = marking(g, j);
      if (const auto symmetry = symmetry_onto(g_case, searched)) {
        symmetries.push_back(*symmetry);
      } else if (g_case.colours.whole == f_case.colours.whole) {
        if (auto transform = solve(f_case, g_case)) return transform;
        searched.push_back(std::move(g_case));
      }
      failed[j] = true;
      spread(failed, symmetries);
    }
    return std::nullopt;
  }

 private:
  // One that shares its colour with the fewest others, if any does.
  static std::optional<int> input_to_split_on(const Case& f) {
    std::optional<int> best;
    int fewest = max_inputs + 1;
    for (int i = 0; i < f.side->inputs(); ++i) {
      const bool used = std::ranges::any_of(f.side->groups, [i](const OutputGroup& group) {
        return std::ranges::binary_search(group.support, i);
      });
      if (!used || std::ranges::count(f.marked, i) != 0) continue;
      int alike = 0;
      for (int other = 0; other < f.side->inputs(); ++other) {
        alike += f.colours.of_input(other) == f.colours.of_input(i) ? 1 : 0;
      }
      if (alike > 1 && alike < fewest) {
        best = i;
        fewest = alike;
      }
    }
    return best;
  }

  Case marking(Case one, int input) {
    if (left_-- == 0) throw TooManyCases();
    one.marked.push_back(input);
    one.colours = colours_of(*one.side, Effort::thorough, deadline_, one.marked);
    return one;
  }

  std::optional<Transform> symmetry_onto(const Case& one, const std::vector<Case>& others) {
    for (const Case& other : others) {
      if (auto symmetry = solve(other, one)) return symmetry;
    }
    return std::nullopt;
  }

  static void spread(std::vector<bool>& failed, const std::vector<Transform>& symmetries) {
    for (std::size_t round = 0; round < failed.size(); ++round) {
      for (const Transform& symmetry : symmetries) {
        for (std::size_t j = 0; j < failed.size(); ++j) {
          if (failed[j]) failed[symmetry.in[j]] = true;
        }
      }
    }
  }

  std::size_t left_;
  const Deadline& deadline_;
};

// Where counting alone decides, the saved formula is the bare fact that the counts differ.
void save_contradiction(const Options& options, const Deadline& deadline, const std::string& name) {
  if (!saves_formulas(options)) return;
  Formula formula(deadline);
  formula.add({constant(false)});
  formula.satisfiable();
  formula.save(options, name);
}

}  // namespace

SearchResult search_by_cases(const Problem& problem, const Options& options,
                             const Deadline& deadline, const std::string& name) {
  const Side f_side = side_of_f(problem);
  const Side g_side = side_of_g(problem);
  Case f{&f_side, {}, {}};
  Case g{&g_side, {}, {}};
  const auto agree = [&](Effort effort) {
    f.colours = colours_of(f_side, effort, deadline);
    g.colours = colours_of(g_side, effort, deadline);
    return f.colours.whole == g.colours.whole;
  };
  if (f_side.outputs != g_side.outputs ||
      !(options.pure ? agree(Effort::none) : agree(Effort::quick) && agree(Effort::thorough))) {
    save_contradiction(options, deadline, name);
    return {std::nullopt, "counting"};
  }
  // Proposals do better where only signs tell the inputs apart, so the two get turns that grow.
  for (std::size_t turn = 2 * problem.inputs + 1; !options.pure && !saves_formulas(options);
       turn *= 4) {
    try {
      return {Cases(8 * turn, deadline).solve(f, g, turn), "SAT"};
    } catch (const TooManyCases&) {
    }
  }
  Formula formula(deadline);
  const Attempt attempt = propose_wirings(f, g, SIZE_MAX, options.pure, deadline, formula);
  formula.save(options, name);
  return {attempt.transform, "SAT"};
}

}  // namespace boolmatch::verifier
