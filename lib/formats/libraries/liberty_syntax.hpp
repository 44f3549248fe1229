// Liberty's syntax: nested groups `kind (names) { ... }` that hold attributes `name : value ;`.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/scan.hpp"

namespace boolmatch::formats {

struct LibertyAttribute {
  std::string name{};
  std::string value{};
  std::size_t line = 0;
};

struct LibertyGroup {
  std::string kind{};
  std::vector<std::string> names{};
  /// It differs from group to group after an `include_file`.
  std::shared_ptr<const std::string> file{};
  std::size_t line = 0;
  std::vector<LibertyAttribute> attributes{};
  std::vector<LibertyGroup> groups{};

  /// Null if the group has no such attribute. Throws InputError if it has two that differ.
  const LibertyAttribute* find(std::string_view name) const;
  /// Empty if it has none.
  std::string value_of(std::string_view name) const {
    const LibertyAttribute* attribute = find(name);
    return attribute != nullptr ? attribute->value : "";
  }
};

/// A group that holds the whole file. Kinds and attribute names are in lower case. Only the kinds
/// of group in `kept`, a list with spaces between, are stored: timing is most of a library. A
/// complex attribute, such as `members (A, B);`, is a group without a body.
LibertyGroup parse_liberty(std::string_view text, const std::string& file, std::string_view kept,
                           Deadline& deadline);

}  // namespace boolmatch::formats
