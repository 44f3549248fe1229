// Makes a failing trial small: fewer outputs, then fewer inputs, then fewer ones.
#pragma once

#include <functional>

#include "trial.hpp"

namespace boolmatch::fuzz {

/// Needs `fails(trial)`, and returns a trial that still fails. It calls `fails` a bounded number
/// of times.
Trial shrink(Trial trial, const std::function<bool(const Trial&)>& fails);

}  // namespace boolmatch::fuzz
