#include "trial.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include "base/core/text.hpp"
#include "boolmatch/parse.hpp"
#include "generators.hpp"

namespace boolmatch::fuzz {
namespace {

constexpr std::array<std::string_view, 3> equivalence_names = {"npn", "np", "p"};

unsigned random_width(unsigned widest, Rng& rng) {
  unsigned inputs = rng.one_in(16) ? rng.below(3) : rng.between(3, 8);
  while (inputs >= 8 && rng.coin()) ++inputs;
  return std::min(inputs, widest);
}

std::string tables_text(const Function& function) {
  std::vector<std::string> tables;
  for (const TruthTable& table : function.tables()) tables.push_back(table.hex());
  return join(tables, ",");
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

Function parse_tables(const std::string& text, unsigned inputs) {
  std::vector<TruthTable> tables;
  for (const std::string& hex : split(text, ','))
    tables.push_back(parse_table("0x" + hex, {inputs}));
  return Function(std::move(tables));
}

}  // namespace

Trial make_trial(std::uint64_t seed, std::uint64_t index, unsigned widest) {
  Rng rng(Rng(Rng(seed).word() + index).word());
  Trial trial;
  trial.equivalence = rng.coin() ? Equivalence::npn : static_cast<Equivalence>(rng.below(3));
  trial.seed = rng.below(1'000'000);
  const unsigned inputs = random_width(widest, rng);
  if (rng.one_in(4)) {
    const MultiOutputFamily& family = rng.pick(multi_output_families());
    const unsigned outputs = rng.between(2, rng.one_in(4) ? 12 : 4);
    trial.family = family.name;
    trial.f = family.make(inputs, outputs, rng);
    trial.g = family.make(inputs, outputs, rng);
  } else {
    const Family& family = rng.pick(families());
    trial.family = family.name;
    trial.f = family.make(inputs, rng);
    trial.g = family.make(inputs, rng);
  }
  if (rng.coin()) trial.g = near_miss(trial.f, rng);
  // Under np and p, the same function with other inverters is the nearest miss.
  if (trial.equivalence != Equivalence::npn && rng.one_in(4)) {
    trial.g = random_transform(Equivalence::npn, inputs, trial.f.outputs(), rng).apply(trial.f);
  }
  return trial;
}

std::string to_text(const Trial& trial) {
  return concat(equivalence_names[static_cast<std::size_t>(trial.equivalence)], ':', trial.seed,
                ':', trial.f.inputs(), ':', tables_text(trial.f), ':', tables_text(trial.g));
}

Trial parse_trial(const std::string& text) {
  const std::vector<std::string> fields = split(text, ':');
  const auto is_number = [](const std::string& field, std::size_t most_digits) {
    return !field.empty() && field.size() <= most_digits &&
           field.find_first_not_of("0123456789") == std::string::npos;
  };
  if (fields.size() == 5 && is_number(fields[1], 19) && is_number(fields[2], 2)) {
    const auto* name = std::ranges::find(equivalence_names, fields[0]);
    const unsigned inputs = std::stoul(fields[2]);
    Trial trial{static_cast<Equivalence>(name - equivalence_names.begin()), std::stoull(fields[1]),
                parse_tables(fields[3], inputs), parse_tables(fields[4], inputs), "replay"};
    if (name != equivalence_names.end() && trial.f.outputs() == trial.g.outputs()) return trial;
  }
  throw std::invalid_argument(
      "a trial reads npn:SEED:INPUTS:F:G, with as many tables in G as in F");
}

}  // namespace boolmatch::fuzz
