// libFuzzer entry point for ABC's equations.
#include "reader_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text =
      std::string("INORDER =").append(reinterpret_cast<const char*>(data), size);
  boolmatch::fuzz::check_design_reader(boolmatch::DesignFormat::expression,
                                       reinterpret_cast<const std::uint8_t*>(text.data()),
                                       text.size());
  return 0;
}
