// The classifier's calls on one function or one class.
#include "boolmatch/classifier.hpp"

#include "base/core/contract.hpp"
#include "boolmatch/error.hpp"
#include "tables/bulk/classifier_state.hpp"

namespace boolmatch {
namespace {

/// The function's form, which lasts until the next call. Empty when a limit is reached.
std::optional<FormKey> key_of(Classifier::State& state, const Function& function,
                              Transform& transform) {
  state.scratch.clear();
  const bool decided =
      state.options.shrink
          ? state.finder().add(function.shrunk().tables(), state.scratch, &transform)
          : state.finder().add(function.tables(), state.scratch, &transform);
  return decided ? std::optional(state.scratch.form(state.scratch.entries.front())) : std::nullopt;
}

FormKey key_or_throw(Classifier::State& state, const Function& function, Transform& transform) {
  if (const std::optional<FormKey> key = key_of(state, function, transform)) return *key;
  throw LimitError("the time limit was reached");
}

}  // namespace

Classifier::State::State(ClassifierOptions given) : options(std::move(given)) {
  require(options.threads >= 1 && options.threads <= 1024, "Classifier", "1 to 1,024 threads");
  finders.resize(options.threads);
}

bulk::FormFinder& Classifier::State::finder(unsigned thread) {
  if (!finders[thread]) finders[thread] = std::make_unique<bulk::FormFinder>(options);
  return *finders[thread];
}

void Classifier::State::number(const bulk::FormBatch& batch, std::span<std::int32_t> classes) {
  constexpr std::size_t prefetch_distance = 24;
  const auto& entries = batch.entries;
  for (std::size_t at = 0; at < entries.size(); ++at) {
    if (at + prefetch_distance < entries.size())
      table.prefetch(entries[at + prefetch_distance].hash);
    if (at + prefetch_distance / 3 < entries.size())
      table.prefetch_form(entries[at + prefetch_distance / 3].hash);
    const auto& entry = entries[at];
    classes[at] = entry.size == 0
                      ? bulk::no_class
                      : static_cast<std::int32_t>(add(batch.form(entry), entry.hash, 1));
  }
}

void Classifier::State::set_label(std::size_t index, std::string_view label) {
  if (label.empty()) return;
  if (labels.size() <= index) labels.resize(index + 1);
  if (labels[index].empty()) labels[index] = label;
}

void Classifier::State::skip_number() {
  const Word number = table.size();
  const FormKey key{max_inputs + 1, {&number, 1}};
  add(key, key.hash(), 0);
}

Classifier::Classifier(ClassifierOptions options)
    : state_(std::make_unique<State>(std::move(options))) {}
Classifier::Classifier(Classifier&& other) noexcept = default;
Classifier& Classifier::operator=(Classifier&& other) noexcept = default;
Classifier::~Classifier() = default;

const ClassifierOptions& Classifier::options() const { return state_->options; }

void Classifier::set_limits(Limits limits) { state_->options.limits = std::move(limits); }

std::optional<Member> Classifier::add(const Function& function) {
  Member member;
  const std::optional<FormKey> key = key_of(*state_, function, member.transform);
  if (!key) return std::nullopt;
  member.class_index = state_->add(*key, state_->scratch.entries.front().hash, 1);
  return member;
}

std::optional<Member> Classifier::find(const Function& function) {
  Transform transform;
  const FormKey key = key_or_throw(*state_, function, transform);
  const std::optional<std::size_t> index = state_->table.find(key, key.hash());
  return index ? std::optional(Member{*index, std::move(transform)}) : std::nullopt;
}

CanonicalForm Classifier::form_of(const Function& function) {
  CanonicalForm found;
  found.form = key_or_throw(*state_, function, found.transform).function();
  return found;
}

std::size_t Classifier::classes() const { return state_->table.size(); }

bool Classifier::has_class(std::size_t class_index) const {
  return class_index < classes() && !state_->is_skipped(class_index);
}

Function Classifier::form(std::size_t class_index) const {
  require(has_class(class_index), "Classifier::form", "the number of a class");
  return state_->table.form(class_index).function();
}

TableArray Classifier::form_words(std::size_t class_index) const {
  require(has_class(class_index), "Classifier::form_words", "the number of a class");
  const FormKey key = state_->table.form(class_index);
  require(key.inputs <= max_inputs, "Classifier::form_words",
          "one output, or a kind of form other than `any`");
  return {key.inputs, key.words};
}

std::uint64_t Classifier::members(std::size_t class_index) const {
  require(has_class(class_index), "Classifier::members", "the number of a class");
  return state_->members[class_index];
}

std::string Classifier::label(std::size_t class_index) const {
  require(has_class(class_index), "Classifier::label", "the number of a class");
  return class_index < state_->labels.size() ? state_->labels[class_index] : std::string();
}

std::size_t Classifier::add_class(const TableArray& form, std::uint64_t members) {
  require(form.inputs <= max_inputs && form.size() > 0 &&
              form.words.size() % word_count(form.inputs) == 0,
          "Classifier::add_class", "whole tables of at most 24 inputs");
  const FormKey key{form.inputs, form.words};
  return state_->add(key, key.hash(), members);
}

std::vector<std::int32_t> Classifier::merge(const Classifier& other) {
  const ClassifierOptions& theirs = other.options();
  require(theirs.equivalence == options().equivalence && theirs.form == options().form &&
              theirs.shrink == options().shrink,
          "Classifier::merge", "the same equivalence, kind of form and shrinking");
  std::vector<std::int32_t> numbers(other.classes(), bulk::no_class);
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    if (!other.has_class(index)) continue;
    const FormKey key = other.state_->table.form(index);
    const std::size_t number = state_->add(key, key.hash(), other.members(index));
    state_->set_label(number, other.label(index));
    numbers[index] = static_cast<std::int32_t>(number);
  }
  return numbers;
}

}  // namespace boolmatch
