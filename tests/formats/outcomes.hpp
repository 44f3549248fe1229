// What a text reads as, in a form that tests can compare.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/core/text.hpp"
#include "boolmatch/design.hpp"

namespace boolmatch::reading_test {

using namespace std::string_literals;
using enum DesignFormat;
using Names = std::vector<std::string>;

// Yosys must not take over from the netlist reader.
inline const int without_yosys = ::unsetenv("PATH");

inline std::string hex_of(const Design& design) {
  Names tables;
  for (const TruthTable& table : design.function.tables()) tables.push_back(table.hex());
  return join(tables, " ");
}

inline Design read(DesignFormat format, const std::string& text, const ReadOptions& options = {}) {
  std::istringstream stream(text);
  return read_design(stream, format, "in", options);
}

// The tables, or the error.
inline std::string outcome(DesignFormat format, const std::string& text,
                           const ReadOptions& options = {}) {
  try {
    return hex_of(read(format, text, options));
  } catch (const InputError& error) {
    return error.what();
  }
}

struct Case {
  const char* text;
  const char* expected;
};

inline void expect_tables(DesignFormat format, std::initializer_list<Case> cases,
                          const ReadOptions& options = {}) {
  for (const auto& [text, tables] : cases)
    EXPECT_EQ(outcome(format, text, options), tables) << text;
}

inline void expect_errors(DesignFormat format, std::initializer_list<Case> cases,
                          const ReadOptions& options = {}) {
  for (const auto& [text, start] : cases) {
    const std::string message = outcome(format, text, options);
    EXPECT_TRUE(message.starts_with(start)) << text << "\ngave: " << message;
  }
}

/// Files that last as long as one test.
class Folder {
 public:
  Folder() : path_(testing::TempDir() + "boolmatch-XXXXXX") {
    EXPECT_NE(::mkdtemp(path_.data()), nullptr);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path_); }

  std::string file(std::string_view name, std::string_view text) const {
    std::string path = concat(path_, '/', name);
    std::ofstream(path, std::ios::binary) << text;
    return path;
  }

 private:
  std::string path_;
};

}  // namespace boolmatch::reading_test
