// Hands each input to its format's reader.
#include "boolmatch/design.hpp"

#include "core/contract.hpp"
#include "formats/detect.hpp"
#include "formats/readers.hpp"
#include "formats/scan.hpp"

namespace boolmatch {
namespace {

std::string stem_of(std::string_view path) {
  if (path == "<stdin>") return "stdin";
  path.remove_prefix(path.find_last_of('/') + 1);
  const std::size_t dot = path.find_last_of('.');
  return std::string(dot == 0 ? path : path.substr(0, dot));
}

std::string text_of(Source bytes) { return as_text(std::move(bytes)).read_all(max_design_bytes); }

Design read_format(Source bytes, DesignFormat format, const ReadOptions& options) {
  const std::string file = bytes.name();
  switch (format) {
    case DesignFormat::pla:
      return read_pla(text_of(std::move(bytes)), file, options);
    case DesignFormat::blif:
      return collapse(read_blif(text_of(std::move(bytes)), file), options);
    case DesignFormat::aiger:
      return collapse(read_aiger(std::move(bytes)), options);
    case DesignFormat::truth:
      return read_truth(text_of(std::move(bytes)), file, options);
    case DesignFormat::expression:
      return read_expressions(text_of(std::move(bytes)), file, options);
  }
  throw_misuse("read_design", "a DesignFormat");
}

}  // namespace

Design read_design(Source bytes, DesignFormat format, const ReadOptions& options) {
  const std::string stem = stem_of(bytes.name());
  Design design = read_format(std::move(bytes), format, options);
  if (design.name.empty()) design.name = stem;
  return design;
}

Design read_design(const std::string& path, const ReadOptions& options) {
  Source bytes = Source::open(path);
  const std::optional<DesignFormat> format = detect_design_format(bytes);
  if (!format) {
    Place{bytes.name()}.fail("this is not PLA, BLIF or AIGER, nor named *.truth or *.expr");
  }
  return read_design(std::move(bytes), *format, options);
}

Design read_design(std::istream& stream, DesignFormat format, const std::string& name,
                   const ReadOptions& options) {
  return read_design(Source::of_stream(stream, name), format, options);
}

Design parse_expression(std::string_view text) { return read_expressions(text, {}, {}); }

ParsedCircuit read_parsed_circuit(const std::string& path) {
  Source bytes = Source::open(path);
  const std::string file = bytes.name();
  const std::optional<DesignFormat> format = detect_design_format(bytes);
  if (format == DesignFormat::aiger) return read_aiger(std::move(bytes));
  if (format == DesignFormat::blif) return read_blif(text_of(std::move(bytes)), file);
  Place{file}.fail("this is not an AIGER or BLIF circuit");
}

}  // namespace boolmatch
