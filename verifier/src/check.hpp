// The verdict on one record.
#pragma once

#include <cstddef>

#include "problem.hpp"
#include "smallest_form.hpp"

namespace boolmatch::verifier {

// `problem` is that of `record`.
Result check_at_line(const Record& record, const Problem& problem, std::size_t line,
                     const Options& options, SmallestForms& smallest_forms);

Result result_of(Verdict verdict, std::string reason, std::size_t line = 1);

}  // namespace boolmatch::verifier
