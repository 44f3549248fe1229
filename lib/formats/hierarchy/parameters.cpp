#include "formats/hierarchy/parameters.hpp"

#include <algorithm>
#include <bit>

namespace boolmatch::formats {
namespace {

/// They say where a cell is placed, or how fast or strong it is. GSR ties a flop to a global reset,
/// and the cell that would drive that is not read.
constexpr std::string_view physical_parameters =
    "loc bel iostandard slew drive capacitance ibuf_low_pwr ibuf_delay_value ifd_delay_value "
    "ccio_en msgon xon sim_device gsr";

}  // namespace

Parameters::Parameters(const Netlist::Instance& instance, const Place& place)
    : type_(instance.type), place_(place) {
  for (const Netlist::Parameter& parameter : instance.parameters) {
    if (!is_one_of(lower_case(parameter.name), physical_parameters)) unread_.push_back(&parameter);
  }
}

// A defparam comes after the instance's own value, and overrides it.
const Netlist::Parameter* Parameters::take(std::string_view name) {
  const Netlist::Parameter* last = nullptr;
  std::erase_if(unread_, [&, wanted = lower_case(name)](const Netlist::Parameter* parameter) {
    const bool fits = lower_case(parameter->name) == wanted;
    if (fits) last = parameter;
    return fits;
  });
  return last;
}

void Parameters::fail(std::string_view name, std::string_view cause) const {
  place_.fail("parameter ", quoted(name), " of ", quoted(type_), ' ', cause);
}

std::string Parameters::bits(std::string_view name, std::size_t count) {
  const Netlist::Parameter* given = take(name);
  if (given == nullptr) return {};
  std::string value = given->bits;
  if (value.empty()) fail(name, concat("is no number that is read: ", quoted(given->text)));
  if (given->extends && value.size() < count) fail(name, concat("needs ", counted(count, "bit")));
  if (!given->extends && value.find('1', count) != value.npos) {
    fail(name, concat("does not fit ", counted(count, "bit")));
  }
  value.resize(count, '0');
  return value;
}

std::size_t Parameters::number(std::string_view name, std::size_t bound, std::size_t otherwise) {
  const std::string value = bits(name, std::bit_width(bound - 1));
  if (value.empty()) return otherwise;
  std::size_t result = 0;
  for (std::size_t at = 0; at < value.size(); ++at) result |= std::size_t{value[at] == '1'} << at;
  if (result >= bound || value.find('x') != value.npos) {
    fail(name, concat("is no number below ", bound));
  }
  return result;
}

Circuit::Initial Parameters::initial(std::string_view name, bool otherwise) {
  const std::string value = bits(name, 1);
  if (value == "x") return Circuit::Initial::unknown;
  return (value.empty() ? otherwise : value == "1") ? Circuit::Initial::one
                                                    : Circuit::Initial::zero;
}

std::string Parameters::choice(std::string_view name, std::string_view list) {
  const Netlist::Parameter* given = take(name);
  if (given == nullptr) return std::string(take_word(list));
  std::string text(given->text);
  std::erase(text, '"');
  text = trimmed(text);
  if (!is_one_of(text, list)) fail(name, concat("is none of the strings ", list));
  return text;
}

std::string Parameters::rest() const {
  std::string text;
  for (const Netlist::Parameter* one : unread_) {
    append(text, '\n', one->name, ' ', one->bits, one->extends ? "+ " : " ", one->text);
  }
  return text;
}

void Parameters::require_all_read() const {
  if (unread_.empty()) return;
  if (unread_.front()->name.empty()) {
    place_.fail("a parameter of ", quoted(type_), " has no name: write it as in #(.INIT(value))");
  }
  fail(unread_.front()->name, "is not modelled");
}

}  // namespace boolmatch::formats
