// Tells small classes apart without any fact or solver, by trying every transform.
#pragma once

#include <cstdint>
#include <vector>

#include "deadline.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {

constexpr int max_enumerated_inputs = 6;

// The smallest list of tables that an allowed transform makes of `problem.f`. Locks are not read.
std::vector<std::uint64_t> smallest_form(const Problem& problem, const Deadline& deadline);

}  // namespace boolmatch::verifier
