#include "bridge.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/join.hpp>
#include <cstring>
#include <future>

#include "boolmatch/canonical.hpp"
#include "boolmatch/version.hpp"

namespace boolmatch::python {
namespace {

template <class Value>
Value choose(const char* what, const std::string& name,
             std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::vector<std::string> names;
  for (const auto& [known, value] : choices) {
    if (known == name) return value;
    names.emplace_back(known);
  }
  throw std::invalid_argument(
      fmt::format("{} is one of {}, not '{}'", what, boost::join(names, ", "), name));
}

std::vector<Wire> wires_of(const std::vector<unsigned>& literals) {
  std::vector<Wire> wires;
  for (const unsigned literal : literals) {
    require(literal / 2 < max_outputs, "Transform", "the pins of each list to be a permutation");
    wires.push_back({static_cast<std::uint16_t>(literal / 2), literal % 2 == 1});
  }
  return wires;
}

std::vector<unsigned> literals_of(std::span<const Wire> wires) {
  std::vector<unsigned> literals;
  for (const Wire wire : wires) literals.push_back(2U * wire.pin + wire.negated);
  return literals;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    const py::object type = py::module_::import("boolmatch._errors").attr("InputError");
    PyErr_SetObject(type.ptr(), type(text(error.file()), error.line(), text(error.cause())).ptr());
  } catch (const LimitError& error) {
    PyErr_SetObject(py::module_::import("boolmatch._errors").attr("Undecided").ptr(),
                    text(error.what()).ptr());
  }
}

}  // namespace

void require(bool holds, const char* call, const char* need) {
  if (!holds) throw std::invalid_argument(fmt::format("{} needs {}", call, need));
}

Function function_of(const RawFunction& raw) {
  const auto bytes = static_cast<std::string_view>(raw.second);
  const unsigned inputs = raw.first;
  require(inputs <= max_inputs && bytes.size() % (8 * word_count(inputs)) == 0, "Function",
          "whole tables of at most 24 inputs");
  std::vector<std::uint64_t> words(word_count(inputs));
  const auto table_at = [&](std::size_t at) {
    bytes.copy(reinterpret_cast<char*>(words.data()), 8 * words.size(), at);
    return TruthTable(inputs, words);
  };
  if (bytes.size() == 8 * words.size()) return table_at(0);
  std::vector<TruthTable> tables;
  for (std::size_t at = 0; at < bytes.size(); at += 8 * words.size())
    tables.push_back(table_at(at));
  return Function(std::move(tables));
}

Wiring wiring_of(const RawWiring& raw) {
  const auto connection = [](std::int64_t literal, Connection otherwise) {
    require(literal >= -2 && literal < std::int64_t{1} << 32, "Wiring", "pins from -1 up");
    return literal < 0 ? otherwise : Connection::to(literal / 2, literal % 2 == 1);
  };
  Wiring wiring;
  for (const std::int64_t in : raw.first)
    wiring.in.push_back(connection(in, Connection::constant(in == -1)));
  for (const std::int64_t out : raw.second)
    wiring.out.push_back(connection(out, Connection::open()));
  return wiring;
}

RawWiring raw(const Wiring& wiring) {
  const auto literal = [](Connection c) {
    return 2 * (c.is_pin() ? std::int64_t{c.pin} : -1) + (c.negated ? 1 : 0);
  };
  RawWiring lists;
  std::ranges::transform(wiring.in, std::back_inserter(lists.first), literal);
  std::ranges::transform(wiring.out, std::back_inserter(lists.second), literal);
  return lists;
}

RawFunction raw(const TableArray& tables) {
  return {tables.inputs,
          {reinterpret_cast<const char*>(tables.words.data()), tables.words.size_bytes()}};
}

Transform transform_of(const RawTransform& raw) {
  return {wires_of(raw.first), wires_of(raw.second)};
}

RawFunction raw(const Function& function) {
  std::vector<std::uint64_t> words;
  for (const TruthTable& table : function.tables())
    words.insert(words.end(), table.words().begin(), table.words().end());
  return {function.inputs(), bytes_of(words)};
}

RawTransform raw(const Transform& transform) {
  return {literals_of(transform.in()), literals_of(transform.out())};
}

py::str text(std::string_view bytes) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "backslashreplace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::list texts(const std::vector<std::string>& list) {
  py::list result;
  for (const std::string& item : list) result.append(text(item));
  return result;
}

Equivalence equivalence_of(const std::string& name) {
  using enum Equivalence;
  return choose<Equivalence>("equivalence", name, {{"npn", npn}, {"np", np}, {"p", p}});
}

Pipeline pipeline_of(const std::string& name) {
  using enum Pipeline;
  return choose<Pipeline>(
      "pipeline", name, {{"full", full}, {"fast", fast}, {"paper", paper}, {"baseline", baseline}});
}

DontCares dont_cares_of(const std::string& name) {
  return choose<DontCares>("dont_cares", name,
                           {{"reject", DontCares::reject},
                            {"zero", DontCares::zero},
                            {"one", DontCares::one},
                            {"free", DontCares::free}});
}

Spelling spelling_of(std::optional<unsigned> inputs, const std::optional<std::string>& radix,
                     bool lsb_first) {
  require(inputs.value_or(0) <= max_inputs, "a table", "at most 24 inputs");
  Spelling spelling{.inputs = inputs, .lsb_first = lsb_first};
  if (radix) {
    spelling.radix = choose<Radix>(
        "radix", *radix,
        {{"hex", Radix::hex}, {"binary", Radix::binary}, {"decimal", Radix::decimal}});
  }
  return spelling;
}

Style style_of(bool json) { return json ? Style::json : Style::text; }

InputOptions input_options_of(const py::dict& given) {
  const auto get = [&]<class Value>(const char* key, Value otherwise) {
    return given.contains(key) ? given[key].cast<Value>() : otherwise;
  };
  using Text = std::optional<std::string>;
  using Texts = std::vector<std::string>;
  const bool lsb_first = get("lsb_first", false);
  return {spelling_of(get("inputs", std::optional<unsigned>()), get("radix", Text()), lsb_first),
          get("column", Texts()),
          {.dont_cares = dont_cares_of(get("dont_cares", std::string("reject"))),
           .output = get("output", Text()),
           .lsb_first = lsb_first,
           .libraries = get("library", Texts()),
           .top = get("top", Text()),
           .limits = limits_of(get("time_limit", Seconds())),
           .defines = get("define", Texts()),
           .black_boxes = get("black_box", Texts())}};
}

Limits limits_of(Seconds time_limit) {
  if (!time_limit) return {};
  require(*time_limit >= 0, "time_limit", "a number of seconds, 0 or more");
  return {.time = std::chrono::duration<double>(*time_limit)};
}

void interruptibly(Seconds time_limit, const std::function<void(const Limits&)>& work) {
  std::stop_source stop;
  Limits limits = limits_of(time_limit);
  limits.cancel = stop.get_token();
  const py::gil_scoped_release released;
  // Its destructor waits for the thread, also when an exception passes.
  std::future<void> done = std::async(std::launch::async, [&] { work(limits); });
  while (done.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    const py::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) {
      stop.request_stop();
      throw py::error_already_set();
    }
  }
  done.get();
}

}  // namespace boolmatch::python

PYBIND11_MODULE(_core, module) {
  using namespace boolmatch;
  pybind11::register_local_exception_translator(python::translate);
  module.attr("version") = version();
  module.attr("canonical_form_version") = canonical_form_version;
  python::bind_functions(module);
  python::bind_designs(module);
  python::bind_bulk(module);
  python::bind_checks(module);
  python::bind_equivalence(module);
}
