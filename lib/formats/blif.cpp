// Flat BLIF: covers, latches and external don't-cares.
#include <algorithm>

#include "formats/netlist.hpp"
#include "formats/readers.hpp"
#include "formats/scan.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::string_view annotations =
    ".area .attr .clock .clock_event .cname .cycle .default_input_arrival .default_input_drive "
    ".default_max_input_load .default_output_load .default_output_required .delay .input_arrival "
    ".input_drive .max_input_load .output_load .output_required .param .wire .wire_load_slope";

class BlifReader {
 public:
  BlifReader(std::string_view text, const std::string& file)
      : lines_(text, file), place_{file}, circuit_{.file = file} {}

  ParsedCircuit read() {
    bool ended = false;
    while (!ended && next_statement()) {
      if (!words_.front().starts_with('.')) {
        read_row();
        continue;
      }
      cover_ = nullptr;
      const std::string keyword = lower_case(words_.front());
      words_.erase(words_.begin());
      ended = keyword == ".end" || (keyword == ".model" && started_);
      if (!ended) read_directive(keyword);
      started_ = true;
    }
    if (!started_) lines_.place().fail("the file holds no BLIF model");
    if (!ended && lines_.unterminated()) place_.fail("the file is cut short: it has no .end");
    if (!ended) warn("there is no .end, so the file may be cut short");
    build();
    if (next_statement()) warn("only the first model is read");
    return std::move(circuit_);
  }

 private:
  void warn(std::string_view cause) { circuit_.warnings.push_back(place_.warning(cause)); }

  // The words of the next line that has any, with those of its continuations.
  bool next_statement() {
    words_.clear();
    while (const auto line = lines_.next()) {
      if (words_.empty()) place_ = lines_.place();
      std::string_view text = without_comment(*line);
      const bool continued = text.ends_with('\\');
      if (continued) text.remove_suffix(1);
      for (const std::string_view word : split_words(text)) words_.push_back(word);
      if (!continued && !words_.empty()) return true;
    }
    if (!words_.empty()) lines_.place().fail("the file is cut short after a '\\'");
    return false;
  }

  void read_directive(const std::string& keyword) {
    if (keyword == ".model") {
      circuit_.model = join(words_, " ");
    } else if (keyword == ".inputs" || keyword == ".outputs") {
      // The don't-care network repeats the model's pins.
      if (current_ == &logic_) read_pins(keyword == ".inputs");
    } else if (keyword == ".names") {
      start_cover();
    } else if (keyword == ".conn" && words_.size() == 2) {
      start_cover();
      words_ = {"1", "1"};
      read_row();
    } else if (keyword == ".latch") {
      if (words_.size() < 2 || words_.size() > 5)
        place_.fail(".latch needs an input and an output");
      fed_to_latches_.push_back(logic_.net(words_[0]));
      add_source(circuit_.latches, words_[1]);
      if (words_.size() % 2 == 1 && is_one_of(words_.back(), "0 1")) {
        circuit_.latches.back().initial =
            words_.back() == "1" ? Circuit::Initial::one : Circuit::Initial::zero;
      }
    } else if (keyword == ".exdc") {
      current_ = &dont_cares_;
      dont_cares_line_ = place_.line;
    } else if (is_one_of(keyword, ".subckt .gate .mlatch .search .blackbox")) {
      place_.fail(keyword, " is not read: flatten the design to .names first, as Yosys does with ",
                  "`synth -flatten; dffunmap; write_blif`");
    } else if (!is_one_of(keyword, annotations)) {
      place_.fail(quoted(keyword), " is not a BLIF directive that is read");
    }
  }

  void read_pins(bool inputs) {
    for (const std::string_view name : words_) {
      if (inputs) {
        add_source(circuit_.inputs, name);
      } else {
        circuit_.outputs.push_back({.name = std::string(name), .line = place_.line});
      }
    }
  }

  void add_source(std::vector<ParsedCircuit::Pin>& pins, std::string_view name) {
    pins.push_back({std::string(name), circuit_.graph.add_input(), place_.line});
    circuit_.nets.push_back({pins.back().name, pins.back().signal});
    logic_.drive(logic_.net(name), pins.back().signal, place_.line);
    dont_cares_.drive(dont_cares_.net(name), pins.back().signal, place_.line);
  }

  void start_cover() {
    if (words_.empty()) place_.fail(".names needs a signal");
    std::vector<Netlist::Net> nets;
    nets.reserve(words_.size());
    for (const std::string_view name : words_) nets.push_back(current_->net(name));
    cover_ = &current_->drive(nets.back(), place_.line);
    nets.pop_back();
    cover_->fanins = std::move(nets);
    // Yosys spells an x value as this signal, and gives it an empty cover.
    if (std::find(words_.begin(), words_.end() - 1, "$undef") != words_.end() - 1) {
      warn("the undefined value $undef is read as 0");
    }
  }

  void read_row() {
    if (cover_ == nullptr) place_.fail(quoted(words_.front()), " stands outside a .names cover");
    const std::string_view value = words_.back();
    words_.pop_back();
    const std::string cube = join(words_, "");
    if (cube.size() != cover_->fanins.size() || (value != "0" && value != "1")) {
      place_.fail("a row of this cover needs ", counted(cover_->fanins.size(), "input value"),
                  ", a space, and 0 or 1");
    }
    if (const std::size_t bad = cube.find_first_not_of("01-"); bad != std::string::npos) {
      place_.fail(quoted(cube.substr(bad, 1)), " is not 0, 1 or -");
    }
    if (cover_->rows > 0 && cover_->off_set != (value == "0")) {
      place_.fail("the cover mixes rows that end in 0 with rows that end in 1");
    }
    cover_->off_set = value == "0";
    cover_->cubes += cube;
    ++cover_->rows;
  }

  void build() {
    for (ParsedCircuit::Pin& output : circuit_.outputs) {
      output.signal = logic_.build(logic_.net(output.name), output.line);
      if (dont_cares_line_ == 0) continue;
      const Netlist::Net net = dont_cares_.net(output.name);
      const bool is_input = std::ranges::any_of(
          circuit_.inputs,
          [&](const ParsedCircuit::Pin& input) { return input.name == output.name; });
      const bool has_some = dont_cares_.is_driven(net) && !is_input;
      circuit_.dont_cares.push_back(
          {{}, has_some ? dont_cares_.build(net, output.line) : Signal(), dont_cares_line_});
    }
    for (std::size_t latch = 0; latch < fed_to_latches_.size(); ++latch) {
      circuit_.next_states.push_back(
          logic_.build(fed_to_latches_[latch], circuit_.latches[latch].line));
    }
    try {
      logic_.build_rest();
    } catch (const InputError& error) {
      // Synthesis tools leave such remains, and they change no output.
      circuit_.warnings.push_back(concat(error.what(), ", in logic that no output uses"));
    }
  }

  Lines lines_;
  Place place_;
  ParsedCircuit circuit_;
  Netlist logic_{circuit_};
  Netlist dont_cares_{circuit_};
  Netlist* current_ = &logic_;
  Netlist::Cover* cover_ = nullptr;
  std::vector<std::string_view> words_;
  std::vector<Netlist::Net> fed_to_latches_;
  std::size_t dont_cares_line_ = 0;
  bool started_ = false;
};

}  // namespace

ParsedCircuit read_blif(const Input& input) { return BlifReader(input.text, input.file).read(); }

}  // namespace boolmatch::formats
