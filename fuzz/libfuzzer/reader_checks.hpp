// What holds for every design and library reader: it throws InputError or gives a sound result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "boolmatch/cells.hpp"
#include "boolmatch/report.hpp"
#include "formats/detect.hpp"

namespace boolmatch::fuzz {

template <class Block>
void check_pin_names(const Block& block) {
  if (block.input_names.size() != block.function.inputs()) std::abort();
  if (block.output_names.size() != block.function.outputs()) std::abort();
}

inline void check_design_reader(DesignFormat format, const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    io::Source source = io::Source::of_bytes(bytes, "fuzz");
    formats::detect_design_format(source);
    ReadOptions options{.dont_cares = DontCares::zero};
    const Operand operand = formats::read_operand(std::move(source), format, options);
    if (!operand.fits_tables()) {
      if (operand.circuit().sources().size() != operand.input_names().size()) std::abort();
      return;
    }
    const Design& whole = operand.design();
    check_pin_names(whole);
    const unsigned inputs = whole.function.inputs();
    if (inputs > 12) return;
    if (operand.circuit().function() != whole.function) std::abort();
    verilog_wrapper(whole, whole, Wiring(Transform::identity(inputs, whole.function.outputs())));

    options.output = whole.output_names.back();
    const Design cone = formats::read_design(io::Source::of_bytes(bytes, "fuzz"), format, options);
    check_pin_names(cone);
    if (cone.function.shrunk() != Function(whole.function.tables().back()).shrunk()) std::abort();
  } catch (const InputError&) {
    return;
  }
}

/// `opening` steers the bytes to one format's reader.
inline void check_library_reader(std::string opening, const std::uint8_t* data, std::size_t size) {
  std::istringstream stream(opening.append(reinterpret_cast<const char*>(data), size));
  try {
    for (const Cell& cell : read_library(stream, "fuzz").cells) check_pin_names(cell);
  } catch (const InputError&) {
    return;
  }
}

}  // namespace boolmatch::fuzz
