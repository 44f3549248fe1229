// Cuts preprocessed Verilog into pieces, and loses none of its bytes.
#pragma once

#include <string_view>

namespace boolmatch::formats::rtl {

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// A comment, an attribute, a string, a word, the mark of a file, a comparison, or one character.
/// The text must not be empty.
std::string_view take_piece(std::string_view& text);
/// It means nothing to the parser.
bool is_blank(std::string_view piece);

}  // namespace boolmatch::formats::rtl
