// What the copies of an Operand share.
#pragma once

#include <mutex>
#include <optional>

#include "boolmatch/operand.hpp"
#include "formats/readers.hpp"

namespace boolmatch {

struct Operand::State {
  /// The operand as a check sees it.
  [[gnu::visibility("hidden")]] static Chip chip_of(const Operand& operand, Deadline& deadline);

  /// Its pins and its obstacle never change, and need no lock.
  formats::Reading reading;
  std::mutex mutex;
  std::optional<Design> design;
  std::optional<Circuit> circuit;
};

}  // namespace boolmatch
