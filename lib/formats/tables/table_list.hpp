// Lists of tables, as text or as ABC's binary .tt files. Reading is split in two so that it scales:
// one thread cuts the input into blocks of whole lines, and any thread parses a block.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "base/io/source.hpp"
#include "boolmatch/design.hpp"
#include "formats/tables/list_line.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

/// Room for two tables of 24 inputs in binary, with underscores.
inline constexpr std::size_t longest_list_line = std::size_t{48} << 20;
/// How far the reader looks for a line that settles an ambiguous one.
inline constexpr std::size_t longest_lookahead = std::size_t{64} << 20;

struct ListBlock {
  std::string file;
  /// Only the first `size` bytes count; the rest is kept for reuse.
  std::string buffer;
  std::size_t size = 0;
  /// In a .tt file, entries are counted as lines.
  std::size_t first_line = 1;
  ListLayout layout;
  bool raw_words = false;
  /// Those of a design that a job holds in place of a list. A list has none.
  std::vector<std::string> warnings;

  std::string_view text() const { return {buffer.data(), size}; }
};

class ListReader {
 public:
  /// `columns` are headings or numbers from 1: none, or one for each table of a line.
  ListReader(Source bytes, const Spelling& spelling, unsigned tables_per_line,
             std::vector<std::string> columns = {}, DontCares dont_cares = DontCares::reject);

  /// False at the end of the input. Throws InputError.
  bool next(ListBlock& block);

 private:
  /// A line of a block, with its line ending.
  struct Line {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t number = 0;
  };
  /// What the first rows hold in each column, where nothing names the tables' own.
  struct Columns {
    FieldSet allowed = 0;
    FieldSet with_table = 0;
    FieldSet with_label = 0;
    FieldSet with_two_labels = 0;
    bool starts_with_numbers = true;
    std::size_t rows = 0;

    void add(const ListLine& row, const ListLayout& layout);
    FieldSet may_hold_tables() const;
  };

  static Line start_of(const ListBlock& block) { return {0, 0, block.first_line - 1}; }
  static std::string_view text_of(const ListBlock& block, const Line& line);
  bool extend(ListBlock& block);
  /// Splits the next line that is no comment into `line_`.
  std::optional<Line> next_line(ListBlock& block, Line after, bool may_read);
  std::optional<Line> find_header(ListBlock& block);
  void read_opening(ListBlock& block);
  void settle_columns(ListBlock& block);
  void settle_radix(ListBlock& block);
  void note_bare_table(std::string_view text, const Line& line);

  bool raw_words_;
  ListLayout layout_;
  Source source_;
  std::vector<std::string> columns_;
  /// The start of a line whose end has not been read.
  std::string carried_;
  std::size_t next_line_ = 1;
  bool opened_ = false;
  /// Empty once the columns are settled.
  std::optional<Columns> seen_;
  /// No table so far had a letter or a leading zero, in so many digits.
  bool may_be_decimal_ = false;
  std::size_t decimal_digits_ = 0;
  std::size_t first_decimal_line_ = 0;
  ListLine line_;
};

struct ListEntry {
  std::array<TruthTable, 2> tables;
  std::string label;
  std::size_t line = 0;
  /// With `DontCares::free`, for a table with open points: 1 where it counts.
  std::array<std::optional<TruthTable>, 2> care;
};

class BlockParser {
 public:
  /// `block` must outlive the parser.
  explicit BlockParser(const ListBlock& block)
      : block_(block), rest_(block.text()), next_line_(block.first_line) {}

  /// False at the end of the block. Throws InputError.
  bool next(ListEntry& entry);

 private:
  bool parse_line(std::string_view line, ListEntry& entry);
  void parse_field(std::string_view field, ListEntry& entry, unsigned table) const;
  void parse_words(ListEntry& entry);

  const ListBlock& block_;
  std::string_view rest_;
  std::size_t next_line_;
  ListLine line_;
};

}  // namespace boolmatch::formats
