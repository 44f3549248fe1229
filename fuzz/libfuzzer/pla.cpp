// libFuzzer entry point for the PLA reader.
#include "formats/text/scan.hpp"
#include "reader_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // A valid header of a dozen bytes can ask for 256 MiB of tables, which only slows the search.
  for (const auto word :
       boolmatch::formats::split_words({reinterpret_cast<const char*>(data), size})) {
    const auto number = boolmatch::formats::whole_number(word.substr(0, word.find('#')));
    if (number > 16U && number <= boolmatch::max_inputs) return 0;
  }
  boolmatch::fuzz::check_design_reader(boolmatch::DesignFormat::pla, data, size);
  return 0;
}
