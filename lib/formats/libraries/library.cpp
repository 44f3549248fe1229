// Tells genlib from Liberty.
#include <sys/stat.h>

#include "formats/detect.hpp"
#include "formats/libraries/library_readers.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {
namespace {

CellLibrary read_cells(Source bytes, const Limits& limits = {}) {
  Deadline deadline(limits);
  CellLibrary library;
  for (const CellText& text : read_cell_texts(std::move(bytes), deadline)) {
    deadline.check();
    add_cell(library, text);
  }
  return library;
}

}  // namespace

std::vector<CellText> read_cell_texts(Source bytes, Deadline& deadline) {
  const std::string file = bytes.name();
  const std::string text = read_whole(as_text(std::move(bytes)), max_netlist_bytes, deadline);
  Lines lines(text, file);
  while (const auto line = lines.next()) {
    std::string_view rest = without_comment(*line);
    if (rest.empty()) continue;
    const std::string word = lower_case(take_word(rest));
    if (is_one_of(word, "gate latch")) return read_genlib(text, file, deadline);
    for (const char* opening : {"library", "cell", "/*", "//"}) {
      if (word.starts_with(opening)) return read_liberty(text, file, deadline);
    }
    lines.place().fail("this is not a cell library: genlib starts with GATE and Liberty with ",
                       "library, not with ", quoted(trimmed(*line)));
  }
  lines.place().fail("the file holds no cell");
}

}  // namespace boolmatch::formats

namespace boolmatch {

CellLibrary read_library(const std::string& path, const Limits& limits) {
  return formats::read_cells(io::Source::open(path), limits);
}

bool is_library(const std::string& path) {
  struct stat status {};
  if (path == "-" || ::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  try {
    io::Source bytes = io::Source::open(path);
    return formats::is_library(bytes);
  } catch (const InputError&) {
    return false;
  }
}

CellLibrary read_library(std::istream& stream, const std::string& name) {
  return formats::read_cells(io::Source::of_stream(stream, name));
}

}  // namespace boolmatch
