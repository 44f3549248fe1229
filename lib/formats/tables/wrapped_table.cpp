// Finds a LUT's constant inside the text that a netlist puts around it.
#include "formats/text/scan.hpp"

namespace boolmatch::formats {
namespace {

/// What stands between the last opening mark and the closing ones, and what stands before it.
struct Wrapping {
  std::string_view before;
  std::string_view inner;
};

std::optional<Wrapping> wrapping_of(std::string_view text) {
  // Every table of a list comes by here, and looking for one character is far quicker.
  if (text.find('=') == text.npos && text.find('(') == text.npos) return std::nullopt;
  const std::size_t mark = text.find_last_of("=(>");
  std::string_view inner = text.substr(mark + 1);
  inner = trimmed(inner.substr(0, inner.find_last_not_of(");, ") + 1));
  if (inner.size() > 2 && inner.starts_with('"') && inner.ends_with('"')) {
    inner = inner.substr(1, inner.size() - 2);
  }
  return Wrapping{trimmed(text.substr(0, mark)), inner};
}

// A single bit is a tied pin, or a constant in a formula.
bool is_constant(std::string_view text) {
  return has_table_prefix(text, {}) && !text.starts_with("1'") &&
         text.find_first_of(" &|^+*") == std::string_view::npos;
}

}  // namespace

std::string_view unwrapped(std::string_view text) {
  const std::optional<Wrapping> wrapping = wrapping_of(text);
  if (wrapping) return is_constant(wrapping->inner) ? wrapping->inner : text;
  // The end of `INIT => X"E8")`, or of EDIF's `(string "8'hE8"))`.
  if (!text.ends_with(')')) return text;
  std::string_view inner = text.substr(0, text.find_last_not_of(')') + 1);
  if (inner.size() > 2 && inner.starts_with('"') && inner.ends_with('"')) {
    inner = inner.substr(1, inner.size() - 2);
  }
  return is_constant(inner) ? inner : text;
}

std::string_view unwrapped_field(std::string_view field) {
  // With a space in it, the field will be split, and its other words are the label.
  if (field.find(' ') != std::string_view::npos) return field;
  if (const std::optional<Wrapping> wrapping = wrapping_of(field)) {
    const std::string name = lower_case(wrapping->before);
    if (name.ends_with("init") || name.ends_with("mask")) return wrapping->inner;
  }
  return unwrapped(field);
}

}  // namespace boolmatch::formats
