// Tells genlib from Liberty.
#include "formats/library_readers.hpp"
#include "formats/scan.hpp"
#include "io/source.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::size_t max_library_bytes = std::size_t{1} << 30;

CellLibrary read_library(Source bytes) {
  const std::string file = bytes.name();
  const std::string text = as_text(std::move(bytes)).read_all(max_library_bytes);
  Lines lines(text, file);
  while (const auto line = lines.next()) {
    std::string_view rest = without_comment(*line);
    if (rest.empty()) continue;
    const std::string word = lower_case(take_word(rest));
    if (is_one_of(word, "gate latch")) return read_genlib(text, file);
    for (const char* opening : {"library", "cell", "/*", "//"}) {
      if (word.starts_with(opening)) return read_liberty(text, file);
    }
    lines.place().fail("this is not a cell library: genlib starts with GATE and Liberty with ",
                       "library, not with ", quoted(trimmed(*line)));
  }
  lines.place().fail("the file holds no cell");
}

}  // namespace

}  // namespace boolmatch::formats

namespace boolmatch {

CellLibrary read_library(const std::string& path) {
  return formats::read_library(io::Source::open(path));
}

CellLibrary read_library(std::istream& stream, const std::string& name) {
  return formats::read_library(io::Source::of_stream(stream, name));
}

}  // namespace boolmatch
