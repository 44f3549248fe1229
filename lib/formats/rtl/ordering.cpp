// In RTLIL, the assignments of a block come before its branches. So Yosys must take an earlier
// nonblocking assignment out of the branches when a later one overrides it, and 0.69 misses some.
// Branches keep their order, so each such assignment is made a branch that is always taken.
#include "formats/rtl/pieces.hpp"
#include "formats/rtl/rtl.hpp"

namespace boolmatch::formats::rtl {
namespace {

int depth_change(std::string_view token) {
  return is_one_of(token, "( [ {") ? 1 : is_one_of(token, ") ] }") ? -1 : 0;
}

/// The first token of the target that ends before `end`: a name with its selects, or a
/// concatenation.
std::size_t start_of_target(const std::vector<std::string_view>& tokens, std::size_t end) {
  for (int depth = 0; end-- > 0;) {
    depth += depth_change(tokens[end]);
    if (depth == 0 && tokens[end] != "[" && tokens[end] != "." &&
        (end == 0 || tokens[end - 1] != "."))
      return end;
  }
  return 0;
}

}  // namespace

std::string with_ordered_assignments(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view piece = take_piece(rest);
    if (!is_blank(piece)) tokens.push_back(piece);
  }
  std::string result;
  const char* copied = text.data();
  const auto insert = [&](const char* place, std::string_view words) {
    result.append(std::exchange(copied, place), place).append(words);
  };
  // Since the last semicolon, and outside all brackets.
  std::optional<std::size_t> target;
  bool is_in_value = false;
  unsigned open_choices = 0;
  int depth = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::string_view token = tokens[at];
    depth += depth_change(token);
    if (depth != 0) continue;
    if (token == "<=" && !is_in_value) target = start_of_target(tokens, at);
    if (is_one_of(token, "<= = <<= >>= return")) is_in_value = true;
    if (token == "?") ++open_choices;
    if (token == ";" && target) {
      insert(tokens[*target].data(), " begin if (1) ");
      insert(token.data() + 1, " end ");
    }
    // Before a colon of its own, it was a comparison in the label of a case.
    if (token == ";" || (token == ":" && open_choices == 0)) {
      target.reset();
      is_in_value = false;
      open_choices = 0;
    } else if (token == ":") {
      --open_choices;
    }
  }
  insert(text.data() + text.size(), "");
  return result;
}

}  // namespace boolmatch::formats::rtl
