// One reader a format. Those that take text expect it from `as_text`.
#pragma once

#include <string>
#include <string_view>

#include "boolmatch/design.hpp"
#include "formats/parsed_circuit.hpp"
#include "io/source.hpp"

namespace boolmatch {

Design read_pla(std::string_view text, const std::string& file, const ReadOptions& options);
Design read_truth(std::string_view text, const std::string& file, const ReadOptions& options);
Design read_expressions(std::string_view text, const std::string& file, const ReadOptions& options);

ParsedCircuit read_blif(std::string_view text, const std::string& file);
ParsedCircuit read_aiger(Source bytes);
/// BLIF or AIGER.
ParsedCircuit read_parsed_circuit(const std::string& path);

/// The truth tables of a combinational circuit.
Design collapse(const ParsedCircuit& circuit, const ReadOptions& options);

}  // namespace boolmatch
