// boolmatch._core.check
#include "bridge.hpp"

namespace boolmatch::python {
namespace {

py::tuple check_pair(const Operand& golden, const Operand& revised, std::vector<std::string> locks,
                     std::vector<std::string> holds, bool ignore_initial_values,
                     std::vector<std::string> resets, unsigned reset_cycles, Seconds time_limit,
                     unsigned threads, const py::object& progress) {
  CheckOptions options{std::move(locks), std::move(holds), ignore_initial_values, std::move(resets),
                       reset_cycles};
  if (!progress.is_none()) {
    options.on_progress = [&progress](const CheckProgress& now) {
      const py::gil_scoped_acquire acquired;
      progress(now.stage, now.points, now.proved, now.failing);
    };
  }
  CheckResult result;
  interruptibly(time_limit, [&](const Limits& limits) {
    options.limits = limits;
    options.limits.threads = threads;
    result = check(golden, revised, options);
  });
  return py::make_tuple(record(result), text(report(result)), junit(result), vcd(result),
                        testbench(result));
}

}  // namespace

void bind_equivalence(py::module_& module) {
  module.def("check", check_pair, "golden"_a, "revised"_a, "locks"_a, "holds"_a,
             "ignore_initial_values"_a, "resets"_a, "reset_cycles"_a, "time_limit"_a, "threads"_a,
             "progress"_a);
}

}  // namespace boolmatch::python
