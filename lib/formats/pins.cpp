#include "formats/pins.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace boolmatch {
namespace {

constexpr std::uint64_t max_work = std::uint64_t{1} << 35;

// Returns whether every pin came with a name of its own.
bool complete_names(std::vector<std::string>& names, std::string_view stem, bool numbered,
                    const Place& place, std::vector<std::string>& warnings) {
  std::unordered_map<std::string, std::size_t> uses;
  std::vector<std::size_t> open;
  for (std::size_t pin = 0; pin < names.size(); ++pin) {
    if (names[pin].empty() || !uses.emplace(names[pin], 1).second) open.push_back(pin);
  }
  for (const std::size_t pin : open) {
    const std::string given = names[pin];
    const std::string base = !given.empty() ? given : numbered ? concat(stem, pin) : concat(stem);
    std::string name = base;
    while (!uses.emplace(name, 1).second) name = concat(base, '_', ++uses[base]);
    if (!given.empty()) {
      warnings.push_back(
          place.warning("a further pin named ", quoted(given), " is called ", quoted(name)));
    }
    names[pin] = std::move(name);
  }
  return open.empty();
}

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t shown = 8;
  std::vector<std::string> parts;
  for (std::size_t at = 0; at < std::min(shown, names.size()); ++at) {
    parts.push_back(quoted(names[at]));
  }
  if (names.size() > shown) parts.push_back(concat("and ", names.size() - shown, " more"));
  return join(parts, ", ");
}

}  // namespace

Design design_with_pins(std::vector<std::string> inputs, std::vector<std::string> outputs,
                        const Place& place) {
  if (outputs.empty()) place.fail("the design has no output");
  Design design;
  const bool inputs_named = complete_names(inputs, "x", true, place, design.warnings);
  if (complete_names(outputs, "f", outputs.size() > 1, place, design.warnings) && inputs_named) {
    design.module_inputs = inputs;
    design.module_outputs = outputs;
  }
  design.input_names = std::move(inputs);
  design.output_names = std::move(outputs);
  return design;
}

std::vector<std::size_t> select_outputs(Design& design, const ReadOptions& options,
                                        const Place& place) {
  std::vector<std::string>& names = design.output_names;
  if (!options.output) {
    std::vector<std::size_t> all(names.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }
  const auto index =
      static_cast<std::size_t>(std::ranges::find(names, *options.output) - names.begin());
  if (index == names.size()) {
    place.fail("no output is named ", quoted(*options.output), "; the outputs are ",
               some_of(names));
  }
  names = {*options.output};
  return {index};
}

void keep_inputs(Design& design, std::span<const unsigned> kept) {
  std::vector<std::string> names;
  for (const unsigned input : kept) names.push_back(design.input_names[input]);
  design.input_names = std::move(names);
}

void check_size(const Design& design, const ReadOptions& options, const Place& place) {
  const std::size_t inputs = design.input_names.size();
  const std::size_t outputs = design.output_names.size();
  const char* advice = outputs > 1 ? "; --output NAME reads one output over its own inputs" : "";
  if (inputs > max_inputs) {
    place.fail("too many inputs: ",
               options.output ? "the cone of " + quoted(*options.output) : "the design", " has ",
               inputs, " and the limit is ", max_inputs, advice);
  }
  const std::size_t most = std::min<std::size_t>(max_outputs, max_function_bits >> inputs);
  if (outputs > most) {
    place.fail("too many outputs: the design has ", outputs, " and the limit at ",
               counted(inputs, "input"), " is ", most, advice);
  }
}

void check_work(std::uint64_t operations, const Place& place) {
  if (operations > max_work) {
    place.fail("the design is too large: its tables take ", operations,
               " steps to compute and the limit is ", max_work);
  }
}

void fill_dont_cares(TruthTable& table, const TruthTable& open, const std::string& output,
                     DontCares choice, const Place& place) {
  if (choice == DontCares::one) {
    table |= open;
  } else if (choice == DontCares::zero) {
    table &= ~open;
  } else if (const std::size_t count = open.count_ones(); count > 0) {
    place.fail("output ", quoted(output), " has don't-cares at ", counted(count, "point"),
               "; fill them with --dont-cares zero or --dont-cares one");
  }
}

}  // namespace boolmatch
