// Answers a sweep's questions: does a gate equal one of a few earlier nodes? It only reads the
// circuit, so several may work side by side.
#pragma once

#include <memory>
#include <vector>

#include "base/core/threads.hpp"
#include "circuits/prove/encoder.hpp"
#include "circuits/prove/window.hpp"

namespace boolmatch::prove {

struct Question {
  Signal gate;
  /// Each gets a window of so many gates.
  std::vector<Signal> partners;
  std::size_t window_gates = 0;
  /// Then the solver is asked about the first, unless this is 0.
  std::uint64_t conflicts = 0;
};

struct Reply {
  enum class Kind { unasked, equal, differs, no_window, too_hard };

  Kind kind = Kind::unasked;
  Signal partner{};
  /// Where they differ: the sources that matter, each negated if it is 0.
  std::vector<Signal> point{};
};

class Examiner {
 public:
  /// The circuit may grow between questions.
  Examiner(const Circuit& circuit, Budget& parent)
      : budget(parent), circuit_(circuit), window_(circuit, budget) {}

  /// The solver takes about `work` at most.
  Reply answer(const Question& question, Work work);

  Share budget;

 private:
  const Circuit& circuit_;
  Window window_;
  std::unique_ptr<sat::Solver> solver_;
  std::optional<sat::Encoder> encoder_;
  unsigned calls_ = 0;
};

}  // namespace boolmatch::prove
