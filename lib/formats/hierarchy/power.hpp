// Power nets. A netlist as it is taped out has taps, fillers and decaps that its library lacks, and
// power pins that it lacks. They can be passed over just if they touch no signal.
#pragma once

#include <span>
#include <string_view>

#include "formats/netlists/netlist.hpp"

namespace boolmatch::formats {

/// Where a net meets a pin that takes no part in the logic.
struct Contact {
  enum class Kind : std::uint8_t {
    power,
    ground,
    /// Any other `pg_pin`, such as a well's.
    bias,
    unknown_cell,
    unknown_pin,
    bidirectional_pin,
  };

  Signal net{};
  Kind kind = Kind::bias;
  std::string_view cell{};
  std::string_view pin{};
  std::size_t line = 0;
};

/// The level that a name such as VPWR, vssd1 or GND stands for.
std::optional<bool> supply_level(std::string_view name);
inline bool has_power_name(std::string_view name) { return supply_level(name).has_value(); }

/// The first contact that may change the logic, or null: an unknown cell or pin on a net that is no
/// power net, or a supply that is switched or at the wrong level.
const Contact* find_live_contact(const Netlist& flat, std::span<const Contact> contacts);

}  // namespace boolmatch::formats
