#include "compare/pin_names.hpp"

#include <vector>

#include "formats/text/scan.hpp"

namespace boolmatch::comparing {

std::optional<BusBit> bus_bit(std::string_view name) {
  const std::size_t open = name.find_last_of('[');
  if (open == name.npos || open == 0 || !name.ends_with(']')) return std::nullopt;
  const std::string_view text = name.substr(open + 1, name.size() - open - 2);
  const bool negative = text.starts_with('-');
  const auto size = formats::whole_number(text.substr(negative ? 1 : 0));
  if (!size || *size >> 30 != 0) return std::nullopt;
  return BusBit{name.substr(0, open), static_cast<std::int32_t>(*size) * (negative ? -1 : 1)};
}

std::string list_of(std::span<const std::string> names) {
  std::vector<std::string> parts;
  for (std::size_t at = 0, end = 0; at < names.size(); at = end) {
    const std::optional<BusBit> first = bus_bit(names[at]);
    for (end = at + 1; first && end < names.size();) {
      if (bus_bit(names[end]) !=
          BusBit{first->bus, first->index + static_cast<std::int32_t>(end - at)})
        break;
      ++end;
    }
    parts.push_back(end - at == 1 ? names[at]
                                  : concat(first->bus, '[', first->index, "..",
                                           bus_bit(names[end - 1])->index, ']'));
  }
  return parts.empty() ? "(none)" : join(parts, " ");
}

std::string brief_list_of(std::span<const std::string> names) {
  constexpr std::size_t longest = 400;
  const std::string list = list_of(names);
  return list.size() <= longest
             ? list
             : concat(list.substr(0, list.rfind(' ', longest)), " ... (", names.size(), " in all)");
}

}  // namespace boolmatch::comparing
