// The parallel half of `classify`: parses a block, finds its forms and writes its lines. Class
// numbers depend on all earlier blocks, so the lines are left with a gap for them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "boolmatch/design.hpp"
#include "canon/canonizer.hpp"
#include "canon/class_table.hpp"
#include "formats/table_list.hpp"

namespace boolmatch::cli {

struct ClassifySettings {
  enum class Report { members, count, summary };

  Report report = Report::members;
  bool json = false;
  bool shrink = false;
  bool smallest = false;
  Equivalence equivalence = Equivalence::npn;
  Limits limits;

  /// What records call the kind of form in `f`.
  std::string form_name() const;
};

struct ClassifyJob {
  /// A block of a list, unless the file is a design. `block.file` names it either way.
  ListBlock block;
  std::optional<Design> design;

  struct Member {
    std::uint64_t hash;
    unsigned inputs;
    /// Where its form ends in `words`.
    std::size_t words_end;
    /// Where its class number goes in `text`. In a summary `text` holds only labels, and this is
    /// where its label ends.
    std::size_t gap;
  };
  std::vector<Member> members;
  std::vector<Word> words;
  std::string text;
  std::size_t undecided = 0;
};

class ClassifyWorker {
 public:
  explicit ClassifyWorker(const ClassifySettings& settings)
      : settings_(settings), canonizer_(settings.equivalence, Canonizer::Use::bulk) {}

  void work(ClassifyJob& job);

 private:
  void count_table(const TruthTable& table, ClassifyJob& job);
  void add(const Function& given, const std::string& label, std::size_t line, ClassifyJob& job);

  const ClassifySettings& settings_;
  const std::string form_name_ = settings_.form_name();
  Canonizer canonizer_;
  ListEntry entry_;
};

/// `0xca`, or `0xe8,0x96` for several outputs.
void append_tables(std::string& text, const FormKey& function);

}  // namespace boolmatch::cli
