// A piece carries what a reader from the start of the file would know by then: the columns and the
// radix that other lines settled, and the number of its first line.
#include "tables/bulk/part_reader.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "base/core/contract.hpp"
#include "formats/detect.hpp"

namespace boolmatch {
namespace bulk {
namespace {

constexpr const char* changed = "the file changed while it was being read";

/// Pieces travel between processes as bytes.
static_assert(std::is_trivially_copyable_v<Piece>);

Piece piece_of(const std::string& bytes) {
  Piece piece;
  require(bytes.empty() || bytes.size() == sizeof piece, "FilePart", "a piece from this release");
  bytes.copy(reinterpret_cast<char*>(&piece), sizeof piece);
  return piece;
}

/// Whether the file starts with the block's own bytes: it is neither compressed nor UTF-16.
bool starts_with(const std::string& path, std::string_view text) {
  std::string start(text.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == text;
}

}  // namespace

PartReader::PartReader(const FilePart& part, const InputOptions& input, unsigned tables_per_line)
    : part_(part),
      input_(input),
      piece_(piece_of(part.piece)),
      bytes_(io::Source::open(part.path)),
      name_(bytes_->name()) {
  if (piece_.offset > 0) return;
  format_ = formats::detect_design_format(*bytes_);
  if (!format_)
    list_.emplace(std::move(*bytes_), input.spelling, tables_per_line, input.columns,
                  input.design.dont_cares);
}

Operand PartReader::design() {
  return formats::read_operand(std::move(*bytes_), *format_, input_.design);
}

std::string PartReader::later_text() {
  std::string text(piece_.size, '\0');
  if (piece_.verbatim) {
    std::ifstream stream(part_.path, std::ios::binary);
    stream.seekg(static_cast<std::streamoff>(piece_.offset));
    if (!stream.read(text.data(), std::ssize(text))) throw InputError(name_, 0, changed);
    return text;
  }
  io::Source source = piece_.raw_words ? std::move(*bytes_) : io::as_text(std::move(*bytes_));
  const auto read = [&](char* buffer, std::size_t capacity) {
    const std::size_t count = source.read(buffer, capacity);
    if (count == 0) throw InputError(name_, 0, changed);
    return count;
  };
  std::string skipped(std::size_t{1} << 16, '\0');
  for (std::uint64_t left = piece_.offset; left > 0;) {
    left -= read(skipped.data(), std::min<std::uint64_t>(left, skipped.size()));
  }
  for (std::size_t at = 0; at < text.size();) at += read(&text[at], text.size() - at);
  return text;
}

bool PartReader::next(formats::ListBlock& block) {
  if (done_ == piece_.size) return false;
  if (piece_.offset > 0) {
    block = {};
    block.file = name_;
    block.buffer = later_text();
    block.size = done_ = piece_.size;
    block.first_line = piece_.first_line;
    block.layout = piece_.layout;
    block.raw_words = piece_.raw_words;
    return true;
  }
  const bool more = list_->next(block);
  if (more) done_ += block.size;
  if (piece_.size != Piece{}.size && (!more || done_ > piece_.size)) {
    throw InputError(name_, 0, changed);
  }
  return more;
}

}  // namespace bulk

std::vector<std::string> cut_into_pieces(const std::string& path, const InputOptions& input,
                                         std::uint64_t bytes) {
  const FilePart whole{path};
  std::error_code error;
  const std::uint64_t file_size = std::filesystem::file_size(path, error);
  if (error) {
    io::Source::open(path);  // If that fails too, it has the better words.
    throw InputError(path, 0, "workers can only share a regular file");
  }
  if (file_size <= bytes) return {whole.piece};
  bulk::PartReader reader(whole, input);
  if (reader.is_design()) return {whole.piece};

  std::vector<bulk::Piece> pieces = {{.size = 0}};
  formats::ListBlock block;
  formats::ListEntry entry;
  // The first piece reaches past any header, which only a reader from the start knows to skip.
  bool past_header = false;
  bool verbatim = true;
  std::uint64_t offset = 0;
  for (; !input.design.limits.cancel.stop_requested() && reader.next(block); offset += block.size) {
    const bool same_radix = block.layout.spelling.radix == pieces.back().layout.spelling.radix;
    if (past_header && (pieces.back().size >= bytes || !same_radix)) {
      pieces.push_back({offset, 0, false, block.first_line, {}, block.raw_words});
    }
    if (offset == 0) verbatim = bulk::starts_with(path, block.text());
    pieces.back().layout = block.layout;
    pieces.back().size += block.size;
    past_header = past_header || formats::BlockParser(block).next(entry);
  }
  std::vector<std::string> packed;
  for (bulk::Piece& piece : pieces) {
    piece.verbatim = verbatim && offset == file_size;
    packed.emplace_back(reinterpret_cast<const char*>(&piece), sizeof piece);
  }
  return packed;
}

void read_tables(
    const std::string& path, const InputOptions& input,
    const std::function<void(const TruthTable&, const std::string&, std::size_t)>& take) {
  const FilePart whole{path};
  bulk::PartReader reader(whole, input);
  if (reader.is_design()) {
    throw InputError(reader.name(), 0,
                     "this is a design, not a list of tables: read_design reads it");
  }
  formats::ListEntry entry;
  for (formats::ListBlock block;
       !input.design.limits.cancel.stop_requested() && reader.next(block);) {
    for (formats::BlockParser parser(block); parser.next(entry);) {
      if (entry.care[0])
        throw InputError(reader.name(), entry.line, "a list of tables cannot hold don't-cares");
      take(entry.tables[0], entry.label, entry.line);
    }
  }
}

}  // namespace boolmatch
