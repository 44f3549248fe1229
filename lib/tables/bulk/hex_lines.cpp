#include "tables/bulk/hex_lines.hpp"

#include "base/kernels/kernels.hpp"
#include "formats/tables/table_text.hpp"

namespace boolmatch::bulk {

std::optional<unsigned> read_hex_lines(const formats::ListBlock& block, std::vector<Word>& words) {
  const formats::ListLayout& layout = block.layout;
  const bool whole_lines = layout.chooser == formats::ListLayout::Chooser::lines;
  if (block.raw_words || !whole_lines || layout.spelling.lsb_first) return std::nullopt;

  // The general reader judges the first line, and the others must have its shape.
  const std::string_view text = block.text();
  const std::size_t length = text.find('\n');
  TruthTable first;
  if (length == std::string_view::npos || text.size() % (length + 1) != 0 ||
      length > (std::size_t{1} << widest_in_lanes) / 4 + 2 ||
      !formats::parse_wide_hex(text.substr(0, length), layout.spelling, first)) {
    return std::nullopt;
  }
  const std::size_t count = first.words().size();
  const std::size_t prefix = length - 16 * count;
  for (std::size_t at = 0; at < text.size(); at += length + 1) {
    const char* line = &text[at];
    if (line[length] != '\n' || (prefix != 0 && (line[0] != '0' || line[1] != text[1])))
      return std::nullopt;
  }
  words.resize(text.size() / (length + 1) * count);
  if (!kernels().parse_hex(&text[prefix], count, words, length + 1)) return std::nullopt;
  return first.inputs();
}

}  // namespace boolmatch::bulk
