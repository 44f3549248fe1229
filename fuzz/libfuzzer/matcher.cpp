// libFuzzer entry point for the matcher: the bytes are a trial, and every property must hold.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "building_blocks.hpp"
#include "properties.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace boolmatch;
  std::size_t at = 0;
  // Past the end come zeros, so short inputs are sparse functions.
  const auto take = [&](unsigned bits) {
    unsigned value = 0;
    for (; bits > 0; --bits, ++at)
      value = value << 1 | (at / 8 < size && (data[at / 8] >> at % 8 & 1));
    return value;
  };
  fuzz::Trial trial;
  const unsigned inputs = take(4) % 9;
  const unsigned outputs = std::max(1U, take(2));
  trial.equivalence = static_cast<Equivalence>(take(2) % 3);
  trial.seed = take(8);
  std::vector<TruthTable> tables(outputs);
  const auto next_table = [&] { return fuzz::tabulate(inputs, [&](auto) { return take(1); }); };
  for (TruthTable& table : tables) table = next_table();
  trial.f = Function(tables);
  for (TruthTable& table : tables) table ^= next_table();
  trial.g = Function(tables);

  fuzz::Tally tally;
  for (const fuzz::Property& property : fuzz::properties()) {
    const std::optional<std::string> failure = failure_of(property, trial, tally);
    if (!failure) continue;
    std::fprintf(stderr, "%s\nreplay: boolmatch-fuzz --replay %s\n", failure->c_str(),
                 to_text(trial).c_str());
    std::abort();
  }
  return 0;
}
