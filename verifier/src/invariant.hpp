// The verdict "equivalent" of a check whose evidence is equalities between inner signals.
#pragma once

#include "joint.hpp"

namespace boolmatch::verifier {

// The record's partners are known to be of the right kinds.
Objection objection_to_signal_proof(const CheckRecord& record, const Options& options,
                                    const Deadline& deadline, const std::string& name);

}  // namespace boolmatch::verifier
