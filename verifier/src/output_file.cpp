// C streams, because that is what CaDiCaL writes its proofs to.
#include "output_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {
namespace {

[[noreturn]] void fail(const std::string& path, int code = errno) {
  throw Error("cannot write " + path + ": " + std::generic_category().message(code));
}

}  // namespace

std::string draft_suffix() {
  return std::string(".").append(std::to_string(getpid())).append(".part");
}

OutputFile::OutputFile(const std::string& directory, const std::string& name)
    : path_(directory + "/" + name), draft_path_(path_ + draft_suffix()) {
  std::error_code error;
  std::filesystem::create_directories(directory, error);
  if (error) fail(path_, error.value());
  remove(directory, name);
  stream_ = std::fopen(draft_path_.c_str(), "w");
  if (stream_ == nullptr) fail(path_);
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr) std::fclose(stream_);
  std::remove(draft_path_.c_str());
}

void OutputFile::commit() {
  // After a failed write, only another write tells the cause.
  if (std::ferror(stream_) != 0) std::fputc('\n', stream_);
  if (std::fflush(stream_) != 0 || std::ferror(stream_) != 0 ||
      std::fclose(std::exchange(stream_, nullptr)) != 0 ||
      std::rename(draft_path_.c_str(), path_.c_str()) != 0) {
    fail(path_);
  }
}

void OutputFile::remove(const std::string& directory, const std::string& name) {
  const std::string path = directory + "/" + name;
  if (std::remove(path.c_str()) != 0 && errno != ENOENT) fail(path);
}

}  // namespace boolmatch::verifier
