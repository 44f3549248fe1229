#include "pieces.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "formats/detect.hpp"

namespace boolmatch::python {
namespace {

constexpr const char* changed = "the file changed while it was being read";

void parse(const ListBlock& block, const Limits& limits,
           const std::function<void(const ListEntry&)>& take) {
  ListEntry entry;
  for (BlockParser parser(block); !limits.cancel.stop_requested() && parser.next(entry);) {
    take(entry);
  }
}

std::string later_text(const std::string& path, const Piece& piece) {
  Source source = Source::open(path);
  std::string text(piece.size, '\0');
  if (piece.verbatim) {
    std::ifstream stream(path, std::ios::binary);
    stream.seekg(static_cast<std::streamoff>(piece.offset));
    if (!stream.read(text.data(), std::ssize(text))) throw InputError(path, 0, changed);
    return text;
  }
  source = as_text(std::move(source));
  const auto read = [&](char* buffer, std::size_t capacity) {
    const std::size_t count = source.read(buffer, capacity);
    if (count == 0) throw InputError(path, 0, changed);
    return count;
  };
  std::string skipped(std::size_t{1} << 16, '\0');
  for (std::uint64_t left = piece.offset; left > 0;) {
    left -= read(skipped.data(), std::min<std::uint64_t>(left, skipped.size()));
  }
  for (std::size_t at = 0; at < text.size();) at += read(&text[at], text.size() - at);
  return text;
}

}  // namespace

std::vector<Piece> cut_into_pieces(const InputFile& file, std::uint64_t piece_size,
                                   const Limits& limits) {
  Source bytes = Source::open(file.path);
  std::error_code error;
  const std::uint64_t file_size = std::filesystem::file_size(file.path, error);
  if (error) throw InputError(file.path, 0, "workers can only share a regular file");
  if (file_size <= piece_size || detect_design_format(bytes)) return {Piece{}};
  // Not a peek at `bytes`, which would shift its blocks against those that `read_piece` gets.
  const bool utf16 = (std::ifstream(file.path, std::ios::binary).get() | 1) == 0xff;

  std::vector<Piece> pieces = {{.size = 0}};
  ListReader reader(std::move(bytes), file.spelling, 1);
  ListBlock block;
  ListEntry entry;
  // The first piece reaches past any header, which only a reader from the start knows to skip.
  bool past_header = false;
  std::uint64_t offset = 0;
  for (; !limits.cancel.stop_requested() && reader.next(block); offset += block.size) {
    const bool same_radix = block.layout.spelling.radix == pieces.back().layout.spelling.radix;
    if (past_header && (pieces.back().size >= piece_size || !same_radix)) {
      pieces.push_back({offset, 0, false, block.first_line, {}, block.raw_words});
    }
    pieces.back().layout = block.layout;
    pieces.back().size += block.size;
    past_header = past_header || BlockParser(block).next(entry);
  }
  for (Piece& piece : pieces) piece.verbatim = piece.raw_words || (!utf16 && offset == file_size);
  return pieces;
}

std::optional<Design> read_piece(const InputFile& file, const Piece& piece, const Limits& limits,
                                 const std::function<void(const ListEntry&)>& take) {
  if (piece.offset > 0) {
    parse({file.path, later_text(file.path, piece), piece.size, piece.first_line, piece.layout,
           piece.raw_words},
          limits, take);
    return std::nullopt;
  }
  Source bytes = Source::open(file.path);
  if (const std::optional<DesignFormat> format = detect_design_format(bytes)) {
    return read_design(std::move(bytes), *format,
                       {.dont_cares = file.dont_cares, .lsb_first = file.spelling.lsb_first});
  }
  ListReader reader(std::move(bytes), file.spelling, 1);
  ListBlock block;
  std::uint64_t size = 0;
  for (; size < piece.size && reader.next(block); size += block.size) {
    parse(block, limits, take);
    if (limits.cancel.stop_requested()) return std::nullopt;
  }
  if (piece.size != Piece{}.size && size != piece.size) throw InputError(file.path, 0, changed);
  return std::nullopt;
}

}  // namespace boolmatch::python
