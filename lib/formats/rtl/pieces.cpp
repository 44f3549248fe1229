#include "formats/rtl/pieces.hpp"

#include <algorithm>

#include "formats/text/scan.hpp"

namespace boolmatch::formats::rtl {
namespace {

std::size_t end_of(std::string_view text, std::string_view closer, std::size_t from) {
  const std::size_t at = text.find(closer, from);
  return at == text.npos ? text.size() : at + closer.size();
}

/// The preprocessor's marks of where an included file starts or ends, or that it is missing.
bool is_file_mark(std::string_view text) { return text.starts_with("`file_"); }

std::size_t piece_length(std::string_view text) {
  if (text.starts_with(byte_order_mark)) return byte_order_mark.size();
  if (text.starts_with("//") || is_file_mark(text)) return end_of(text, "\n", 2);
  if (text.starts_with("/*")) return end_of(text, "*/", 2);
  if (text.starts_with("(*") && !trimmed(text.substr(2)).starts_with(')')) {
    return end_of(text, "*)", 2);
  }
  for (const std::string_view sign : {"===", "!==", "<<=", ">>=", "==", "!=", "<=", ">=", "::"}) {
    if (text.starts_with(sign)) return sign.size();
  }
  std::size_t at = 1;
  if (text.front() == '"') {
    while (at < text.size() && text[at] != '\n' && text[at] != '"') {
      at += text[at] == '\\' ? 2 : 1;
    }
    return std::min(at + 1, text.size());
  }
  const auto is_part = [&](char c) {
    return text.front() == '\\' ? !is_space(c)
                                : is_letter(c) || is_digit(c) || c == '_' || c == '$';
  };
  if (text.front() != '`' && !is_part(text.front())) return 1;
  while (at < text.size() && is_part(text[at])) ++at;
  return at;
}

}  // namespace

std::string_view take_piece(std::string_view& text) {
  const std::string_view piece = text.substr(0, piece_length(text));
  text.remove_prefix(piece.size());
  return piece;
}

bool is_blank(std::string_view piece) {
  return is_space(piece.front()) || piece.starts_with("//") || piece.starts_with("/*") ||
         is_file_mark(piece);
}

}  // namespace boolmatch::formats::rtl
