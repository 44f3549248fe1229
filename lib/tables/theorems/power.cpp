// Each class joins the group of the first earlier leader that it or its complement resembles, or
// else leads a group of its own.
#include "tables/theorems/power.hpp"

#include <algorithm>
#include <chrono>
#include <unordered_map>

#include "boolmatch/canonical.hpp"

namespace boolmatch {
namespace {

/// Seven bits a byte, since a census holds many values at once.
std::string packed(unsigned inputs, const SignatureValue& value) {
  std::string bytes(1, static_cast<char>(inputs));
  for (const std::int64_t number : value) {
    auto rest = static_cast<std::uint64_t>(number);
    for (; rest >= 0x80; rest >>= 7) bytes += static_cast<char>(rest | 0x80);
    bytes += static_cast<char>(rest);
  }
  return bytes;
}

/// The mean over an even sample, which is visited in strides so that it may be cut short.
double seconds_a_call(const std::vector<TruthTable>& tables,
                      const std::function<void(const TruthTable&)>& call) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t most_calls = 4096;
  constexpr std::size_t prime_stride = 2'654'435'761;
  const Clock::time_point start = Clock::now();
  std::chrono::duration<double> spent{};
  std::size_t calls = 0;
  while (calls < std::min(most_calls, tables.size()) && spent.count() < 0.25) {
    for (const std::size_t end = 2 * calls + 1; calls < end; ++calls) {
      call(tables[calls * prime_stride % tables.size()]);
    }
    spent = Clock::now() - start;
  }
  return spent.count() / static_cast<double>(calls);
}

}  // namespace

PowerGauge::PowerGauge(const TheoremOptions& options, TheoremReport& report) {
  if (options.tables.empty()) {
    report.census_inputs = options.census_inputs;
    report.functions = 0;
    for (const NpnClass& one : npn_census(options.census_inputs)) {
      classes_.push_back(one.smallest);
      report.functions += one.size;
    }
  } else {
    report.census_inputs.reset();
    report.functions = options.tables.size();
    std::unordered_map<TruthTable, const TruthTable*> by_form;
    for (const TruthTable& table : options.tables) {
      const TruthTable*& smallest = by_form[canonical_form(table).form[0]];
      if (smallest == nullptr || table < *smallest) smallest = &table;
    }
    for (const auto& [form, smallest] : by_form) classes_.push_back(*smallest);
    std::ranges::sort(classes_);
  }
  report.classes = classes_.size();
}

SignaturePower PowerGauge::measure(std::string name, const Signature& signature) const {
  return measure(std::move(name), signature, {});
}

SignaturePower PowerGauge::measure(std::string name, const Signature& key,
                                   const Alike& alike) const {
  SignaturePower power{std::move(name)};
  std::unordered_multimap<std::string, const TruthTable*> leaders;
  for (const TruthTable& g : classes_) {
    const TruthTable* leader = nullptr;
    const auto look_up = [&](const TruthTable& table) {
      std::string bytes = packed(table.inputs(), key(table));
      for (auto [at, end] = leaders.equal_range(bytes); at != end; ++at) {
        const TruthTable* const f = at->second;
        if ((leader == nullptr || f < leader) && (!alike || alike(*f, table))) leader = f;
      }
      return bytes;
    };
    look_up(~g);
    std::string bytes = look_up(g);
    if (leader == nullptr) {
      leaders.emplace(std::move(bytes), &g);
    } else if (!power.confused || *leader < power.confused->first) {
      power.confused.emplace(*leader, g);
    }
  }
  power.told_apart = leaders.size();
  // Comparing a table with itself takes every step, for two functions.
  power.seconds = alike ? seconds_a_call(classes_, [&](const TruthTable& f) { alike(f, f); }) / 2
                        : seconds_a_call(classes_, [&](const TruthTable& f) { key(f); });
  return power;
}

}  // namespace boolmatch
