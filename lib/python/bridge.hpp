// What the parts of the module `boolmatch._core` share. It trades in tuples, bytes and buffers;
// the package beside it holds the types that users see.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <bit>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "boolmatch/report.hpp"

namespace boolmatch::python {

namespace py = pybind11;
using py::literals::operator""_a;

static_assert(std::endian::native == std::endian::little, "tables cross as little-endian words");

/// The number of inputs, and the words of each output in turn.
using RawFunction = std::pair<unsigned, py::bytes>;
/// For each input and each output, twice its pin plus its negation.
using RawTransform = std::pair<std::vector<unsigned>, std::vector<unsigned>>;
/// For each input and each output, twice its pin plus its negation, with the pin -1 for a constant
/// or an open output.
using RawWiring = std::pair<std::vector<std::int64_t>, std::vector<std::int64_t>>;
/// A name, the names of the inputs and outputs, the function, its care set, and the module's ports.
/// Its name, its direction, its range and its pins.
using RawPort = std::tuple<std::string, int, std::optional<std::pair<std::int32_t, std::int32_t>>,
                           std::vector<std::string>>;
using RawDesign = std::tuple<std::string, std::vector<std::string>, std::vector<std::string>,
                             RawFunction, std::optional<RawFunction>, std::vector<std::string>,
                             std::vector<std::string>, std::vector<RawPort>>;
using Seconds = std::optional<double>;

Function function_of(const RawFunction& raw);
Transform transform_of(const RawTransform& raw);
Wiring wiring_of(const RawWiring& raw);
RawWiring raw(const Wiring& wiring);
RawFunction raw(const TableArray& tables);
RawFunction raw(const Function& function);
RawTransform raw(const Transform& transform);

template <class Item>
py::bytes bytes_of(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

/// Bytes that are not UTF-8 are escaped, since names in files can be in any encoding.
py::str text(std::string_view bytes);
py::list texts(const std::vector<std::string>& list);

/// These throw std::invalid_argument, which lists the choices.
Equivalence equivalence_of(const std::string& name);
Pipeline pipeline_of(const std::string& name);
DontCares dont_cares_of(const std::string& name);
Spelling spelling_of(std::optional<unsigned> inputs, const std::optional<std::string>& radix,
                     bool lsb_first);
Style style_of(bool json);
/// From the keywords of `boolmatch.read`.
InputOptions input_options_of(const py::dict& given);
Limits limits_of(Seconds time_limit);

/// Runs `work` on a thread of its own, without the GIL. If a signal's handler raises meanwhile, as
/// on Ctrl-C, this cancels the work through its limits and passes the exception on.
void interruptibly(Seconds time_limit, const std::function<void(const Limits&)>& work);

/// Throws std::invalid_argument unless it holds.
void require(bool holds, const char* call, const char* need);

template <class Call>
auto without_gil(const Call& call) {
  const py::gil_scoped_release released;
  return call();
}

void bind_designs(py::module_& module);
void bind_functions(py::module_& module);
void bind_bulk(py::module_& module);
void bind_checks(py::module_& module);
void bind_equivalence(py::module_& module);

}  // namespace boolmatch::python
