// What stands behind the opaque handles.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "boolmatch/report.hpp"
#include "context.hpp"

struct boolmatch_options {
  boolmatch::InputOptions input;
  boolmatch::CompareOptions compare;
  /// What `compare` has too is kept there.
  boolmatch::CheckOptions check;
  boolmatch::CellSelection selection;
  bool each_output = false;
};

struct boolmatch_function {
  boolmatch::Operand operand;
  boolmatch::PinNames names = boolmatch::pin_names(operand);
};

struct boolmatch_wiring {
  boolmatch::Wiring wiring;
};

struct boolmatch_result {
  struct Entry {
    boolmatch_wiring wiring;
    std::size_t index = 0;
    /// The leaves and roots of a place.
    boolmatch::PinNames nets{};
  };

  /// Sets the verdict of a list.
  void conclude(bool complete) {
    verdict = !complete         ? BOOLMATCH_UNDECIDED
              : entries.empty() ? BOOLMATCH_DIFFERENT
                                : BOOLMATCH_OK;
  }

  boolmatch_status verdict = BOOLMATCH_UNDECIDED;
  std::vector<Entry> entries;
  std::optional<boolmatch_wiring> candidate;
  std::function<std::string(boolmatch::Style)> report;
  std::function<std::string()> verilog;
  std::function<std::string()> junit;
  std::function<std::string()> vcd;
};

namespace boolmatch::c {

/// The options, or the defaults, with the context's equivalence and limits.
boolmatch_options settings_of(const boolmatch_context* context, const boolmatch_options* options);

inline const char* name_at(const std::vector<std::string>& names, std::size_t at) {
  return at < names.size() ? names[at].c_str() : nullptr;
}

}  // namespace boolmatch::c
