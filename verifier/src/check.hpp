// The verdict on one record.
#pragma once

#include <cstddef>

#include "problem.hpp"
#include "smallest_form.hpp"

namespace boolmatch::verifier {

// `problem` is that of `record`.
Result check_at_line(const Record& record, const Problem& problem, std::size_t line,
                     const Options& options, SmallestForms& smallest_forms);

// The verdicts "equivalent" and "different" of a record of kind `check`.
Result check_induction(const CheckRecord& record, const Options& options, const Deadline& deadline,
                       const std::string& name);
Result check_trace(const CheckRecord& record, const Deadline& deadline);

Result result_of(Verdict verdict, std::string reason, std::size_t line = 1);

}  // namespace boolmatch::verifier
