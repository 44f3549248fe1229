// Has Yosys elaborate the sources. None of the user's text stands where Yosys reads commands:
// sources and macros are here-documents, folders are descriptors, and of the names of modules only
// plain ones are used.
#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>

#include "formats/hierarchy/hierarchy.hpp"
#include "formats/rtl/child.hpp"
#include "formats/rtl/pieces.hpp"
#include "formats/rtl/rtl.hpp"
#include "formats/rtl/rtlil.hpp"
#include "formats/rtl/scripts.hpp"
#include "formats/verilog/handles.hpp"

namespace boolmatch::formats::rtl {
namespace {

/// Warnings about Yosys itself, and not about the design.
constexpr std::string_view idle_warnings[] = {"Replacing memory", "Replacing floating point",
                                              "tri-state", "comment", "translate_off"};

std::string folder_of(const std::string& file) {
  const std::string folder = std::filesystem::path(file).parent_path();
  return folder.empty() ? "." : folder;
}

std::string here_document(std::string_view command, std::string_view text) {
  std::string end = "END";
  while (text.find(end) != text.npos) append(end, '_', std::hash<std::string>()(end));
  return concat(command, " <<", end, '\n', text, '\n', end, '\n');
}

/// With the sources, and as Yosys calls them.
std::set<std::string_view> included_files(std::string_view preprocessed) {
  constexpr std::string_view mark = "`file_push \"";
  std::set<std::string_view> paths;
  while (!preprocessed.empty()) {
    const std::string_view piece = trimmed(take_piece(preprocessed));
    if (piece.starts_with(mark))
      paths.insert(piece.substr(mark.size(), piece.size() - mark.size() - 1));
  }
  return paths;
}

// Yosys reads such a file itself. It drops what follows a NUL, and a comment does not end at a CR.
void refuse_lossy_include(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string line;
  for (std::size_t number = 1; std::getline(file, line); ++number) {
    if (trimmed(line).find_first_of(std::string_view("\0\r", 2)) == line.npos) continue;
    Place{path, number}.fail(
        "an included file must be UTF-8 text, with LF or CRLF at its line ends");
  }
}

class Yosys {
 public:
  Yosys(const std::string& program, const SourceSet& sources, const Input& input)
      : program_(program), sources_(sources), input_(input) {
    for (const SourceSet::File& file : sources.files) {
      aliases_.emplace_back(concat(open(folder_of(file.path)).path(), '/', aliases_.size(), '~'),
                            file.path);
    }
    for (const std::string& folder : sources.include_folders) {
      append(includes_, " -I", open(folder).path());
    }
    append(includes_, " -I", open(".").path());
    open(home_);
    for (const auto& [folder, descriptor] : folders_) {
      aliases_.emplace_back(descriptor.path() + '/', folder == "." ? "" : folder + '/');
    }
  }

  /// The design as RTLIL.
  std::string elaborate() {
    preprocess();
    const std::string listing = parse();
    const std::vector<ModuleHeading> modules = headings_of(listing, input_);
    // It warns of each z that it parses.
    const bool loses_z = listing.find("1'z") == listing.npos && log_.find("tri-state") != log_.npos;
    const std::optional<std::string>& top = input_.request.top;
    const bool has_top = top && std::ranges::count(modules, *top, &ModuleHeading::name) > 0;
    if (modules.empty()) Place{input_.file}.fail("the file holds no module");
    if (top && !has_top && (modules.size() > 1 || !input_.request.top_is_optional)) {
      Place{input_.file}.fail("no module is named ", quoted(*top));
    }
    const std::string root = has_top ? *top : modules.size() == 1 ? modules.front().name : "";
    // Without a top, each module is elaborated as it is read.
    const bool defers = is_plain_name(root);
    const std::string script =
        concat(scripts::division_rule, loses_z ? scripts::z_rules : "", read_boxes(modules),
               read_sources(defers ? "-noblackbox -defer" : "-noblackbox -nooverwrite"),
               "hierarchy", defers ? " -top \\" + root : "", scripts::processes,
               loses_z ? scripts::z_lowering : "", scripts::operators);
    std::optional<std::string> design = run(script, home_);
    // Yosys looks for a file of $readmemh where it works, and then beside the source.
    if (!design && log_.find("Can not open file") != log_.npos) design = run(script, ".");
    if (design) return std::move(*design);
    const InputError error = failure();
    if (top || modules.size() == 1) throw InputError(error);
    Place{error.file(), error.line()}.fail(error.message(), " (with ", OptionName{"top"},
                                           ", modules that it does not use are left out)");
  }

  std::vector<std::string_view> texts() const { return {texts_.begin(), texts_.end()}; }

  /// With the user's paths.
  std::string unaliased(std::string text) const {
    for (const auto& [alias, path] : aliases_) boost::replace_all(text, alias, path);
    return text;
  }

  /// `path` is as Yosys gives it.
  std::string user_path(std::string_view path) const {
    if (path.starts_with('/') || home_ == ".") return unaliased(std::string(path));
    return concat(home_, '/', path);
  }

  std::vector<std::string> warnings() const {
    std::vector<std::string> found;
    for (Lines lines(log_, {}); const std::optional<std::string_view> line = lines.next();) {
      const auto has = [&](std::string_view part) { return line->find(part) != line->npos; };
      if (!has("Warning: ") || std::ranges::any_of(idle_warnings, has)) continue;
      const std::string warning = message(*line, "Warning: ").what();
      if (std::ranges::count(found, warning) == 0) found.push_back(warning);
    }
    return found;
  }

 private:
  const Descriptor& open(const std::string& folder) {
    return folders_.try_emplace(folder, folder).first->second;
  }

  // Includes and macros are expanded first, so that `prepared` sees all that is parsed. Yosys shows
  // that text only on its way to the parser, which the `)` stops.
  void preprocess() {
    std::string macros;
    for (const auto* definitions : {&sources_.defines, &input_.request.defines}) {
      for (const std::string& definition : *definitions) {
        if (!is_definition(definition)) {
          throw InputError(message_of(OptionName{"define"}, " takes NAME or NAME=VALUE, not ",
                                      quoted(definition)));
        }
        const std::size_t sign = definition.find('=');
        append(macros, "`define ", definition.substr(0, sign), ' ',
               sign == definition.npos ? "1" : definition.substr(sign + 1), '\n');
      }
    }
    // It is gone from the dump, unless a comment has swallowed it.
    constexpr std::string_view end_mark = "`ifdef BOOLMATCH_END_OF_SOURCE";
    std::string whole = ")\n";
    const auto start_of = [&](std::size_t at) {
      return at < sources_.files.size() ? concat("`file_push \"", aliases_[at].first, '"')
                                        : "`file_push \"/dev/fd/~\"";
    };
    for (std::size_t at = 0; at < sources_.files.size(); ++at) {
      append(whole, start_of(at), '\n', sources_.files[at].text, '\n', end_mark,
             "\n`endif\n`file_pop\n");
    }
    append(whole, start_of(sources_.files.size()), "\n`file_pop");
    const Descriptor dump = Descriptor::of_text({});
    const std::string command =
        concat("tee -q -o ", dump.path(), " read_verilog -ppdump", includes_);
    start(here_document("read_verilog", macros) + here_document(command, whole), dump, home_);
    const std::string text = text_of(dump);
    if (text.find("-- END OF DUMP --") == text.npos) {
      // Some versions send their error there too.
      log_ += text;
      throw failure();
    }
    for (const std::string_view path : included_files(text)) {
      if (std::ranges::count(aliases_, path, [](const auto& alias) { return alias.first; }) == 0 &&
          !path.ends_with("/~"))
        refuse_lossy_include(user_path(path));
    }
    for (std::size_t at = 0, begin = text.find(start_of(0)); at < sources_.files.size(); ++at) {
      const std::size_t end = text.find(start_of(at + 1), begin);
      if (end == text.npos || text.find(end_mark, begin) < end) {
        Place{sources_.files[at].path}.fail("a comment or an `ifdef is still open at the end");
      }
      texts_.push_back(prepared(std::string_view(text).substr(begin, end - begin), input_.request));
      begin = end;
    }
  }

  std::string read_sources(std::string_view options) const {
    std::string script;
    for (std::size_t at = 0; at < texts_.size(); ++at) {
      const bool is_sv = all_are_sv_ || io::unpacked_name(sources_.files[at].path).ends_with(".sv");
      // With DPI, a source could have Yosys call any function of the C library.
      script += here_document(
          concat("read_verilog -nopp -nodpi -nowb ", is_sv ? "-sv " : "", options), texts_[at]);
    }
    return script;
  }

  // Many a `.v` is SystemVerilog, and many another has its keywords for names.
  std::string parse() {
    const auto attempt = [this] {
      return run(concat(scripts::z_probe, read_sources("-defer")), home_);
    };
    if (std::optional<std::string> listing = attempt()) return std::move(*listing);
    const InputError first = failure();
    all_are_sv_ = false;
    if (std::optional<std::string> listing = attempt()) return std::move(*listing);
    const InputError second = failure();
    throw InputError(second.file() == first.file() && second.line() > first.line() ? second
                                                                                   : first);
  }

  // Modules that are there before the others keep their names, and their instances' parameters.
  std::string read_boxes(const std::vector<ModuleHeading>& modules) const {
    std::string kept;
    std::string user = "module \\$boxes\n";
    for (const ModuleHeading& module : modules) {
      const bool is_asked = is_asked_box(module.name, input_.request);
      if ((!module.closed && !is_asked) || module.name == input_.request.top) continue;
      if (!is_plain_name(module.name)) {
        Place{input_.file}.fail("the black box ", quoted(module.name), " needs a plain name");
      }
      append(kept, " =\\", module.name, " %d");
      append(user, "cell \\", module.name, " \\", module.name, "\nend\n");
    }
    if (kept.empty()) return {};
    return concat(read_sources("-lib -defer"), here_document("read_rtlil", user + "end"),
                  "hierarchy -top \\$boxes\ndelete =*", kept, "\ndesign -reset-vlog\n");
  }

  void start(const std::string& commands, const Descriptor& output, const std::string& folder) {
    const Descriptor script = Descriptor::of_text(commands);
    std::vector<int> shared = {output.number(), script.number()};
    for (const auto& [path, descriptor] : folders_) shared.push_back(descriptor.number());
    Ending ending = run_child({program_, "-q", "-s", script.path()}, folders_.at(folder).number(),
                              shared, input_.deadline);
    log_ = std::move(ending.log);
    status_ = ending.status;
  }

  std::string text_of(const Descriptor& output) const {
    try {
      return read_whole(Source::open(output.path()), max_netlist_bytes, input_.deadline);
    } catch (const InputError& error) {
      Place{input_.file}.fail("as Yosys elaborates it, ", error.message());
    }
  }

  /// The design after these commands, unless one fails.
  std::optional<std::string> run(const std::string& commands, const std::string& folder) {
    const Descriptor output = Descriptor::of_text({});
    start(concat(commands, "write_rtlil ", output.path(), '\n'), output, folder);
    if (status_ != 0 || log_.find("ERROR: ") != log_.npos) return std::nullopt;
    return text_of(output);
  }

  InputError failure() const {
    const std::size_t at = log_.rfind("ERROR: ");
    if (at != log_.npos) {
      const std::size_t begin = log_.rfind('\n', at) + 1;
      return message(trimmed(std::string_view(log_).substr(begin, log_.find('\n', at) - begin)),
                     "ERROR: ");
    }
    return Place{input_.file}.error(program_, " ended with ", status_ < 0 ? "signal " : "code ",
                                    std::abs(status_), log_.empty() ? "" : ": ",
                                    log_.empty() ? "" : quoted(trimmed(log_)));
  }

  /// The line is `FILE:LINE: TAG: cause`, or starts with the tag.
  InputError message(std::string_view line, std::string_view tag) const {
    const std::size_t at = line.find(tag);
    std::string cause = "Yosys: " + unaliased(std::string(line.substr(at + tag.size())));
    if (const std::size_t macro = line.find(refusal_macro); macro != line.npos) {
      const std::string_view word = line.substr(macro + refusal_macro.size());
      cause =
          quoted(word.substr(0, word.find('.'))) + " is refused in RTL, since Yosys misreads it";
    }
    const Place place = place_of_source(line.substr(0, std::max<std::size_t>(at, 2) - 2));
    if (place.file.empty()) return {input_.file, 0, cause};
    return {user_path(place.file), place.line, cause};
  }

  const std::string& program_;
  const SourceSet& sources_;
  const Input& input_;
  /// Where Yosys works. It looks there first for files, and another design's may lie in ours.
  std::string home_ = folder_of(input_.file);
  std::map<std::string, Descriptor> folders_;
  /// What Yosys calls each source, and then each folder.
  std::vector<std::pair<std::string, std::string>> aliases_;
  std::string includes_;
  /// Each source as it is parsed.
  std::vector<std::string> texts_;
  bool all_are_sv_ = true;
  std::string log_;
  int status_ = 0;
};

}  // namespace

bool is_plain_name(std::string_view name) {
  return !name.empty() && (is_letter(name.front()) || name.front() == '_') &&
         std::ranges::all_of(
             name, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '$'; });
}

ParsedCircuit read_with_yosys(const std::string& program, const SourceSet& sources,
                              const Input& input) {
  const auto start = std::chrono::steady_clock::now();
  Yosys yosys(program, sources, input);
  const std::string text = yosys.elaborate();
  const auto spent = std::chrono::steady_clock::now() - start;

  Origins origins([&](std::string_view path) { return yosys.user_path(path); });
  try {
    ParsedCircuit circuit = elaborate(read_rtlil(text, origins, input), input);
    for (std::string& warning : circuit.warnings) warning = origins.translated(warning, input.file);
    for (std::string& warning : yosys.warnings()) circuit.warnings.push_back(std::move(warning));
    spell_handles(circuit.handles, yosys.texts());
    circuit.origins = std::move(origins.all);
    circuit.yosys_time = spent;
    return circuit;
  } catch (const InputError& error) {
    if (error.file() != input.file || error.line() == 0) throw;
    const Origin& origin = origins.all.at(error.line() - 1);
    throw InputError(origin.file, origin.line, error.message());
  }
}

}  // namespace boolmatch::formats::rtl
