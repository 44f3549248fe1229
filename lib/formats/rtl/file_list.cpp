// The `.f` lists that simulators take: sources, folders to include from, and macros.
#include <filesystem>
#include <set>

#include "formats/rtl/rtl.hpp"

namespace boolmatch::formats::rtl {
namespace {

namespace fs = std::filesystem;

constexpr unsigned max_list_depth = 16;

struct ListWord {
  std::string text;
  Place place;
};

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

std::vector<ListWord> words_of_list(std::string_view text, const std::string& file) {
  std::vector<ListWord> words;
  const fs::path folder = fs::path(file).parent_path();
  std::optional<Place> comment;
  Lines lines(text, file);
  while (const std::optional<std::string_view> line = lines.next()) {
    const Place place = lines.place();
    for (std::string_view rest = trimmed(*line); !rest.empty(); rest = trimmed(rest)) {
      if (comment) {
        const std::size_t end = rest.find("*/");
        if (end == rest.npos) break;
        rest.remove_prefix(end + 2);
        comment.reset();
      } else if (rest.starts_with("/*")) {
        rest.remove_prefix(2);
        comment = place;
      } else if (rest.starts_with("//") || rest.starts_with('#')) {
        break;
      } else {
        // A path with spaces needs no quotes if it ends the line.
        std::size_t end = is_present(folder / rest) ? rest.size() : 0;
        bool in_quotes = false;
        for (; end < rest.size() && (in_quotes || !is_space(rest[end])); ++end) {
          in_quotes = in_quotes != (rest[end] == '"');
        }
        if (in_quotes) place.fail("the quote is not closed");
        words.push_back({std::string(rest.substr(0, end)), place});
        rest.remove_prefix(end);
      }
    }
  }
  if (comment) comment->fail("the comment is not closed");
  return words;
}

class FileListReader {
 public:
  explicit FileListReader(Deadline& deadline) : deadline_(deadline) {}

  void read(std::string_view text, const std::string& file, unsigned depth) {
    const std::vector<ListWord> words = words_of_list(text, file);
    for (auto word = words.begin(); word != words.end(); ++word) {
      const Place& place = word->place;
      const std::string_view option = word->text;
      if (is_one_of(option, "-f -F -v -I -D") && ++word == words.end()) {
        place.fail(quoted(option), " needs a value");
      }
      if (option == "-f" || option == "-F") {
        if (depth == max_list_depth) place.fail("lists nest deeper than ", max_list_depth);
        const std::string path = path_of(word->text, place);
        if (is_new(path)) read(text_of(path), path, depth + 1);
      } else if (option.starts_with("+incdir+") || option.starts_with("+define+")) {
        read_plus_option(option, place);
      } else if (option.starts_with("-I") || option.starts_with("-D")) {
        add_setting(option[1] == 'D', option.size() > 2 ? option.substr(2) : word->text, place);
      } else if (option == "-v" || !is_one_of(option.substr(0, 1), "+ -") ||
                 is_present(fs::path(file).parent_path() / option)) {
        const std::string path = path_of(word->text, place);
        if (is_new(path)) sources.files.push_back({path, text_of(path)});
      } else if (!is_one_of(option, "-sv -sverilog +v2k")) {
        place.fail("the option ", quoted(option),
                   " is not read: a list holds files, +incdir+, +define+, -I, -D, -v and -f");
      }
    }
  }

  SourceSet sources;

 private:
  void read_plus_option(std::string_view option, const Place& place) {
    const bool defines = option[1] == 'd';
    bool in_quotes = false;
    for (std::size_t begin = option.find('+', 1) + 1, end = begin; end <= option.size(); ++end) {
      if (end < option.size() && option[end] == '"') in_quotes = !in_quotes;
      if (end < option.size() && (in_quotes || option[end] != '+')) continue;
      if (end > begin) add_setting(defines, option.substr(begin, end - begin), place);
      begin = end + 1;
    }
  }

  void add_setting(bool is_macro, std::string_view value, const Place& place) {
    if (!is_macro) return sources.include_folders.push_back(path_of(value, place));
    if (!is_definition(value)) place.fail("a macro is NAME or NAME=VALUE, not ", quoted(value));
    sources.defines.emplace_back(value);
  }

  static std::string path_of(std::string_view word, const Place& place) {
    const fs::path folder = fs::path(place.file).parent_path();
    std::string name(word);
    if (!is_present(folder / name)) std::erase(name, '"');
    const fs::path path = folder / name;
    if (!is_present(path)) place.fail("there is no file or folder ", quoted(name));
    return path == "-" ? "./-" : path.string();
  }

  // Lists that are joined often name a file twice.
  bool is_new(const std::string& path) {
    std::error_code failure;
    const fs::path canonical = fs::canonical(path, failure);
    return seen_.insert(failure ? fs::path(path) : canonical).second;
  }

  std::string text_of(const std::string& path) {
    return read_whole(as_text(Source::open(path)), max_netlist_bytes, deadline_);
  }

  Deadline& deadline_;
  std::set<fs::path> seen_;
};

}  // namespace

bool is_definition(std::string_view text) {
  const std::string_view name = text.substr(0, text.find('='));
  return is_plain_name(name) && text.find_first_of("\n\r") == text.npos && !text.ends_with('\\');
}

bool is_file_list(std::string_view extension, std::string_view text) {
  return extension == ".f" || text.starts_with("+incdir+") || text.starts_with("+define+");
}

SourceSet read_file_list(const Input& input) {
  FileListReader reader(input.deadline);
  reader.read(input.text, input.file, 0);
  if (reader.sources.files.empty()) Place{input.file}.fail("the list names no source file");
  return std::move(reader.sources);
}

}  // namespace boolmatch::formats::rtl
