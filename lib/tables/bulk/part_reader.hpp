// Reads a file, or one piece of it, as blocks of a list or as a design.
#pragma once

#include <cstdint>
#include <optional>

#include "boolmatch/listing.hpp"
#include "formats/tables/table_list.hpp"

namespace boolmatch::bulk {

/// By default, the whole file. The first piece of a file needs only its size.
struct Piece {
  /// Counted in the text as readers see it, after decoding.
  std::uint64_t offset = 0;
  std::uint64_t size = UINT64_MAX;
  /// Whether decoding leaves the file as it is, so that a reader can seek.
  bool verbatim = false;
  std::size_t first_line = 1;
  formats::ListLayout layout{};
  bool raw_words = false;
};

class PartReader {
 public:
  /// Both must outlive the reader.
  PartReader(const FilePart& part, const InputOptions& input, unsigned tables_per_line = 1);

  /// For messages.
  const std::string& name() const { return name_; }
  bool is_design() const { return format_.has_value(); }
  /// Needs `is_design()`. For one call.
  Operand design();
  /// Needs a list. False at its end.
  bool next(formats::ListBlock& block);

 private:
  std::string later_text();

  const FilePart& part_;
  const InputOptions& input_;
  Piece piece_;
  std::optional<io::Source> bytes_;
  std::string name_;
  std::optional<DesignFormat> format_;
  std::optional<formats::ListReader> list_;
  std::uint64_t done_ = 0;
};

}  // namespace boolmatch::bulk
