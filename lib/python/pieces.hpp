// Cuts a file into pieces that different machines can read, each just as one reader of the whole
// file would: with the columns and the radix that other lines settled, and with its line numbers.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "boolmatch/design.hpp"
#include "boolmatch/limits.hpp"
#include "formats/table_list.hpp"

namespace boolmatch::python {

struct InputFile {
  std::string path;
  Spelling spelling{};
  DontCares dont_cares = DontCares::reject;
};

/// By default, the whole file. The first piece of a file needs only its size.
struct Piece {
  /// Counted in the text as readers see it, after decoding.
  std::uint64_t offset = 0;
  std::uint64_t size = UINT64_MAX;
  /// Whether decoding leaves the file as it is, so that a reader can seek.
  bool verbatim = false;
  std::size_t first_line = 1;
  ListLayout layout{};
  bool raw_words = false;
};

/// Scans the file without parsing its tables. A design is one piece.
std::vector<Piece> cut_into_pieces(const InputFile& file, std::uint64_t piece_size,
                                   const Limits& limits);

/// Hands over each table of the piece. If the file is a design, returns that instead.
std::optional<Design> read_piece(const InputFile& file, const Piece& piece, const Limits& limits,
                                 const std::function<void(const ListEntry&)>& take);

}  // namespace boolmatch::python
