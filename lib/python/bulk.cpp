// The classifier, and the calls on arrays of tables and on files of them.
#include <algorithm>
#include <map>
#include <mutex>

#include "bridge.hpp"

namespace boolmatch::python {
namespace {

using Word = std::uint64_t;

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
  std::span<Item> all() const { return {static_cast<Item*>(buffer_.ptr), size() * width_}; }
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

/// As in RawTransform. The package has marked every row as having no transform.
void store(const Transform& transform, std::span<std::uint8_t> row) {
  std::ranges::transform(transform.in(), row.begin(),
                         [](Wire wire) { return 2 * wire.pin + wire.negated; });
  row.back() = transform.out()[0].negated;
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
      const MatchResult result =
          match(TableArray{inputs, f.all()}[row], TableArray{inputs, g.all()}[row], options);
      different[row][0] = result.verdict == Verdict::different;
      if (result.transform) store(*result.transform, wires[row]);
    }
  });
}

/// Calls release the GIL, so two Python threads could meet in one classifier.
struct SharedClassifier {
  SharedClassifier(const std::string& equivalence, bool smallest, bool shrink, unsigned threads)
      : classifier({equivalence_of(equivalence),
                    smallest ? FormKind::smallest : FormKind::canonical, shrink, threads}) {}

  std::unique_lock<std::mutex> claim() {
    std::unique_lock lock(mutex, std::try_to_lock);
    if (!lock) throw std::runtime_error("a Classifier is for one thread at a time");
    return lock;
  }

  void run(Seconds time_limit, const std::function<void(const Limits&)>& work, bool quick = false) {
    const auto lock = claim();
    const auto limited = [&](const Limits& limits) {
      classifier.set_limits(limits);
      work(limits);
    };
    quick ? limited(limits_of(time_limit)) : interruptibly(time_limit, limited);
  }

  Classifier classifier;
  std::mutex mutex;
};

void canonical_forms(const py::buffer& array, unsigned inputs, const std::string& equivalence,
                     bool smallest, unsigned threads, const py::buffer& forms_out,
                     const py::buffer& wires_out) {
  const Rows<const Word> tables(array, words_of(inputs));
  const Rows<Word> forms(forms_out, word_count(inputs), tables.size());
  const Rows<std::uint8_t> wires(wires_out, inputs + 1, tables.size());
  SharedClassifier shared(equivalence, smallest, false, threads);
  shared.run({}, [&](const Limits&) {
    shared.classifier.forms_of({inputs, tables.all()}, {{}, forms.all(), wires.all()});
  });
}

void classify(SharedClassifier& shared, const py::buffer& array, unsigned inputs,
              Seconds time_limit, const py::buffer& classes_out,
              const std::optional<py::buffer>& wires_out) {
  const Rows<const Word> tables(array, words_of(inputs));
  const Rows<std::int32_t> classes(classes_out, 1, tables.size());
  std::optional<Rows<std::uint8_t>> wires;
  if (wires_out) wires.emplace(*wires_out, inputs + 1, tables.size());
  shared.run(time_limit, [&](const Limits&) {
    shared.classifier.add_all(
        {inputs, tables.all()},
        {classes.all(), {}, wires ? wires->all() : std::span<std::uint8_t>()});
  });
}

/// Adds the function, or only looks it up.
py::object member_of(SharedClassifier& shared, const RawFunction& raw_f, bool add,
                     Seconds time_limit) {
  const Function f = function_of(raw_f);
  std::optional<Member> member;
  shared.run(
      time_limit,
      [&](const Limits&) { member = add ? shared.classifier.add(f) : shared.classifier.find(f); },
      f.inputs() <= 8 && f.outputs() == 1);
  if (!member && add) throw LimitError("the time limit was reached");
  return member ? py::object(py::make_tuple(member->class_index, raw(member->transform)))
                : py::none();
}

/// The words of all forms, and for each class its inputs, its number of words and its members.
py::tuple packed_classes(SharedClassifier& shared) {
  const auto lock = shared.claim();
  std::vector<Word> words;
  std::vector<std::array<Word, 3>> shapes;
  for (std::size_t index = 0; index < shared.classifier.classes(); ++index) {
    const TableArray form = shared.classifier.form_words(index);
    words.insert(words.end(), form.words.begin(), form.words.end());
    shapes.push_back({form.inputs, form.words.size(), shared.classifier.members(index)});
  }
  return py::make_tuple(bytes_of(words), bytes_of(shapes));
}

py::bytes add_packed(SharedClassifier& shared, const py::buffer& word_array,
                     const py::buffer& shape_array) {
  const auto lock = shared.claim();
  const Rows<const Word> words(word_array, 1);
  const Rows<const Word> shapes(shape_array, 3);
  std::span<const Word> rest = words.all();
  std::vector<std::int32_t> numbers;
  for (std::size_t row = 0; row < shapes.size(); rest = rest.subspan(shapes[row++][1])) {
    require(shapes[row][0] <= max_inputs && shapes[row][1] <= rest.size(), "add_packed",
            "whole forms");
    const TableArray form{static_cast<unsigned>(shapes[row][0]), rest.first(shapes[row][1])};
    numbers.push_back(static_cast<std::int32_t>(shared.classifier.add_class(form, shapes[row][2])));
  }
  return bytes_of(numbers);
}

py::tuple add_file(SharedClassifier& shared, const std::string& path, const std::string& piece,
                   const py::dict& options, bool each_output, std::optional<bool> json,
                   bool mark_new) {
  InputOptions input = input_options_of(options);
  std::vector<std::int32_t> classes;
  std::vector<std::string> warnings;
  std::string lines;
  Listing listing{
      .style = style_of(json == true),
      .on_warning = [&](const std::string& warning) { warnings.push_back(warning); },
      .on_classes = [&](auto some) { classes.insert(classes.end(), some.begin(), some.end()); },
      .each_output = each_output,
      .mark_new = mark_new};
  if (json) listing.on_text = [&](std::string_view some) { lines += some; };
  const auto& time = input.design.limits.time;
  shared.run(time ? Seconds(time->count()) : std::nullopt, [&](const Limits& limits) {
    input.design.limits = limits;
    classify_files(shared.classifier, {{path, piece}}, input, listing);
  });
  return py::make_tuple(bytes_of(classes), texts(warnings), text(lines));
}

py::tuple match_file(const std::string& path, const py::dict& options,
                     const std::string& equivalence, const std::string& pipeline,
                     const std::vector<std::string>& locks, bool fewest_inverters,
                     unsigned threads) {
  const InputOptions input = input_options_of(options);
  MatchOptions matching{.equivalence = equivalence_of(equivalence),
                        .pipeline = pipeline_of(pipeline),
                        .fewest_inverters = fewest_inverters,
                        .limits = input.design.limits};
  lock_table_pins(locks, matching);
  std::string lines;
  std::vector<std::string> warnings;
  interruptibly({}, [&](const Limits& limits) {
    matching.limits.cancel = limits.cancel;
    boolmatch::match_pairs(
        path, matching, input,
        {.style = Style::json,
         .on_text = [&](std::string_view some) { lines += some; },
         .on_warning = [&](const std::string& warning) { warnings.push_back(warning); }},
        threads);
  });
  return py::make_tuple(text(lines), texts(warnings));
}

py::list tables_in(const std::string& path, const py::dict& options) {
  struct List {
    std::vector<Word> words;
    std::vector<std::uint64_t> lines;
    std::vector<std::string> labels;
  };
  InputOptions input = input_options_of(options);
  std::map<unsigned, List> by_width;
  interruptibly({}, [&](const Limits& limits) {
    input.design.limits = limits;
    read_tables(path, input,
                [&](const TruthTable& table, const std::string& label, std::size_t line) {
                  List& list = by_width[table.inputs()];
                  list.words.insert(list.words.end(), table.words().begin(), table.words().end());
                  list.lines.push_back(line);
                  list.labels.push_back(label);
                });
  });
  py::list lists;
  for (const auto& [inputs, list] : by_width) {
    lists.append(
        py::make_tuple(inputs, bytes_of(list.words), texts(list.labels), bytes_of(list.lines)));
  }
  return lists;
}

using RawFile =
    std::tuple<std::string, std::optional<unsigned>, std::optional<std::string>, bool, std::string>;

py::list pieces_of(const RawFile& file, std::uint64_t piece_size,
                   const std::vector<std::string>& columns) {
  const auto& [path, inputs, radix, lsb_first, dont_cares] = file;
  InputOptions input{spelling_of(inputs, radix, lsb_first), columns, {dont_cares_of(dont_cares)}};
  std::vector<std::string> pieces;
  interruptibly({}, [&](const Limits& limits) {
    input.design.limits = limits;
    pieces = cut_into_pieces(std::get<0>(file), input, piece_size);
  });
  py::list list;
  for (const std::string& piece : pieces) list.append(py::bytes(piece));
  return list;
}

void bind_classifier(py::module_& module) {
  using Self = SharedClassifier&;
  py::class_<SharedClassifier>(module, "Classifier", py::module_local())
      .def(py::init<std::string, bool, bool, unsigned>(), "equivalence"_a, "smallest"_a, "shrink"_a,
           "threads"_a)
      .def("member", member_of, "f"_a, "add"_a, "time_limit"_a)
      .def("add_file", add_file, "path"_a, "piece"_a, "options"_a, "each_output"_a, "json"_a,
           "mark_new"_a)
      .def("add_packed", add_packed, "words"_a, "shapes"_a)
      .def("packed", packed_classes)
      .def("size", [](Self self) { return self.claim(), self.classifier.classes(); })
      .def(
          "has_class",
          [](Self self, std::size_t index) {
            return self.claim(), self.classifier.has_class(index);
          },
          "index"_a)
      .def(
          "describe",
          [](Self self, std::size_t index) {
            const auto lock = self.claim();
            const Classifier& known = self.classifier;
            return py::make_tuple(raw(known.form_words(index)), known.members(index),
                                  text(known.label(index)));
          },
          "index"_a)
      .def(
          "merge",
          [](Self self, Self other) {
            const auto ours = self.claim();
            const auto theirs = other.claim();
            return bytes_of(self.classifier.merge(other.classifier));
          },
          "other"_a)
      .def("records",
           [](Self self) {
             const auto lock = self.claim();
             std::string lines;
             list_classes(
                 self.classifier,
                 {.style = Style::json, .on_text = [&](std::string_view some) { lines += some; }});
             return lines;
           })
      .def(
          "load",
          [](Self self, const std::string& path) {
            self.run({}, [&](const Limits&) { self.classifier.load(path); });
          },
          "path"_a)
      .def(
          "record",
          [](Self self, const RawFunction& f,
             const std::optional<std::pair<std::size_t, RawTransform>>& member) {
            const auto lock = self.claim();
            return record(self.classifier, function_of(f),
                          member
                              ? std::optional(Member{member->first, transform_of(member->second)})
                              : std::nullopt);
          },
          "f"_a, "member"_a);
}

}  // namespace

void bind_bulk(py::module_& module) {
  bind_classifier(module);
  module.def("canonical_forms", canonical_forms, "tables"_a, "inputs"_a, "equivalence"_a,
             "smallest"_a, "threads"_a, "forms"_a, "wires"_a);
  module.def("classify", classify, "classifier"_a, "tables"_a, "inputs"_a, "time_limit"_a,
             "classes"_a, "wires"_a);
  module.def("match_pairs", match_pairs, "f"_a, "g"_a, "inputs"_a, "equivalence"_a, "pipeline"_a,
             "time_limit"_a, "different"_a, "wires"_a);
  module.def("match_file", match_file, "path"_a, "options"_a, "equivalence"_a, "pipeline"_a,
             "locks"_a, "fewest_inverters"_a, "threads"_a);
  module.def("read_tables", tables_in, "path"_a, "options"_a);
  module.def("pieces", pieces_of, "file"_a, "piece_size"_a,
             "columns"_a = std::vector<std::string>());
}

}  // namespace boolmatch::python
