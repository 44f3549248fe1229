#include "bridge.hpp"

#include <cstring>
#include <future>

#include "boolmatch/canonical.hpp"
#include "boolmatch/version.hpp"
#include "canon/class_table.hpp"
#include "core/contract.hpp"
#include "core/text.hpp"

namespace boolmatch::python {
namespace {

template <class Value>
Value choose(const char* what, const std::string& name,
             std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::vector<std::string_view> names;
  for (const auto& [known, value] : choices) {
    if (known == name) return value;
    names.push_back(known);
  }
  throw std::invalid_argument(
      concat(what, " is one of ", join(names, ", "), ", not ", quoted(std::string_view(name))));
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
  }
}

}  // namespace

Function function_of(const RawFunction& raw) {
  const auto bytes = static_cast<std::string_view>(raw.second);
  require(raw.first <= max_inputs && bytes.size() % (sizeof(Word) * word_count(raw.first)) == 0,
          "Function", "whole tables of at most 24 inputs");
  std::vector<Word> words(bytes.size() / sizeof(Word));
  bytes.copy(reinterpret_cast<char*>(words.data()), bytes.size());
  return FormKey{raw.first, words}.function();
}

Transform transform_of(const RawTransform& raw) {
  return {wires_of(raw.first), wires_of(raw.second)};
}

RawFunction raw(const Function& function) {
  std::vector<Word> words;
  append_words(words, function);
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
  using enum DontCares;
  return choose<DontCares>("dont_cares", name, {{"reject", reject}, {"zero", zero}, {"one", one}});
}

Spelling spelling_of(std::optional<unsigned> inputs, const std::optional<std::string>& radix,
                     bool lsb_first) {
  require(inputs.value_or(0) <= max_inputs, "a table", "at most 24 inputs");
  Spelling spelling{.inputs = inputs, .lsb_first = lsb_first};
  if (radix) {
    spelling.radix =
        choose<Radix>("radix", *radix, {{"hex", Radix::hex}, {"binary", Radix::binary}});
  }
  return spelling;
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
  python::bind_bulk(module);
  python::bind_checks(module);
}
