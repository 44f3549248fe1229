// boolmatch-experiments paper SEED [FILE...], where the files hold real functions.
#include "experiments.hpp"

#include <iomanip>
#include <iostream>
#include <sstream>

#include "base/core/access.hpp"
#include "base/core/text.hpp"
#include "formats/tables/table_list.hpp"

namespace boolmatch::experiments {
namespace {

void read_tables(const std::string& path, RealTables& real) {
  formats::ListReader reader(io::Source::open(path), {}, 1);
  formats::ListEntry entry;
  for (formats::ListBlock block; reader.next(block);) {
    for (formats::BlockParser parser(block); parser.next(entry);) {
      real[entry.tables[0].inputs()].push_back(entry.tables[0]);
    }
  }
}

void run(const std::vector<std::string>& words) {
  if (words.size() < 2 || words[0] != "paper") {
    throw std::runtime_error("usage: boolmatch-experiments paper SEED [FILE...]");
  }
  Rng rng(std::stoull(words[1]));
  RealTables real;
  for (std::size_t w = 2; w < words.size(); ++w) read_tables(words[w], real);
  print_figure3();
  compare_algorithm1(rng);
  print_table1(real, rng);
  print_table2(real, rng);
}

}  // namespace

TruthTable random_table(unsigned inputs, Rng& rng) {
  TruthTable table(inputs);
  for (Word& word : writable_words(table)) word = rng.word() & used_bits(inputs);
  return table;
}

void print_header(const std::string& title, const std::vector<std::string>& columns) {
  if (!title.empty()) std::cout << "\n**" << title << "**\n\n";
  print_row(columns);
  print_row(std::vector<std::string>(columns.size(), "--:"));
}

void print_row(const std::vector<std::string>& cells) {
  std::cout << "| " << join(cells, " | ") << " |" << std::endl;
}

std::string figure(double value) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(value >= 100 ? 0 : value >= 10 ? 1 : 2) << value;
  return text.str();
}

void expect(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(concat("wrong result: ", what));
}

}  // namespace boolmatch::experiments

int main(int argc, char** argv) {
  try {
    boolmatch::experiments::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
