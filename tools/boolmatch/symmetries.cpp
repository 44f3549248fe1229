// boolmatch symmetries F
#include "boolmatch/symmetries.hpp"

#include "operand.hpp"
#include "options.hpp"
#include "output.hpp"
#include "records.hpp"
#include "wiring.hpp"

namespace boolmatch::cli {
namespace {

/// Only the pins that it changes.
std::string describe(const Design& design, const Transform& generator) {
  const Wiring wiring = wiring_of(design, design, generator);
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
  std::vector<std::string> generators;
  for (const Transform& generator : group.generators)
    append_json(generators.emplace_back(), generator);
  std::vector<std::string> swappable;
  swappable.reserve(group.swappable.size());
  for (const std::vector<Wire>& inputs : group.swappable)
    swappable.push_back(json_strings(names_of(design, inputs)));
  record.raw("order", group.order).raw("generators", '[', join(generators, ","), ']');
  record.raw("swappable", '[', join(swappable, ","), ']');
}

ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(1, 1, "one function");
  const Equivalence equivalence = equivalence_of(arguments);
  const Design design = read_operand(arguments.operands().front(), arguments);
  const std::optional<Symmetries> group =
      symmetries(design.function, equivalence, limits_of(arguments));
  if (arguments.has("json")) {
    std::string text;
    Record record(text, "symmetries");
    record.shape(design.function.inputs(), equivalence).function("f", design.function);
    if (group) {
      add_fields(record, design, *group);
    } else {
      record.string("verdict", name_of(Verdict::undecided));
    }
    record.end();
    print(text);
  } else {
    print(group ? as_text(design, *group) : "undecided\nthe time limit was reached\n");
  }
  return group ? exit_success : exit_undecided;
}

}  // namespace

Command symmetries_command() {
  return {
      "symmetries",
      "The transforms that leave F unchanged",
      "Usage: boolmatch symmetries [OPTIONS] F\n"
      "Prints the order of the group, the inputs that can be swapped, and generators.\n",
      "  boolmatch symmetries 0xe8\n"
      "  boolmatch symmetries --equivalence p '!A&B&C'\n",
      with_input_options({json_option, equivalence_option, time_limit_option}),
      run,
  };
}

}  // namespace boolmatch::cli
