// The calls on arrays of tables, and on files of them.
#include <algorithm>
#include <map>

#include "bridge.hpp"
#include "c/context.hpp"
#include "core/contract.hpp"
#include "core/deadline.hpp"
#include "core/text.hpp"
#include "pieces.hpp"

namespace boolmatch::python {
namespace {

constexpr std::int32_t no_class = -1;

/// The rows of a NumPy array. The array cannot be resized or freed while this lives.
template <class Item>
class Rows {
 public:
  Rows(const py::buffer& array, std::size_t width, std::optional<std::size_t> count = {})
      : buffer_(array.request(!std::is_const_v<Item>)), width_(width) {
    require(buffer_.itemsize == sizeof(Item) && PyBuffer_IsContiguous(buffer_.view(), 'C') != 0 &&
                static_cast<std::size_t>(buffer_.size) == count.value_or(size()) * width,
            "a bulk call", "contiguous arrays of one length");
  }

  std::size_t size() const { return static_cast<std::size_t>(buffer_.size) / width_; }
  std::span<Item> operator[](std::size_t row) const {
    return {static_cast<Item*>(buffer_.ptr) + row * width_, width_};
  }

 private:
  py::buffer_info buffer_;
  std::size_t width_;
};

std::size_t words_of(unsigned inputs) {
  require(inputs <= max_inputs, "a table", "at most 24 inputs");
  return word_count(inputs);
}

TruthTable table_at(const Rows<const Word>& tables, std::size_t row, unsigned inputs) {
  try {
    return c::table_of("it", inputs, tables[row].data());
  } catch (const std::invalid_argument&) {
    throw std::invalid_argument(
        concat("row ", row, " holds more than a table of ", counted(inputs, "input")));
  }
}

/// As in RawTransform. The package has marked every row as having no transform.
void store(const Transform& transform, std::span<std::uint8_t> row) {
  std::ranges::transform(transform.in(), row.begin(),
                         [](Wire wire) { return 2 * wire.pin + wire.negated; });
  row.back() = transform.out()[0].negated;
}

void canonical_forms(const py::buffer& array, unsigned inputs, const std::string& equivalence,
                     bool smallest, const py::buffer& forms_out, const py::buffer& wires_out) {
  const Rows<const Word> tables(array, words_of(inputs));
  const Rows<Word> forms(forms_out, word_count(inputs), tables.size());
  const Rows<std::uint8_t> wires(wires_out, inputs + 1, tables.size());
  const Equivalence kind = equivalence_of(equivalence);
  interruptibly({}, [&](const Limits& limits) {
    Canonizer canonizer(kind, Canonizer::Use::bulk);
    const Deadline deadline(limits);
    for (std::size_t row = 0; row < tables.size(); ++row) {
      const TruthTable table = table_at(tables, row, inputs);
      if (smallest) {
        deadline.check();
        const CanonicalForm found = smallest_form(table, kind);
        forms[row][0] = found.form[0].words()[0];
        store(found.transform, wires[row]);
      } else {
        const Relabelling relabelling = canonizer.relabel(table, forms[row], deadline);
        store(boolmatch::transform_of(relabelling, inputs), wires[row]);
      }
    }
  });
}

py::bytes classify(const py::buffer& array, unsigned inputs, const std::string& equivalence,
                   Seconds time_limit, const py::buffer& classes_out, const py::buffer& wires_out) {
  const Rows<const Word> tables(array, words_of(inputs));
  const Rows<std::int32_t> classes(classes_out, 1, tables.size());
  const Rows<std::uint8_t> wires(wires_out, inputs + 1, tables.size());
  const Equivalence kind = equivalence_of(equivalence);
  ClassTable known;
  interruptibly(time_limit, [&](const Limits& limits) {
    Canonizer canonizer(kind, Canonizer::Use::bulk);
    std::vector<Word> form(word_count(inputs));
    for (std::size_t row = 0; row < tables.size() && !limits.cancel.stop_requested(); ++row) {
      try {
        const Relabelling relabelling =
            canonizer.relabel(table_at(tables, row, inputs), form, Deadline(limits));
        const FormKey key{inputs, form};
        classes[row][0] = static_cast<std::int32_t>(known.add(key, key.hash()));
        store(boolmatch::transform_of(relabelling, inputs), wires[row]);
      } catch (const LimitReached&) {
        classes[row][0] = no_class;
      }
    }
  });
  py::bytes forms(nullptr, known.size() * word_count(inputs) * sizeof(Word));
  char* end = PyBytes_AsString(forms.ptr());
  for (std::size_t index = 0; index < known.size(); ++index) {
    const std::span<const Word> words = known.form(index).words;
    end = std::copy_n(reinterpret_cast<const char*>(words.data()), words.size_bytes(), end);
  }
  return forms;
}

void match_pairs(const py::buffer& f_array, const py::buffer& g_array, unsigned inputs,
                 const std::string& equivalence, const std::string& pipeline, Seconds time_limit,
                 const py::buffer& different_out, const py::buffer& wires_out) {
  const Rows<const Word> f(f_array, words_of(inputs));
  const Rows<const Word> g(g_array, word_count(inputs), f.size());
  const Rows<bool> different(different_out, 1, f.size());
  const Rows<std::uint8_t> wires(wires_out, inputs + 1, f.size());
  MatchOptions options{.equivalence = equivalence_of(equivalence),
                       .pipeline = pipeline_of(pipeline)};
  interruptibly(time_limit, [&](const Limits& limits) {
    options.limits = limits;
    for (std::size_t row = 0; row < f.size() && !limits.cancel.stop_requested(); ++row) {
      const MatchResult result = match(table_at(f, row, inputs), table_at(g, row, inputs), options);
      different[row][0] = result.verdict == Verdict::different;
      if (result.transform) store(*result.transform, wires[row]);
    }
  });
}

using RawFile =
    std::tuple<std::string, std::optional<unsigned>, std::optional<std::string>, bool, std::string>;

InputFile file_of(const RawFile& raw) {
  const auto& [path, inputs, radix, lsb_first, dont_cares] = raw;
  return {path, spelling_of(inputs, radix, lsb_first), dont_cares_of(dont_cares)};
}

py::list read_tables(const RawFile& raw_file) {
  struct List {
    std::vector<Word> words;
    std::vector<std::uint64_t> lines;
    std::vector<std::string> labels;
  };
  const InputFile file = file_of(raw_file);
  std::map<unsigned, List> by_width;
  interruptibly({}, [&](const Limits& limits) {
    const auto take = [&](const ListEntry& entry) {
      List& list = by_width[entry.tables[0].inputs()];
      const std::span<const Word> words = entry.tables[0].words();
      list.words.insert(list.words.end(), words.begin(), words.end());
      list.lines.push_back(entry.line);
      list.labels.push_back(entry.label);
    };
    if (read_piece(file, {}, limits, take)) {
      throw InputError(file.path, 0,
                       "this is a design, not a list of tables: read_design reads it");
    }
  });
  py::list lists;
  for (const auto& [inputs, list] : by_width) {
    lists.append(
        py::make_tuple(inputs, bytes_of(list.words), texts(list.labels), bytes_of(list.lines)));
  }
  return lists;
}

/// Pieces travel between processes as bytes.
static_assert(std::is_trivially_copyable_v<Piece>);

py::list pieces_of(const RawFile& raw_file, std::uint64_t piece_size) {
  const InputFile file = file_of(raw_file);
  std::vector<Piece> pieces;
  interruptibly({},
                [&](const Limits& limits) { pieces = cut_into_pieces(file, piece_size, limits); });
  py::list list;
  for (const Piece& piece : pieces) list.append(bytes_of(std::vector{piece}));
  return list;
}

/// Each form is a word with its inputs in the low byte and its length above, then its words.
std::vector<Word> packed_forms(const ClassTable& table) {
  std::vector<Word> packed;
  for (std::size_t index = 0; index < table.size(); ++index) {
    const FormKey form = table.form(index);
    packed.push_back(form.words.size() << 8 | form.inputs);
    packed.insert(packed.end(), form.words.begin(), form.words.end());
  }
  return packed;
}

py::tuple classify_piece(const RawFile& raw_file, const std::string& raw_piece,
                         const std::string& equivalence, bool shrink, Seconds time_limit) {
  Piece piece;
  require(raw_piece.size() == sizeof piece, "classify_piece", "a piece from the same release");
  raw_piece.copy(reinterpret_cast<char*>(&piece), sizeof piece);
  const InputFile file = file_of(raw_file);
  Canonizer canonizer(equivalence_of(equivalence), Canonizer::Use::bulk);
  ClassTable known;
  std::vector<std::int32_t> classes;
  std::optional<Design> design;
  interruptibly(time_limit, [&](const Limits& limits) {
    std::vector<Word> form;
    const auto add = [&](std::span<const TruthTable> tables) {
      try {
        if (tables.size() == 1) {
          form.resize(tables[0].words().size());
          canonizer.relabel(tables[0], form, Deadline(limits));
        } else {
          form.clear();
          const Function function({tables.begin(), tables.end()});
          append_words(form, canonizer.form(function, Deadline(limits)).form);
        }
        const FormKey key{tables[0].inputs(), form};
        classes.push_back(static_cast<std::int32_t>(known.add(key, key.hash())));
      } catch (const LimitReached&) {
        classes.push_back(no_class);
      }
    };
    design = read_piece(file, piece, limits, [&](const ListEntry& entry) {
      shrink ? add(Function(entry.tables[0]).shrunk().tables()) : add({entry.tables.data(), 1});
    });
    if (design) add((shrink ? design->function.shrunk() : design->function).tables());
  });
  return py::make_tuple(bytes_of(packed_forms(known)), bytes_of(classes),
                        design ? texts(design->warnings) : py::list());
}

py::bytes merge(ClassTable& table, const py::buffer& packed_forms) {
  const Rows<const Word> array(packed_forms, 1);
  std::span<const Word> rest(array[0].data(), array.size());
  std::vector<std::int32_t> numbers;
  while (!rest.empty()) {
    const std::size_t length = rest[0] >> 8;
    require(length < rest.size(), "ClassTable.merge", "whole forms");
    const FormKey key{static_cast<unsigned>(rest[0] & 0xff), rest.subspan(1, length)};
    numbers.push_back(static_cast<std::int32_t>(table.add(key, key.hash())));
    rest = rest.subspan(1 + length);
  }
  return bytes_of(numbers);
}

RawFunction form_at(const ClassTable& table, std::size_t index) {
  if (index >= table.size()) throw py::index_error("no such class");
  return raw(table.form(index).function());
}

}  // namespace

void bind_bulk(py::module_& module) {
  module.def("canonical_forms", canonical_forms, "tables"_a, "inputs"_a, "equivalence"_a,
             "smallest"_a, "forms"_a, "wires"_a);
  module.def("classify", classify, "tables"_a, "inputs"_a, "equivalence"_a, "time_limit"_a,
             "classes"_a, "wires"_a);
  module.def("match_pairs", match_pairs, "f"_a, "g"_a, "inputs"_a, "equivalence"_a, "pipeline"_a,
             "time_limit"_a, "different"_a, "wires"_a);
  module.def("read_tables", read_tables, "file"_a);
  module.def("pieces", pieces_of, "file"_a, "piece_size"_a);
  module.def("classify_piece", classify_piece, "file"_a, "piece"_a, "equivalence"_a, "shrink"_a,
             "time_limit"_a);
  py::class_<ClassTable>(module, "ClassTable", py::module_local())
      .def(py::init())
      .def("merge", merge, "forms"_a)
      .def("size", &ClassTable::size)
      .def("form", form_at, "index"_a);
}

}  // namespace boolmatch::python
