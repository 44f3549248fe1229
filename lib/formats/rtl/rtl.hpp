// Verilog beyond netlists, which Yosys elaborates.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/readers.hpp"

namespace boolmatch::formats::rtl {

struct SourceSet {
  struct File {
    std::string path;
    std::string text;
  };
  std::vector<File> files{};
  std::vector<std::string> include_folders{};
  /// Each is NAME or NAME=VALUE.
  std::vector<std::string> defines{};
};

/// An identifier that needs no escape, and so means nothing more to Yosys's shell.
bool is_plain_name(std::string_view name);
/// NAME or NAME=VALUE, on one line.
bool is_definition(std::string_view text);

/// By its extension or its first word.
bool is_file_list(std::string_view extension, std::string_view text);
SourceSet read_file_list(const Input& input);

bool is_asked_box(std::string_view module, const Request& request);
/// What Yosys would misread becomes a macro with this start, so that it stops there if it gets
/// there.
inline constexpr std::string_view refusal_macro = "`boolmatch_refuses_";
/// What Yosys parses, given what its preprocessor has made of a source: with those macros, and only
/// the ports and parameters of black boxes.
std::string prepared(std::string_view text, const Request& request);
/// The same text, written so that every Yosys lets the last nonblocking assignment win.
std::string with_ordered_assignments(std::string_view text);

/// `yosys` is the program's path.
ParsedCircuit read_with_yosys(const std::string& yosys, const SourceSet& sources,
                              const Input& input);

/// A list goes to Yosys, and so does a file that is more than the netlist reader takes.
ParsedCircuit read_netlist_or_rtl(const Input& input, std::string_view extension);

}  // namespace boolmatch::formats::rtl
