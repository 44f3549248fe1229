// Loads classes from the records that `classify --json` prints. Loading finds each form
// anew, so it takes records with any kind of form, and trusts none of them.
#include <istream>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "base/io/source.hpp"
#include "boolmatch/parse.hpp"
#include "formats/text/scan.hpp"
#include "records/record.hpp"
#include "tables/bulk/classifier_state.hpp"

namespace boolmatch {
namespace bulk {
namespace {

using formats::Place;
using nlohmann::json;

constexpr std::size_t longest_record = std::size_t{3} << 30;
constexpr int deepest_record = 16;
/// Each unused number costs memory, so a wild one must not be believed.
constexpr std::size_t most_unused_numbers = std::size_t{1} << 26;

class Loader {
 public:
  Loader(Classifier& classifier, std::string file)
      : classifier_(classifier), file_(std::move(file)), found_(classifier.options()) {}

  void read(io::Source bytes) {
    io::Source text = io::as_text(std::move(bytes));
    std::string line;
    std::string block(std::size_t{1} << 16, '\0');
    for (std::size_t size; (size = text.read(block.data(), block.size())) != 0;) {
      std::string_view rest(block.data(), size);
      for (std::size_t end; (end = rest.find('\n')) != rest.npos; rest.remove_prefix(end + 1)) {
        read_line(line.append(rest.substr(0, end)));
        line.clear();
      }
      if (line.append(rest).size() > longest_record) {
        Place{file_, line_ + 1}.fail("the line is longer than the limit of 3 GiB");
      }
    }
    read_line(line);
    install();
  }

 private:
  struct Known {
    std::size_t number;
    std::size_t line;
    std::string label;
  };

  void read_line(const std::string& line) {
    const Place place{file_, ++line_};
    if (line.find_first_not_of(" \t") == line.npos) return;
    const auto keep = [&](int depth, json::parse_event_t, const json&) {
      if (depth > deepest_record) place.fail("this is nested more deeply than any record");
      return true;
    };
    try {
      read_record(json::parse(line, keep), place);
    } catch (const json::exception&) {
      place.fail("this is no `member` or `class` record, as a classification in JSON has them");
    }
  }

  void read_record(const json& record, const Place& place) {
    const auto text = [&](const char* key) { return record.at(key).get<std::string>(); };
    if (const json& format = record.at("format"); format != 1 && format != 2) {
      place.fail("this release reads records of formats 1 and 2, not ", format.dump());
    }
    if (text("kind") != "member" && text("kind") != "class") {
      place.fail("a record of kind ", quoted(std::string_view(text("kind"))), " holds no class");
    }
    const std::string_view equivalence = records::name_of(classifier_.options().equivalence);
    if (text("equivalence") != equivalence) {
      place.fail("these classes are under ", quoted(std::string_view(text("equivalence"))),
                 ", not '", equivalence, "': set ", OptionName{"equivalence"});
    }
    if (record.value("verdict", "") == "undecided") return;
    if (!record.at("class").is_number_unsigned() || record.at("class") > INT32_MAX - 1) {
      place.fail("a class is a number from 0 to 2^31 - 2");
    }
    const auto number = record.at("class").get<std::size_t>();
    const std::optional<Member> member = found_.add(function_of(record, place));
    if (!member) throw LimitError(place.warning("the time limit was reached"));
    const std::size_t index = member->class_index;
    if (index == known_.size()) known_.push_back({number, line_, record.value("label", "")});
    if (known_[index].number != number) {
      place.fail("class ", number, " is the same as class ", known_[index].number, " of line ",
                 known_[index].line, classifier_.options().shrink ? ", once both are shrunk" : "");
    }
    if (const std::size_t other = index_of_.emplace(number, index).first->second; other != index) {
      place.fail("class ", number, " holds another function at line ", known_[other].line);
    }
  }

  Function function_of(const json& record, const Place& place) const {
    if (!record.at("inputs").is_number_unsigned() || record.at("inputs") > max_inputs) {
      place.fail("a function has 0 to 24 inputs");
    }
    const Spelling spelling{.inputs = record.at("inputs").get<unsigned>()};
    std::vector<TruthTable> tables;
    try {
      // One string iterates as a list of itself.
      for (const json& hex : record.at("f")) {
        tables.push_back(parse_table("0x" + hex.get<std::string>(), spelling));
      }
      Function function(std::move(tables));
      if (!classifier_.state().finder().takes(function.inputs(), function.outputs())) {
        throw InputError(message_of(OptionName{"smallest"}, " takes one output of up to 6 inputs"));
      }
      return function;
    } catch (const InputError& error) {
      place.fail(error.message());
    } catch (const std::invalid_argument& error) {
      place.fail(error.what());
    }
  }

  /// Changes the classifier only if all is well.
  void install() {
    Classifier::State& state = classifier_.state();
    std::vector<std::pair<std::size_t, std::size_t>> order(index_of_.begin(), index_of_.end());
    std::ranges::sort(order);
    for (const auto& [number, index] : order) {
      const Place place{file_, known_[index].line};
      const FormKey form = found_.state().table.form(index);
      const std::optional<std::size_t> held = state.table.find(form, form.hash());
      if (held ? *held != number : number < state.table.size()) {
        place.fail("class ", number, " does not agree with the classes that are known already");
      }
      if (number > state.table.size() + order.size() + most_unused_numbers) {
        place.fail("class ", number, " leaves more than the limit of 2^26 numbers unused");
      }
    }
    for (const auto& [number, index] : order) {
      while (state.table.size() < number) state.skip_number();
      const FormKey form = found_.state().table.form(index);
      state.set_label(state.add(form, form.hash(), 0), known_[index].label);
    }
  }

  Classifier& classifier_;
  std::string file_;
  std::size_t line_ = 0;
  Classifier found_;
  /// By their index in `found_`.
  std::vector<Known> known_;
  std::unordered_map<std::size_t, std::size_t> index_of_;
};

}  // namespace
}  // namespace bulk

void Classifier::load(const std::string& path) {
  io::Source bytes = io::Source::open(path);
  bulk::Loader loader(*this, bytes.name());
  loader.read(std::move(bytes));
}

void Classifier::load(std::istream& stream, const std::string& name) {
  bulk::Loader(*this, name).read(io::Source::of_stream(stream, name));
}

}  // namespace boolmatch
