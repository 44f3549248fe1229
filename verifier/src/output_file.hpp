// A file that appears whole or not at all: it is written under another name, then renamed.
#pragma once

#include <cstdio>
#include <string>

namespace boolmatch::verifier {

// Every failure is an Error that names the file.
class OutputFile {
 public:
  // Creates the directory if it is missing.
  OutputFile(const std::string& directory, const std::string& name);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  std::FILE* stream() const { return stream_; }
  void commit();

  // A missing file is no failure.
  static void remove(const std::string& directory, const std::string& name);

 private:
  std::string path_, draft_path_;
  std::FILE* stream_ = nullptr;
};

}  // namespace boolmatch::verifier
