// Hands each input to its format's reader.
#include "boolmatch/design.hpp"

#include "base/core/contract.hpp"
#include "formats/detect.hpp"
#include "formats/readers.hpp"
#include "formats/rtl/rtl.hpp"

namespace boolmatch::formats {
namespace {

std::string stem_of(std::string_view path) {
  if (path == "<stdin>") return "stdin";
  path = io::unpacked_name(path);
  path.remove_prefix(path.find_last_of('/') + 1);
  const std::size_t dot = path.find_last_of('.');
  return std::string(dot == 0 ? path : path.substr(0, dot));
}

Reading read_text(const Input& input, DesignFormat format, bool binary,
                  std::string_view extension) {
  switch (format) {
    case DesignFormat::pla:
      return read_pla(input);
    case DesignFormat::blif:
      return reading_of(read_blif(input), input.request);
    case DesignFormat::aiger:
      return reading_of(read_aiger(input, binary), input.request);
    case DesignFormat::truth:
      return read_truth(input);
    case DesignFormat::expression:
      return read_expressions(input);
    case DesignFormat::verilog:
      return reading_of(rtl::read_netlist_or_rtl(input, extension), input.request);
    case DesignFormat::bench:
      return reading_of(read_bench(input), input.request);
    case DesignFormat::rows:
      return read_rows(input);
  }
  throw_misuse("read_design", "a DesignFormat");
}

Reading read_path(const std::string& path, const ReadOptions& options, Deadline& deadline) {
  Source bytes = Source::open(path);
  const std::optional<DesignFormat> format = detect_design_format(bytes);
  if (!format) {
    Place{bytes.name()}.fail(
        "this is not PLA, BLIF, AIGER, Verilog, .bench, equations or a table of rows, nor named "
        "*.truth or *.expr");
  }
  return read_format(std::move(bytes), *format, {options}, deadline);
}

}  // namespace

Reading read_format(Source bytes, DesignFormat format, const Request& request, Deadline& deadline) {
  const std::string file = bytes.name();
  const std::string extension = bytes.extension();
  const bool binary = format == DesignFormat::aiger && bytes.peek(3).starts_with("aig");
  const std::string text =
      read_whole(binary ? std::move(bytes) : as_text(std::move(bytes)),
                 format == DesignFormat::verilog ? max_netlist_bytes : max_design_bytes, deadline);
  Reading reading = read_text({text, file, request, deadline}, format, binary, extension);
  if (reading.pins.name.empty()) reading.pins.name = stem_of(file);
  return reading;
}

Design read_design(Source bytes, DesignFormat format, const ReadOptions& options) {
  Deadline deadline(options.limits);
  return read_format(std::move(bytes), format, {options}, deadline).design(deadline);
}

}  // namespace boolmatch::formats

namespace boolmatch {

Design read_design(const std::string& path, const ReadOptions& options) {
  Deadline deadline(options.limits);
  return formats::read_path(path, options, deadline).design(deadline);
}

Design read_design(std::istream& stream, DesignFormat format, const std::string& name,
                   const ReadOptions& options) {
  return formats::read_design(io::Source::of_stream(stream, name), format, options);
}

Circuit read_circuit(const std::string& path, const ReadOptions& options) {
  Deadline deadline(options.limits);
  return formats::read_path(path, options, deadline).circuit(deadline);
}

Circuit read_circuit(std::istream& stream, DesignFormat format, const std::string& name,
                     const ReadOptions& options) {
  Deadline deadline(options.limits);
  return formats::read_format(io::Source::of_stream(stream, name), format, {options}, deadline)
      .circuit(deadline);
}

Design parse_expression(std::string_view text) {
  Deadline deadline;
  return formats::read_expressions({text, {}, {}, deadline}).design(deadline);
}

}  // namespace boolmatch
