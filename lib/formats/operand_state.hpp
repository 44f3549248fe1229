// What the copies of an Operand share.
#pragma once

#include <mutex>
#include <optional>

#include "boolmatch/operand.hpp"
#include "formats/readers.hpp"

namespace boolmatch {

struct Operand::State {
  /// Its pins and its obstacle never change, and need no lock.
  formats::Reading reading;
  std::mutex mutex;
  std::optional<Design> design;
  std::optional<Circuit> circuit;
};

}  // namespace boolmatch
