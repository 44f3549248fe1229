// The parameters of one instance. Each must be asked for, so that none is dropped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/netlists/netlist.hpp"

namespace boolmatch::formats {

/// Names are in any letter case. Each call throws InputError for a value that it cannot read.
class Parameters {
 public:
  Parameters(const Netlist::Instance& instance, const Place& place);

  /// A '0', '1' or 'x' for each of so many bits, the lowest first. Empty if it is not given.
  std::string bits(std::string_view name, std::size_t count);
  /// A number below `bound`, or `otherwise` if it is not given.
  std::size_t number(std::string_view name, std::size_t bound, std::size_t otherwise = 0);
  Circuit::Initial initial(std::string_view name, bool otherwise);
  /// One of the strings in the list, whose first is the default.
  std::string choice(std::string_view name, std::string_view list);

  /// Those that have not been asked for, as a text that is the same for the same values.
  std::string rest() const;
  /// Throws InputError for one that has not been asked for.
  void require_all_read() const;

 private:
  const Netlist::Parameter* take(std::string_view name);
  [[noreturn]] void fail(std::string_view name, std::string_view cause) const;

  std::string_view type_;
  Place place_;
  std::vector<const Netlist::Parameter*> unread_;
};

}  // namespace boolmatch::formats
