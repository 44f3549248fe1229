// What member records claim together: one class has one form, and no two forms are equivalent.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "problem.hpp"

namespace boolmatch::verifier {

class Classification {
 public:
  // Takes in a member record. Returns how it contradicts an earlier one, if it does.
  std::optional<std::string> add(std::uint64_t number, Problem member, std::size_t line);

  std::size_t size() const { return classes_.size(); }

  // A result for each class that is, or may be, equivalent to another, by line.
  std::vector<Result> check_distinct(const Options& options, const Observer& observer) const;

  struct Class {
    std::uint64_t number;
    std::size_t line;  // of its first member
    Problem form;      // with no g
  };

 private:
  std::vector<Class> classes_;
  std::unordered_map<std::uint64_t, std::size_t> place_of_number_;
};

}  // namespace boolmatch::verifier
