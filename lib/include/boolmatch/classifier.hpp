// Sorts a stream of functions into classes. Memory grows with the classes, not with the stream.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "boolmatch/canonical.hpp"

namespace boolmatch {

struct Member {
  /// Classes are numbered from 0 in order of first appearance.
  std::size_t class_index = 0;
  /// Wires the class's form so that it computes the function that was added.
  Transform transform;
};

/// What stands for a class.
enum class FormKind {
  canonical,  ///< Its `canonical_form`.
  smallest,   ///< Its `smallest_form`: for one output of up to 6 inputs.
  any,        ///< Whichever member is quickest to find. Exact, but not to be stored.
};

struct ClassifierOptions {
  Equivalence equivalence = Equivalence::npn;
  FormKind form = FormKind::canonical;
  /// Each function is first replaced by its `shrunk()`, so that widths can share a class.
  bool shrink = false;
  /// For batches and files. No result depends on it.
  unsigned threads = 1;
  /// For each function on its own.
  Limits limits{};
};

/// Tables of one width, `word_count(inputs)` words each. Below 6 inputs, the rest of a word is
/// zeros or, as in ABC, copies of the table.
struct BOOLMATCH_API TableArray {
  unsigned inputs = 0;
  std::span<const std::uint64_t> words{};

  std::size_t size() const { return words.size() / word_count(inputs); }
  TruthTable operator[](std::size_t row) const;
};

/// Where a batch call puts its results. Each is empty if it is not wanted, or has a row a table.
struct BatchResults {
  /// -1 where a limit was reached. The table's other rows are then left as they were.
  std::span<std::int32_t> classes{};
  /// Laid out like the tables.
  std::span<std::uint64_t> forms{};
  /// `inputs + 1` bytes a table, for the transform of its form: twice the pin plus the negation of
  /// each input, and then the output's negation.
  std::span<std::uint8_t> wires{};
};

/// Functions with different numbers of inputs or outputs are in different classes. One thread at a
/// time may use a classifier.
class BOOLMATCH_API Classifier {
 public:
  /// It starts with no class.
  explicit Classifier(ClassifierOptions options = {});
  Classifier(Classifier&& other) noexcept;
  Classifier& operator=(Classifier&& other) noexcept;
  ~Classifier();

  const ClassifierOptions& options() const;
  void set_limits(Limits limits);

  /// Empty when a limit is reached.
  std::optional<Member> add(const Function& function);
  /// The class of each function, or -1 where a limit was reached.
  std::vector<std::int32_t> add_all(std::span<const Function> functions);
  /// The quickest way in. With `shrink`, only `results.classes` can be had.
  void add_all(const TableArray& tables, const BatchResults& results);

  /// These add nothing. `find` is empty if the class is not known; it and `form_of` throw
  /// LimitError. `forms_of` marks each row that has a form with the class 0.
  std::optional<Member> find(const Function& function);
  CanonicalForm form_of(const Function& function);
  void forms_of(const TableArray& tables, const BatchResults& results);

  /// One more than the highest class number. Only `load` can leave numbers unused.
  std::size_t classes() const;
  bool has_class(std::size_t class_index) const;
  /// These need `has_class(class_index)`. The words, an output a row, last as long as the
  /// classifier.
  Function form(std::size_t class_index) const;
  TableArray form_words(std::size_t class_index) const;
  /// How many of the functions that were added are in the class, and the first one's label if it
  /// came from a list.
  std::uint64_t members(std::size_t class_index) const;
  std::string label(std::size_t class_index) const;

  /// Adds members by the `form_words` of a classifier with the same options, unchecked.
  std::size_t add_class(const TableArray& form, std::uint64_t members);
  /// Adds all that `other` holds, and returns the number that each of its classes has here.
  std::vector<std::int32_t> merge(const Classifier& other);

  /// Writes a `class` record for each class.
  void save(std::ostream& stream) const;
  /// Takes over the class numbers, but not the members, of the `class` or `member` records in a
  /// file or stream. Throws InputError if they contradict each other or the classes held.
  void load(const std::string& path);
  void load(std::istream& stream, const std::string& name);

  struct State;
  /// For the library's own use.
  State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace boolmatch
