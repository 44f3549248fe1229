// One reader a format. Those that take text expect it from `as_text`.
#pragma once

#include <string>
#include <string_view>

#include "boolmatch/design.hpp"
#include "design/circuit.hpp"
#include "io/source.hpp"

namespace boolmatch {

Design read_pla(std::string_view text, const std::string& file, const ReadOptions& options);
Design read_truth(std::string_view text, const std::string& file, const ReadOptions& options);
Design read_expressions(std::string_view text, const std::string& file, const ReadOptions& options);

Circuit read_blif(std::string_view text, const std::string& file);
Circuit read_aiger(Source bytes);
/// BLIF or AIGER.
Circuit read_circuit(const std::string& path);

/// The truth tables of a combinational circuit.
Design collapse(const Circuit& circuit, const ReadOptions& options);

}  // namespace boolmatch
