// Sorts a stream of functions into classes. Memory grows with the classes, not with the stream.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "boolmatch/canonical.hpp"

namespace boolmatch {

struct Member {
  /// Classes are numbered from 0 in order of first appearance.
  std::size_t class_index = 0;
  /// Wires the class's form so that it computes the function that was added.
  Transform transform;
};

/// Functions with different numbers of inputs or outputs are in different classes. One thread at a
/// time may use a classifier.
class BOOLMATCH_API Classifier {
 public:
  /// `limits` holds for each function on its own.
  explicit Classifier(Equivalence equivalence = Equivalence::npn, Limits limits = {});
  Classifier(Classifier&& other) noexcept;
  Classifier& operator=(Classifier&& other) noexcept;
  ~Classifier();

  /// Empty when a limit is reached.
  std::optional<Member> add(const Function& function);
  std::size_t classes() const;
  /// The class's `canonical_form`. Needs `class_index < classes()`.
  Function form(std::size_t class_index) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace boolmatch
