#include "formats/cell_builder.hpp"

#include <unordered_map>

#include "formats/pins.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::size_t max_cell_inputs = 16;
constexpr std::size_t max_cell_outputs = 64;

class CellBuilder {
 public:
  CellBuilder(CellLibrary& library, const CellText& text, Dialect dialect)
      : library_(library), text_(text), dialect_(dialect) {}

  void build() {
    for (const std::string& input : text_.inputs) signal_named(input);
    const std::size_t declared = inputs_.size();
    for (const CellText::Output& output : text_.outputs) add_output(output);

    if (roots_.empty()) return skip("no output pin");
    if (dialect_ == Dialect::liberty && inputs_.size() > declared) {
      return skip(concat("its function names ", quoted(inputs_[declared]), ", which is no input"));
    }
    if (inputs_.size() > max_cell_inputs) return skip(concat("over ", max_cell_inputs, " inputs"));
    if (roots_.size() > max_cell_outputs)
      return skip(concat("over ", max_cell_outputs, " outputs"));

    const std::vector<TruthTable> all = graph_.tables(roots_, sources_);
    std::vector<TruthTable> tables;
    std::vector<std::string> names;
    for (std::size_t j = 0; j < all.size(); ++j) {
      // Some libraries list a gate once for each way of factoring it.
      bool repeated = false;
      for (std::size_t k = 0; k < j; ++k) {
        repeated |= text_.outputs[k].name == text_.outputs[j].name && all[k] == all[j];
      }
      if (repeated) continue;
      tables.push_back(all[j]);
      names.push_back(text_.outputs[j].name);
    }
    const Design pins = design_with_pins(inputs_, names, text_.outputs.back().place);
    library_.warnings.insert(library_.warnings.end(), pins.warnings.begin(), pins.warnings.end());
    library_.cells.push_back(
        {text_.name, text_.area, pins.input_names, pins.output_names, Function(std::move(tables))});
  }

 private:
  void skip(std::string reason) { library_.skipped.push_back({text_.name, std::move(reason)}); }

  Signal signal_named(const std::string& name) {
    const auto [found, added] = signals_.emplace(name, Signal());
    if (added) {
      found->second = graph_.add_input();
      inputs_.push_back(name);
      sources_.push_back(found->second.node());
    }
    return found->second;
  }

  void add_output(const CellText::Output& output) {
    FormulaParser parser(output.formula, output.place, dialect_, graph_,
                         [this](const std::string& name) { return signal_named(name); });
    roots_.push_back(parser.whole_formula());
    signals_.emplace(output.name, roots_.back());
    if (parser.mixed_xor_and()) {
      library_.warnings.push_back(output.place.warning(
          "XOR meets AND without brackets in cell ", quoted(text_.name), ": a^b&c is read as ",
          dialect_ == Dialect::liberty ? "(a^b)&c" : "a^(b&c)", ", but tools differ"));
    }
  }

  CellLibrary& library_;
  const CellText& text_;
  Dialect dialect_;
  Circuit graph_;
  std::unordered_map<std::string, Signal> signals_;
  std::vector<std::string> inputs_;
  std::vector<Node> sources_;
  std::vector<Signal> roots_;
};

}  // namespace

void add_cell(CellLibrary& library, const CellText& text, Dialect dialect) {
  CellBuilder(library, text, dialect).build();
}

double parse_area(std::string_view word, const Place& place) {
  const std::optional<double> area = real_number(word);
  if (!area || *area < 0) place.fail("the area must be a number from 0 up, not ", quoted(word));
  return *area;
}

}  // namespace boolmatch::formats
