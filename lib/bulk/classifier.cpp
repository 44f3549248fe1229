#include "boolmatch/classifier.hpp"

#include "canon/canonizer.hpp"
#include "canon/class_table.hpp"
#include "core/contract.hpp"

namespace boolmatch {

struct Classifier::State {
  State(Equivalence equivalence, Limits each)
      : canonizer(equivalence, Canonizer::Use::bulk), limits(std::move(each)) {}

  Canonizer canonizer;
  Limits limits;
  ClassTable table;
  std::vector<Word> words;
};

Classifier::Classifier(Equivalence equivalence, Limits limits)
    : state_(std::make_unique<State>(equivalence, std::move(limits))) {}
Classifier::Classifier(Classifier&& other) noexcept = default;
Classifier& Classifier::operator=(Classifier&& other) noexcept = default;
Classifier::~Classifier() = default;

std::optional<Member> Classifier::add(const Function& function) {
  try {
    CanonicalForm canonical = state_->canonizer.form(function, Deadline(state_->limits));
    state_->words.clear();
    append_words(state_->words, canonical.form);
    const FormKey key{function.inputs(), state_->words};
    return Member{state_->table.add(key, key.hash()), std::move(canonical.transform)};
  } catch (const LimitReached&) {
    return std::nullopt;
  }
}

std::size_t Classifier::classes() const { return state_->table.size(); }

Function Classifier::form(std::size_t class_index) const {
  require(class_index < classes(), "Classifier::form", "the number of a class");
  return state_->table.form(class_index).function();
}

}  // namespace boolmatch
