#include "boolmatch/function.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/core/hash.hpp"

namespace boolmatch {
namespace {

void require_room(std::size_t outputs, unsigned inputs) {
  require(inputs <= max_inputs, "Function", "at most 24 inputs");
  require(outputs >= 1 && outputs <= max_outputs, "Function", "1 to 4096 outputs");
  require(outputs << inputs <= max_function_bits, "Function", "at most 2^31 bits in its tables");
}

template <class Change>
Function with_each_table(const Function& function, const Change& change) {
  std::vector<TruthTable> tables;
  tables.reserve(function.outputs());
  for (const TruthTable& table : function.tables()) tables.push_back(change(table));
  return Function(std::move(tables));
}

}  // namespace

Function::Function(std::vector<TruthTable> tables) {
  require_room(tables.size(), tables.empty() ? 0 : tables.front().inputs());
  for (const TruthTable& table : tables) {
    require(table.inputs() == tables.front().inputs(), "Function", "tables of one width");
  }
  if (tables.size() == 1) {
    only_ = std::move(tables.front());
  } else {
    several_ = std::move(tables);
  }
}

std::vector<unsigned> Function::support() const {
  std::vector<unsigned> used;
  for (unsigned input = 0; input < inputs(); ++input) {
    const auto depends = [input](const TruthTable& table) { return table.depends_on(input); };
    if (std::ranges::any_of(tables(), depends)) used.push_back(input);
  }
  return used;
}

Function Function::shrunk() const {
  const std::vector<unsigned> used = support();
  const auto width = static_cast<unsigned>(used.size());
  if (width == inputs()) return *this;
  CubeMap used_first;
  for (unsigned p = 0; p < width; ++p) std::swap(used_first.source[p], used_first.source[used[p]]);
  return with_each_table(*this, [&](const TruthTable& table) {
    TruthTable moved = pulled_back(table, used_first);
    writable_words(moved).front() &= used_bits(width);
    return TruthTable(width, moved.words().first(word_count(width)));
  });
}

Function Function::padded(unsigned inputs) const {
  require_room(outputs(), inputs);
  if (outputs() == 1) return only_.padded(inputs);
  return with_each_table(*this, [inputs](const TruthTable& table) { return table.padded(inputs); });
}

std::size_t Function::hash() const {
  std::uint64_t hash = 0;
  for (const TruthTable& table : tables()) hash = hash_words(table.words(), hash + table.inputs());
  return hash;
}

}  // namespace boolmatch
