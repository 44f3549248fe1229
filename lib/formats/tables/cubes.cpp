// From a table of cubes to truth tables, into which each cube is painted, or to a circuit.
#include <bit>
#include <utility>

#include "base/core/access.hpp"
#include "formats/tables/pla.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

// The points of a cube: `mask` in each word whose index is `first` plus a subset of `free`.
struct Cube {
  Word mask = 0;
  std::size_t first = 0;
  std::size_t free = 0;

  Cube(const Pla& pla, std::size_t row, std::span<const unsigned> columns)
      : mask(used_bits(columns.size())) {
    for (unsigned i = 0; i < columns.size(); ++i) {
      const char value = pla.input(row, columns[i]);
      if (i >= word_inputs) {
        if (value != '0') (value == '1' ? first : free) |= input_bit(i - word_inputs);
      } else if (value != '-') {
        mask &= literal_word[i] ^ all_if(value == '0');
      }
    }
  }

  template <class Visit>
  void for_each_word(const Visit& visit) const {
    std::size_t subset = 0;
    do {
      visit(first | subset);
      subset = (subset - free) & free;
    } while (subset != 0);
  }
};

std::vector<unsigned> columns_of(const Pla& pla, std::optional<std::size_t> only_output) {
  std::vector<bool> used(*pla.inputs, !only_output);
  for (std::size_t row = 0; only_output && row < pla.rows(); ++row) {
    if (pla.set(row, *only_output) == '\0') continue;
    for (unsigned i = 0; i < *pla.inputs; ++i) used[i] = used[i] || pla.input(row, i) != '-';
  }
  std::vector<unsigned> columns;
  for (unsigned i = 0; i < *pla.inputs; ++i) {
    if (used[i]) columns.push_back(i);
  }
  return columns;
}

[[noreturn]] void fail_clash(const Place& place, const std::string& output) {
  place.fail("this row and an earlier one give output ", quoted(output), " both 0 and 1");
}

OpenTable table_of(const Pla& pla, std::span<const Cube> cubes, unsigned inputs, std::size_t output,
                   const std::string& name, DontCares choice, Deadline& deadline) {
  // Most outputs list only their ones, and then one table of up to 2 MiB is enough.
  bool only_ones = pla.gives('f') && !pla.gives('r');
  for (std::size_t row = 0; only_ones && row < pla.rows(); ++row)
    only_ones = pla.set(row, output) != 'd';
  TruthTable on(inputs);
  TruthTable off(only_ones ? 0 : inputs);
  TruthTable open(only_ones ? 0 : inputs);
  std::size_t open_line = pla.type_line;
  bool listed_open = false;
  for (std::size_t row = 0; row < pla.rows(); ++row) {
    const char set = pla.set(row, output);
    if (set == '\0') continue;
    const Place place{pla.file, pla.row_lines[row]};
    if (set == 'd' && !std::exchange(listed_open, true)) open_line = place.line;
    const std::span<Word> words = writable_words(set == 'f' ? on : set == 'r' ? off : open);
    const std::span<const Word> opposite = (set == 'f' ? off : on).words();
    const Cube& cube = cubes[row];
    if (std::popcount(cube.free) > 10) deadline.check();
    deadline.tick();
    Word clash = 0;
    cube.for_each_word([&](std::size_t w) {
      words[w] |= cube.mask;
      if (!only_ones) clash |= opposite[w] & cube.mask;
    });
    if (clash != 0 && set != 'd') fail_clash(place, name);
  }
  if (only_ones) return {std::move(on)};
  if (!pla.gives('f')) on = ~(off | open);
  if (!pla.gives('r')) off = ~(on | open);
  // A point that one row fixes and another leaves open is a don't-care, but is filled with the
  // value that it was given, as in ABC.
  const bool fills = choice == DontCares::zero || choice == DontCares::one;
  open = fills ? ~(on | off) : open | ~(on | off);
  if (open.count_ones() == 0) return {std::move(on)};
  return {std::move(on), std::move(open), open_line};
}

void check_pairs(const Pla& pla, std::size_t output, const std::string& name, Deadline& deadline) {
  std::vector<std::size_t> ones;
  std::vector<std::size_t> zeros;
  for (std::size_t row = 0; row < pla.rows(); ++row) {
    const char set = pla.set(row, output);
    if (set != 'f' && set != 'r') continue;
    for (const std::size_t earlier : set == 'f' ? zeros : ones) {
      deadline.tick();
      bool meet = true;
      for (std::size_t i = 0; meet && i < *pla.inputs; ++i) {
        meet = (pla.input(row, i) ^ pla.input(earlier, i)) != ('0' ^ '1');
      }
      if (meet) fail_clash({pla.file, pla.row_lines[row]}, name);
    }
    (set == 'f' ? ones : zeros).push_back(row);
  }
}

Circuit circuit_of(const Pla& pla, std::span<const unsigned> columns,
                   std::span<const std::size_t> outputs, const Design& pins, DontCares choice,
                   Deadline& deadline) {
  Circuit circuit;
  for (const std::string& name : pins.input_names) circuit.add_input(name);
  std::vector<std::optional<Signal>> products(pla.rows());
  const auto cover = [&](std::size_t output, char set) {
    std::vector<Signal> misses;
    for (std::size_t row = 0; row < pla.rows(); ++row) {
      if (pla.set(row, output) != set) continue;
      deadline.tick();
      std::optional<Signal>& product = products[row];
      if (!product) {
        std::vector<Signal> literals;
        for (std::size_t i = 0; i < columns.size(); ++i) {
          const char value = pla.input(row, columns[i]);
          if (value != '-') literals.push_back(circuit.inputs()[i].signal.negated_if(value == '0'));
        }
        product = circuit.all_of(std::move(literals));
      }
      misses.push_back(!*product);
    }
    return !circuit.all_of(std::move(misses));
  };
  for (std::size_t j = 0; j < outputs.size(); ++j) {
    // The set that the filling leaves as it is, which the file gives or implies.
    const bool by_off_set = choice == DontCares::one;
    const char kept = by_off_set ? 'r' : 'f';
    Signal set = cover(outputs[j], kept);
    if (!pla.gives(kept)) {
      const Signal other = cover(outputs[j], by_off_set ? 'f' : 'r');
      set = !circuit.either(other, cover(outputs[j], 'd'));
    }
    circuit.add_output(set.negated_if(by_off_set), pins.output_names[j]);
  }
  return circuit;
}

}  // namespace

Reading reading_of(Pla cubes, const Request& request) {
  const auto pla = std::make_shared<const Pla>(std::move(cubes));
  if (pla->output_names.empty()) Place{pla->file}.fail("the design has no output");
  Reading reading{pla->file, request,
                  design_with_pins(pla->input_names, pla->output_names, {pla->file})};
  const std::vector<std::size_t> outputs = reading.select_outputs();
  const std::vector<unsigned> columns =
      columns_of(*pla, reading.took_output ? std::optional(outputs.front()) : std::nullopt);
  keep_inputs(reading.pins, columns);
  reading.check_size(pla->inputs_line);

  if (pla->gives('f') && pla->gives('r')) reading.open_line = pla->type_line;
  std::uint64_t work = 0;
  for (std::size_t row = 0; row < pla->rows(); ++row) {
    const int free = reading.obstacle ? 0 : std::popcount(Cube(*pla, row, columns).free);
    for (const std::size_t output : outputs) {
      const char set = pla->set(row, output);
      if (set != '\0') work += std::uint64_t{1} << free;
      if (set == 'd' && !reading.open_line) reading.open_line = pla->row_lines[row];
    }
  }
  reading.check_size(pla->inputs_line, work);

  const DontCares choice = request.dont_cares;
  reading.make_tables = [=](const Design& pins, Deadline& deadline) {
    std::vector<Cube> points;
    for (std::size_t row = 0; row < pla->rows(); ++row) points.emplace_back(*pla, row, columns);
    std::vector<OpenTable> tables;
    for (std::size_t j = 0; j < outputs.size(); ++j) {
      tables.push_back(table_of(*pla, points, columns.size(), outputs[j], pins.output_names[j],
                                choice, deadline));
    }
    return tables;
  };
  // Where there are tables, making them checks the rows.
  const bool unchecked = reading.obstacle && pla->gives('f') && pla->gives('r');
  reading.make_circuit = [=](const Design& pins, DontCares filling, Deadline& deadline) {
    for (std::size_t j = 0; unchecked && j < outputs.size(); ++j) {
      check_pairs(*pla, outputs[j], pins.output_names[j], deadline);
    }
    return circuit_of(*pla, columns, outputs, pins, filling, deadline);
  };
  return reading;
}

}  // namespace boolmatch::formats
