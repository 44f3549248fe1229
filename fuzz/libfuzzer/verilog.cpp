// libFuzzer entry point for the Verilog reader.
#include "reader_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // What is no netlist would go to Yosys.
  ::unsetenv("PATH");
  boolmatch::fuzz::check_design_reader(boolmatch::DesignFormat::verilog, data, size);
  return 0;
}
