// The verdict "different" of a check. Both designs are copied with constants for the trace's
// inputs. States stay variables, so what folds to a constant holds for all of them. GOLDEN's x is
// 0, which makes no difference where it is not `unknown`.
#include <algorithm>

#include "check.hpp"

namespace boolmatch::verifier {
namespace {

enum class Level { zero, one, z, x };

Level level_of(Edge value, Edge floating = 0) {
  if (floating != 0) return floating == 1 ? Level::z : Level::x;
  return is_constant(value) ? static_cast<Level>(value) : Level::x;
}

// The one that names fix, or the only one of its type.
const Box* partner_of(const Box& box, const CheckRecord& record) {
  std::vector<const Box*> of_type;
  for (const Box& other : record.revised.boxes) {
    if (other.type == box.type) of_type.push_back(&other);
  }
  if (of_type.size() != 1 || std::ranges::count(record.golden.boxes, box.type, &Box::type) != 1) {
    std::erase_if(of_type, [&](const Box* other) { return other->name != box.name; });
  }
  return of_type.size() == 1 && of_type[0]->pins == box.pins ? of_type[0] : nullptr;
}

Result compare(Edge unknown, Level golden, Level revised) {
  if (unknown == 1) return result_of(Verdict::refuted, "GOLDEN is x at the end of the trace");
  if (unknown != 0 || golden == Level::x || revised == Level::x) {
    return result_of(Verdict::undecided, "the trace ends on a value that its inputs do not fix");
  }
  return golden == revised ? result_of(Verdict::refuted, "the designs agree on the trace")
                           : result_of(Verdict::confirmed, "the designs differ on the trace");
}

}  // namespace

Result check_trace(const CheckRecord& record) {
  const Trace& trace = record.trace;
  if (trace.steps > 1) throw LimitReached("the trace has more than one step");
  std::vector<std::optional<bool>> values = record.held;
  for (const auto& [source, value] : trace.values) {
    if (values[source].value_or(value) != value) {
      return result_of(Verdict::refuted, "the trace sets an input against its hold, or two ways");
    }
    values[source] = value;
  }
  const std::size_t first = record.first_of_revised();
  std::vector<Edge> sources(values.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    const bool is_set =
        s < first ? s < record.golden.first_state() : s - first < record.revised.first_state();
    sources[s] = is_set ? Edge{values[record.shared[s]].value_or(false)} : input_edge(s);
  }
  Aig gates(sources.size());
  const Signals golden = record.golden.copy_into(gates, sources);
  const Signals revised = record.revised.copy_into(gates, std::span(sources).subspan(first));
  if (trace.output) {
    const std::size_t j = *trace.output;
    const std::size_t k = record.partners[j];
    if (k == CheckRecord::missing) return result_of(Verdict::confirmed, "REVISED lacks the output");
    return compare(
        golden.unknown_out[j], level_of(golden.out[j], golden.floating[j]),
        k == CheckRecord::undriven ? Level::z : level_of(revised.out[k], revised.floating[k]));
  }
  const Box& box = record.golden.boxes[trace.box];
  const Box* partner = partner_of(box, record);
  if (partner == nullptr) return result_of(Verdict::refuted, "the box has no certain partner");
  return compare(golden.unknown_next[box.first + trace.pin],
                 level_of(golden.next[box.first + trace.pin]),
                 level_of(revised.next[partner->first + trace.pin]));
}

}  // namespace boolmatch::verifier
