// BLIF: covers, latches, cells, hierarchy and external don't-cares.
#include <algorithm>

#include "formats/hierarchy/hierarchy.hpp"
#include "formats/text/constants.hpp"

namespace boolmatch::formats {
namespace {

using Direction = Netlist::Direction;

constexpr std::string_view annotations =
    ".and_gate_delay .area .attr .attrib .clock_event .cycle .default_input_arrival "
    ".default_input_drive .default_input_required .default_max_input_load .default_output_arrival "
    ".default_output_load .default_output_required .delay .input_arrival .input_drive "
    ".input_required .latch_order .max_input_load .no_merge .output_arrival .output_load "
    ".output_required .wire .wire_load_slope";

/// Gives a model what its file may leave unsaid: the pin lists, and the constants of Yosys and VTR.
void complete(Netlist& model, bool lists_pins, std::span<const std::string_view> clocks) {
  std::vector<bool> driven(model.size());
  std::vector<bool> used(model.size());
  for (const Netlist::Gate& gate : model.gates) {
    driven[gate.output.node()] = true;
    for (const Signal fanin : model[gate.fanins]) used[fanin.node()] = true;
  }
  for (const Netlist::Flop& flop : model.flops) {
    driven[flop.output.node()] = true;
    used[flop.next.node()] = true;
  }
  for (const Netlist::Port& port : model.ports) {
    if (port.direction == Direction::input) driven[model[port.bits][0].node()] = true;
  }
  for (const std::string_view name : clocks) {
    const Signal net = model.net(name);
    if (driven[net.node()]) continue;
    driven[net.node()] = used[net.node()] = true;
    model.add_port(name, Direction::input, net);
    model.ports.back().is_clock = true;
  }
  const std::pair<const char*, Signal> constants[] = {{"$false", Signal()},
                                                      {"$true", !Signal()},
                                                      {"$undef", Netlist::undefined},
                                                      {"unconn", Netlist::undefined}};
  for (const auto& [name, value] : constants) {
    const std::optional<Signal> net = model.find(name);
    if (!net || driven[net->node()]) continue;
    driven[net->node()] = used[net->node()] = true;
    model.assign(*net, value);
  }
  // Which way an instance's pins point is not known yet.
  if (lists_pins || !model.instances.empty()) return;
  for (Node net = Netlist::first_net; net < model.size(); ++net) {
    if (driven[net] == used[net]) continue;
    model.add_port(model.keep(model.name_of(net)), used[net] ? Direction::input : Direction::output,
                   Signal(net));
  }
}

class BlifReader {
 public:
  explicit BlifReader(const Input& input)
      : input_(input), lines_(input.text, input.file), place_{input.file} {}

  ParsedCircuit read() {
    while (next_statement()) {
      input_.deadline.tick();
      const std::string keyword = lower_case(words_.front());
      if (current_ == nullptr && !models_.empty() && !is_one_of(keyword, ".model .end")) {
        // Prose may follow a model, but more of its logic may not.
        if (!keyword.starts_with('.') && keyword.find_first_not_of("01-") != keyword.npos) continue;
        place_.fail(quoted(words_.front()), " stands after .end, in no model");
      }
      if (!keyword.starts_with('.')) {
        read_row();
        continue;
      }
      words_.erase(words_.begin());
      rows_ = nullptr;
      if (keyword == ".model" || keyword == ".end") end_model();
      if (keyword == ".end") continue;
      if (current_ == nullptr) start_model();
      current_->place = place_;
      read_directive(keyword);
    }
    if (models_.empty()) lines_.place().fail("the file holds no BLIF model");
    if (current_ != nullptr) place_.fail("the file is cut short: it has no .end");
    return elaborate(std::move(models_), input_);
  }

 private:
  // The words of the next line that has any, with those of its continuations.
  bool next_statement() {
    words_.clear();
    while (const auto line = lines_.next()) {
      if (words_.empty()) place_ = lines_.place();
      std::string_view text = without_comment(*line);
      const bool continued = text.ends_with('\\');
      if (continued) text.remove_suffix(1);
      for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
        words_.push_back(word);
      }
      if (!continued && !words_.empty()) return true;
    }
    if (!words_.empty()) lines_.place().fail("the file is cut short after a '\\'");
    return false;
  }

  void start_model() {
    current_ = &models_.emplace_back(place_);
    current_->line = place_.line;
    lists_pins_ = after_instance_ = false;
    clocks_.clear();
  }

  // What an .exdc computes and does not use must be meant for an output.
  static void check_dont_cares(const Netlist& model, const Netlist& network) {
    std::vector<bool> used(network.size());
    for (const Netlist::Gate& gate : network.gates) {
      for (const Signal fanin : network[gate.fanins]) used[fanin.node()] = true;
    }
    for (const Netlist::Port& port : model.ports) {
      const std::optional<Signal> net = network.find(port.name);
      if (net && port.direction == Direction::output) used[net->node()] = true;
    }
    for (const Netlist::Gate& gate : network.gates) {
      if (used[gate.output.node()] || gate.fanins.count == 0) continue;
      Place{network.place.file, gate.line}.fail("the .exdc gives don't-cares to ",
                                                quoted(network.name_of(gate.output.node())),
                                                ", which is no output");
    }
  }

  void end_model() {
    if (current_ != nullptr) complete(models_.back(), lists_pins_, clocks_);
    if (current_ != nullptr && in_dont_cares()) check_dont_cares(models_.back(), *current_);
    current_ = nullptr;
  }

  void read_directive(const std::string& keyword) {
    if (keyword == ".names") {
      start_cover();
    } else if (keyword == ".subckt" || keyword == ".gate") {
      read_instance(keyword);
    } else if (keyword == ".param") {
      read_parameter();
    } else if (keyword == ".cname") {
      if (after_instance_ && !words_.empty()) current_->instances.back().name = words_.front();
    } else if (keyword == ".attr" && !words_.empty() && lower_case(words_.front()) == "init") {
      place_.fail("an initial value in an attribute is not read: give it in .latch or .param");
    } else if (keyword == ".clock" && !in_dont_cares()) {
      for (const std::string_view name : words_) net(name);
      clocks_.insert(clocks_.end(), words_.begin(), words_.end());
    } else if (keyword == ".latch") {
      read_latch();
    } else if (keyword == ".model") {
      current_->name = current_->keep(join(words_, " "));
    } else if (keyword == ".inputs" || keyword == ".outputs") {
      read_pins(keyword == ".inputs");
    } else if (is_one_of(keyword, ".conn .barbuf") && words_.size() == 2) {
      const Signal from = net(words_[0]);
      current_->assign(net(words_[1]), from);
    } else if (keyword == ".exdc") {
      if (in_dont_cares()) place_.fail("a second .exdc");
      models_.back().dont_cares = std::make_unique<Netlist>(place_);
      current_ = models_.back().dont_cares.get();
      current_->line = place_.line;
      after_instance_ = false;
    } else if (keyword == ".blackbox") {
      current_->black_box = current_->closed = true;
    } else if (keyword == ".search") {
      place_.fail(".search is not followed: append that file's models to this one");
    } else if (is_one_of(keyword, ".start_kiss .mv .table .mlatch")) {
      place_.fail(keyword, " is not read: only BLIF's binary logic and .latch are");
    } else if (!is_one_of(keyword, annotations)) {
      place_.fail(quoted(keyword), " is not a BLIF directive that is read");
    }
  }

  Signal net(std::string_view name) { return current_->net(name); }
  bool in_dont_cares() const { return current_ != &models_.back(); }

  void read_pins(bool inputs) {
    // The don't-care network repeats the model's pins.
    if (in_dont_cares()) return;
    lists_pins_ = true;
    for (const std::string_view name : words_) {
      current_->add_port(name, inputs ? Direction::input : Direction::output, net(name));
    }
  }

  void start_cover() {
    if (words_.empty()) place_.fail(".names needs a signal");
    after_instance_ = false;
    // Yosys spells an x value as this signal, and gives it an empty cover.
    if (words_.size() == 1 && words_.front() == "$undef") return;
    fanins_.clear();
    for (const std::string_view name : words_) fanins_.push_back(net(name));
    rows_ = &current_->keep({});
    current_->add_gate(fanins_.back(), Netlist::Operation::cover,
                       std::span(fanins_).first(fanins_.size() - 1), rows_);
  }

  void read_row() {
    if (rows_ == nullptr) place_.fail(quoted(words_.front()), " stands outside a .names cover");
    Netlist::Gate& gate = current_->gates.back();
    const std::string_view value = words_.back();
    words_.pop_back();
    const std::string cube = join(words_, "");
    if (cube.size() != gate.fanins.count || (value != "0" && value != "1")) {
      place_.fail("a row of this cover needs ", counted(gate.fanins.count, "input value"),
                  ", a space, and 0 or 1");
    }
    if (const std::size_t bad = cube.find_first_not_of("01-"); bad != std::string::npos) {
      place_.fail(quoted(cube.substr(bad, 1)), " is not 0, 1 or -");
    }
    if (!rows_->empty() && gate.output.negated() != (value == "0")) {
      place_.fail("the cover mixes rows that end in 0 with rows that end in 1");
    }
    gate.output = Signal(gate.output.node()).negated_if(value == "0");
    append(*rows_, cube, ' ');
  }

  // .latch INPUT OUTPUT [TYPE CLOCK] [INITIAL]
  void read_latch() {
    if (words_.size() < 2 || words_.size() > 5) place_.fail(".latch needs an input and an output");
    if (in_dont_cares()) place_.fail("the don't-care network cannot have a latch");
    after_instance_ = false;
    Netlist::Flop flop{.next = net(words_[0]), .clock_may_be_undriven = true, .line = place_.line};
    flop.output = net(words_[1]);
    if (words_.size() % 2 == 1) {
      const std::string_view initial = words_.back();
      if (!is_one_of(initial, "0 1 2 3")) {
        place_.fail("a latch starts at 0, 1, 2 or 3, not at ", quoted(initial));
      }
      if (initial == "0") flop.initial = Circuit::Initial::zero;
      if (initial == "1") flop.initial = Circuit::Initial::one;
    }
    if (words_.size() >= 4) {
      const std::string type = lower_case(words_[2]);
      if (!is_one_of(type, "re fe ah al as")) {
        place_.fail("a latch's type is re, fe, ah, al or as, not ", quoted(words_[2]));
      }
      flop.level = type.starts_with('a');
      if (type == "as" || (flop.level && words_[3] == "NIL")) {
        place_.fail("a latch without a gate cannot be modelled");
      }
      // NIL is the implicit clock, whose falling edge is another than that of the other latches.
      if (words_[3] != "NIL" || type == "fe") {
        flop.clock = net(words_[3]).negated_if(type == "fe" || type == "al");
      }
    }
    current_->flops.push_back(flop);
  }

  void read_instance(const std::string& keyword) {
    if (words_.empty()) place_.fail(keyword, " needs the name of a cell or a model");
    if (in_dont_cares()) place_.fail("the don't-care network must be made of .names");
    Netlist::Instance instance{.type = words_.front(), .line = place_.line};
    for (const std::string_view word : std::span(words_).subspan(1)) {
      const std::size_t sign = word.find('=');
      if (sign == 0 || sign == std::string_view::npos) {
        place_.fail("expected PIN=SIGNAL, found ", quoted(word));
      }
      const std::string_view actual = word.substr(sign + 1);
      if (actual.empty()) continue;
      // VTR's name for an open pin. As an input it is x, and as an output it goes nowhere.
      const Signal signal = actual == "unconn" ? Netlist::undefined : net(actual);
      instance.connections.push_back({word.substr(0, sign), current_->add_run({&signal, 1})});
    }
    current_->instances.push_back(std::move(instance));
    after_instance_ = true;
  }

  // Yosys writes a number in binary, and a string in quotes.
  void read_parameter() {
    if (!after_instance_) place_.fail("a .param that follows no .subckt or .gate is not modelled");
    if (words_.size() < 2) place_.fail(".param needs a name and a value");
    const std::string_view text = current_->keep(join(std::span(words_).subspan(1), " "));
    const std::string bits = bits_of_digits(text, 2);
    current_->instances.back().parameters.push_back(
        {words_[0], bits.empty() ? bits_of_parameter(text) : bits, text});
    std::ranges::replace(current_->instances.back().parameters.back().bits, 'z', 'x');
  }

  const Input& input_;
  Lines lines_;
  Place place_;
  std::deque<Netlist> models_;
  /// The last model or its don't-care network. Null after .end.
  Netlist* current_ = nullptr;
  /// Of the cover that is being read.
  std::string* rows_ = nullptr;
  std::vector<std::string_view> words_;
  std::vector<Signal> fanins_;
  std::vector<std::string_view> clocks_;
  bool lists_pins_ = false;
  bool after_instance_ = false;
};

}  // namespace

ParsedCircuit read_blif(const Input& input) { return BlifReader(input).read(); }

}  // namespace boolmatch::formats
