// Tells small classes apart without any fact or solver, by trying every transform.
#pragma once

#include <cstdint>
#include <mutex>
#include <set>
#include <tuple>
#include <vector>

#include "deadline.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {

constexpr int max_enumerated_inputs = 6;

// The smallest list of tables that an allowed transform makes of `problem.f`. Locks are not read.
std::vector<std::uint64_t> smallest_form(const Problem& problem, const Deadline& deadline);

// Checks that forms are the smallest of their classes, and remembers those that are, so that the
// members of a class share the work. Threads may share one.
class SmallestForms {
 public:
  // Throws LimitReached unless f is one table that can be enumerated.
  bool has(const Problem& problem, const Deadline& deadline);

 private:
  std::mutex mutex_;
  std::set<std::tuple<Equivalence, int, std::uint64_t>> confirmed_;
};

}  // namespace boolmatch::verifier
