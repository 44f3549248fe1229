// Yosys evaluates the body of a black box too, and stops at what only a simulator takes. So the
// bodies are blanked in the preprocessed text. Lines keep their numbers.
#include <algorithm>

#include "base/core/patterns.hpp"
#include "formats/rtl/pieces.hpp"
#include "formats/rtl/rtl.hpp"

namespace boolmatch::formats::rtl {
namespace {

bool marks_box(std::string_view attributes) {
  std::string words(attributes);
  std::erase_if(words, is_space);
  std::ranges::replace_if(
      words, [](char c) { return c == '*' || c == ','; }, ' ');
  return std::ranges::any_of(split_words(words), [](std::string_view word) {
    return is_one_of(word,
                     "blackbox blackbox=1 black_box black_box=1 syn_black_box syn_black_box=1");
  });
}

/// Tells which pieces of a box say what its ports are, from its name on.
class StubFilter {
 public:
  bool keeps(std::string_view piece) {
    if (!kept_until_.empty()) {
      if (piece == "import") in_import_ = true;
      if (piece == kept_until_ && !std::exchange(in_import_, false)) kept_until_ = {};
      return true;
    }
    if (is_one_of(piece, "begin task")) ++depth_;
    if (is_one_of(piece, "end endtask") && depth_ > 0) --depth_;
    if (depth_ == 0 && piece == "function") kept_until_ = "endfunction";
    if (depth_ == 0 && is_one_of(piece, "input output inout parameter localparam"))
      kept_until_ = ";";
    return !kept_until_.empty();
  }

 private:
  std::string_view kept_until_ = ";";
  bool in_import_ = false;
  unsigned depth_ = 0;
};

}  // namespace

bool is_asked_box(std::string_view module, const Request& request) {
  return std::ranges::any_of(request.black_boxes, [&](const std::string& pattern) {
    return match_pattern(pattern, module).has_value();
  });
}

std::string prepared(std::string_view text, const Request& request) {
  std::string result;
  std::optional<StubFilter> box;
  bool is_marked = false;
  for (std::string_view previous; !text.empty();) {
    const std::string_view piece = take_piece(text);
    if (piece == byte_order_mark) {
      result += ' ';
      continue;
    }
    if (piece == "endmodule") box.reset();
    if (box && !is_blank(piece) && !box->keeps(piece)) {
      result.append(1, ' ').append(std::ranges::count(piece, '\n'), '\n');
      continue;
    }
    // Older versions take such a byte for the end of the file.
    if ((piece.front() & 0x80) != 0) {
      append(result, refusal_macro, "non_ASCII_text ");
      continue;
    }
    // It takes `notif0` for `notif1`, and lets `tran` pass values one way.
    append(result, piece == "notif0" || piece == "tran" ? refusal_macro : "", piece);
    if (is_blank(piece)) continue;
    if (previous == "module" && (is_marked || is_asked_box(piece, request)) &&
        piece != request.top) {
      box.emplace();
    }
    is_marked =
        piece.starts_with("(*") ? is_marked || marks_box(piece) : is_marked && piece == "module";
    previous = piece;
  }
  return with_ordered_assignments(result);
}

}  // namespace boolmatch::formats::rtl
