// Names with wildcards. Unlike in fnmatch, brackets stand for themselves, since pins such as a[3]
// have them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace boolmatch {

/// `*` stands for any text and `?` for one character. If the name fits, gives the text of each `*`.
inline std::optional<std::vector<std::string_view>> match_pattern(std::string_view pattern,
                                                                  std::string_view name) {
  std::vector<std::string_view> stars;
  std::size_t p = 0;
  std::size_t after_star = 0;
  for (std::size_t n = 0; n < name.size() || p < pattern.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      stars.push_back(name.substr(n, 0));
      after_star = ++p;
    } else if (p < pattern.size() && n < name.size() &&
               (pattern[p] == '?' || pattern[p] == name[n])) {
      ++p;
      ++n;
    } else {
      // Only the last star needs to grow.
      if (stars.empty()) return std::nullopt;
      const std::size_t begin = stars.back().data() - name.data();
      n = begin + stars.back().size() + 1;
      if (n > name.size()) return std::nullopt;
      stars.back() = name.substr(begin, n - begin);
      p = after_star;
    }
  }
  return stars;
}

}  // namespace boolmatch
