#include "formats/verilog/handles.hpp"

#include <unordered_set>

#include "formats/text/scan.hpp"

namespace boolmatch::formats {

void spell_handles(std::vector<Chip::Handle>& handles,
                   const std::vector<std::string_view>& sources) {
  if (handles.empty()) return;
  std::unordered_set<std::string_view> escaped;
  for (const std::string_view text : sources) {
    for (std::size_t at = 0; (at = text.find('\\', at)) != text.npos;) {
      const std::size_t end = text.find_first_of(" \t\r\n", at);
      escaped.insert(text.substr(at, end - at));
      at = end;
    }
  }
  for (Chip::Handle& handle : handles) {
    std::string path;
    for (const std::string_view word : split_words(handle.path)) {
      const std::size_t start = std::min(word.find('\\'), word.size());
      const std::string_view name = word.substr(start);
      const bool is_escaped = escaped.contains(name);
      if (!is_escaped && (name.starts_with("\\$") || name.find(".$") != name.npos)) {
        path.clear();
        break;
      }
      append(path, word.substr(0, start), name.substr(is_escaped || name.empty() ? 0 : 1),
             is_escaped ? " " : "");
    }
    handle.path = std::move(path);
  }
  std::erase_if(handles, [](const Chip::Handle& handle) { return handle.path.empty(); });
}

}  // namespace boolmatch::formats
