// One reader a format. Those that take text expect it from `as_text`.
#pragma once

#include <string>
#include <string_view>

#include "base/io/source.hpp"
#include "formats/netlists/parsed_circuit.hpp"
#include "formats/reading.hpp"

namespace boolmatch::formats {

/// A file that is being read.
struct Input {
  std::string_view text;
  const std::string& file;
  const Request& request;
  Deadline& deadline;
};

/// Verilog that may be right, but is not read. It does no harm in a module that nothing uses.
class UnreadVerilog : public InputError {
 public:
  explicit UnreadVerilog(const InputError& error) : InputError(error) {}
};

/// Text that the netlist reader cannot parse. It may yet be right as RTL.
class VerilogSyntaxError : public InputError {
 public:
  explicit VerilogSyntaxError(const InputError& error) : InputError(error) {}
};

Reading read_pla(const Input& input);
Reading read_rows(const Input& input);
Reading read_truth(const Input& input);
Reading read_expressions(const Input& input);

ParsedCircuit read_blif(const Input& input);
ParsedCircuit read_bench(const Input& input);
ParsedCircuit read_verilog(const Input& input);
ParsedCircuit read_aiger(const Input& input, bool binary);

Reading reading_of(ParsedCircuit parsed, const Request& request);

/// Hands the bytes to their format's reader.
Reading read_format(Source bytes, DesignFormat format, const Request& request, Deadline& deadline);

}  // namespace boolmatch::formats
