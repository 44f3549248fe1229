// The C++ side of python_overhead.py: times one loop of public calls over an array of words, and
// keeps what the Python call keeps. Prints the seconds, and a count to compare.
//
// Usage: bulk-calls classify|match_pairs INPUTS F.tt G.tt
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "boolmatch/classifier.hpp"
#include "boolmatch/match.hpp"

namespace {

std::vector<std::uint64_t> words_in(const std::string& path) {
  std::vector<std::uint64_t> words(std::filesystem::file_size(path) / 8);
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(words.data()), std::ssize(words) * 8);
  return words;
}

void run(const std::string& call, unsigned inputs, const std::vector<std::uint64_t>& f,
         const std::vector<std::uint64_t>& g) {
  using namespace boolmatch;
  const std::size_t width = word_count(inputs);
  const auto table = [&](const std::vector<std::uint64_t>& words, std::size_t row) {
    return TruthTable(inputs, std::span(words).subspan(row * width, width));
  };
  const std::size_t rows = f.size() / width;

  const auto start = std::chrono::steady_clock::now();
  std::vector<std::uint32_t> classes(rows);
  std::vector<std::uint8_t> wires(rows * (inputs + 1));
  const auto keep = [&](const Transform& transform, std::size_t row) {
    std::uint8_t* kept = &wires[row * (inputs + 1)];
    for (const Wire wire : transform.in()) *kept++ = 2 * wire.pin + wire.negated;
    *kept = transform.out()[0].negated;
  };
  std::size_t count = 0;
  if (call == "classify") {
    Classifier classifier;
    for (std::size_t row = 0; row < rows; ++row) {
      const std::optional<Member> member = classifier.add(table(f, row));
      classes[row] = member->class_index;
      keep(member->transform, row);
    }
    count = classifier.classes();
  } else {
    const MatchOptions options{.pipeline = Pipeline::fast};
    for (std::size_t row = 0; row < rows; ++row) {
      const MatchResult result = match(table(f, row), table(g, row), options);
      if (result.transform) keep(*result.transform, row);
      count += result.transform.has_value();
    }
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << time.count() << ' ' << count << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5) throw std::invalid_argument("python_overhead.py runs this program");
  run(argv[1], std::stoul(argv[2]), words_in(argv[3]), words_in(argv[4]));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
