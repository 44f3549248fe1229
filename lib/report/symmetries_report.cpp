// A function's symmetries, in its pins' names.
#include "report/parts.hpp"

namespace boolmatch {
namespace {

using records::Record;

/// Only the pins that it changes.
std::string describe(const Design& design, const Transform& generator) {
  const PinNames names = reports::names_of(design);
  const NamedWiring wiring = named_wiring(Wiring(generator), names, names);
  std::vector<std::string> changes;
  const auto add = [&](std::span<const Wire> wires, const std::vector<std::string>& texts) {
    for (std::size_t pin = 0; pin < wires.size(); ++pin) {
      if (wires[pin].pin != pin || wires[pin].negated) changes.push_back(texts[pin]);
    }
  };
  add(generator.in(), wiring.inputs);
  add(generator.out(), wiring.outputs);
  return join(changes, ", ");
}

std::vector<std::string> names_of(const Design& design, const std::vector<Wire>& inputs) {
  std::vector<std::string> names;
  names.reserve(inputs.size());
  for (const Wire input : inputs)
    names.push_back(concat(input.negated ? "!" : "", design.input_names[input.pin]));
  return names;
}

std::string as_text(const Design& design, const Symmetries& group) {
  std::string text = concat("order ", group.order, '\n');
  for (const std::vector<Wire>& inputs : group.swappable) {
    std::vector<std::string> names = names_of(design, inputs);
    const std::string last = std::move(names.back());
    names.pop_back();
    append(text, join(names, ", "), " and ", last,
           inputs.size() == 2 ? " can be swapped\n" : " can be put in any order\n");
  }
  if (group.swappable.empty()) text += "no two inputs can be swapped on their own\n";
  if (!group.generators.empty()) text += "generators:\n";
  for (const Transform& generator : group.generators)
    append(text, "  ", describe(design, generator), '\n');
  return text;
}

void add_fields(Record& record, const Design& design, const Symmetries& group) {
  records::Json generators = records::Json::array();
  for (const Transform& one : group.generators) generators.push_back(records::json_of(Wiring(one)));
  records::Json swappable = records::Json::array();
  for (const std::vector<Wire>& inputs : group.swappable)
    swappable.push_back(records::json_of(names_of(design, inputs)));
  record.raw("order", group.order).json("generators", generators).json("swappable", swappable);
}

}  // namespace

std::string report(const Design& design, const std::optional<Symmetries>& group,
                   Equivalence equivalence, Style style) {
  if (style == Style::text)
    return group ? as_text(design, *group) : "undecided\nthe time limit was reached\n";
  std::string text;
  Record record(text, "symmetries");
  record.shape(design.function.inputs(), equivalence).function("f", design.function);
  if (group) {
    add_fields(record, design, *group);
  } else {
    record.string("verdict", records::name_of(Verdict::undecided));
  }
  record.end();
  return text;
}

}  // namespace boolmatch
