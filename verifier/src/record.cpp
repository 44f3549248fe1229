// Records in JSON, formats 1 to 3.
#include "record.hpp"

#include <algorithm>
#include <string>

#include "fields.hpp"

namespace boolmatch::verifier {
namespace {

using Pairs = std::vector<std::pair<int, int>>;
Json parse(std::string_view line) {
  try {
    return Json::parse(line);
  } catch (const Json::exception& error) {
    // Its message starts with a code, and may end with any amount of the line.
    std::string_view cause = error.what();
    cause = cause.substr(0, std::min(cause.find("; last read"), cause.find(" parsing '")));
    throw Error("this is not JSON:" + std::string(cause.substr(cause.find(']') + 1)));
  }
}

std::vector<int> read_bits(const Json& json) {
  if (!json.is_array()) return {read_bit(json)};
  return read_list(json, read_bit);
}

std::string read_input(const Json& json) {
  std::string bits = read_string(json);
  if (bits.find_first_not_of("01") != std::string::npos) throw Error("expected 0s and 1s");
  return bits;
}

std::vector<std::string> read_tables(const Json& json) {
  if (!json.is_array()) return {read_string(json)};
  return read_list(json, read_string);
}

Transform read_transform(const Json& json) {
  const Fields fields(json);
  return {fields.get("in", read_ints), fields.get("in_neg", read_bits),
          fields.get("out", read_ints), fields.get("out_neg", read_bits)};
}

Pairs read_pairs(const Json& json) {
  return read_list(json, [](const Json& entry) {
    const std::vector<int> pins = read_ints(entry);
    if (pins.size() != 2) throw Error("expected pairs of pins");
    return std::pair(pins[0], pins[1]);
  });
}

std::pair<Pairs, Pairs> read_locks(const Json& json) {
  const Fields fields(json);
  return {fields.has("in") ? fields.get("in", read_pairs) : Pairs{},
          fields.has("out") ? fields.get("out", read_pairs) : Pairs{}};
}

std::uint64_t read_class(const Json& json) {
  const std::int64_t number = read_integer<std::int64_t>(json);
  if (number < 0) throw Error("the number is negative");
  return number;
}

Claim read_claim(const Json& json) {
  if (json.is_boolean()) return json.get<bool>() ? Claim::equivalent : Claim::different;
  if (const auto claim = claim_of(read_string(json))) return *claim;
  throw Error(R"(expected "equivalent", "different", "partial" or "undecided")");
}

std::vector<Leftover> read_leftovers(const Json& json) {
  return read_list(json, [](const Json& entry) {
    const Fields fields(entry);
    Leftover leftover{fields.get("output", read_int), -1};
    if (fields.has("nearest") || fields.has("input")) {
      leftover.nearest = fields.get("nearest", read_int);
    }
    fields.get_if_given("nearest_neg", leftover.nearest_negated, read_flag);
    fields.get_if_given("input", leftover.input, read_input);
    return leftover;
  });
}

void read_reason(const Json& json, Record& record) {
  if (!json.is_object()) return;
  const Fields fields(json);
  fields.get_if_given("input", record.hint, read_input);
  if (fields.is("kind", "failing-input")) record.failing_output = fields.get("output", read_int);
}

Clocks read_clocks(const Json& json) {
  const Fields fields(json);
  return {fields.get("f", read_int), fields.get("f_neg", read_flag), fields.get("g", read_int),
          fields.get("g_neg", read_flag)};
}

void read_interchangeable(const Json& json, Record& record) {
  const auto read_sets = [](const Json& sets) { return read_list(sets, read_ints); };
  const Fields fields(json);
  fields.get_if_given("in", record.interchangeable_inputs, read_sets);
  fields.get_if_given("out", record.interchangeable_outputs, read_sets);
}

std::string read_label(const Json& json) {
  return json.is_string() || json.is_structured() ? read_string(json) : json.dump();
}

void read_side(const Fields& fields, const std::string& key, std::vector<std::string>& tables,
               std::string& aiger) {
  fields.get(key, [&](const Json& json) {
    if (json.is_object()) {
      if (has_design_fields(json)) throw Error(R"(the circuit's fields need "format":3)");
      aiger = Fields(json).get("aiger", read_string);
    } else {
      tables = read_tables(json);
    }
  });
}

void read_further_claims(const Fields& fields, Record& record) {
  fields.get_if_given("inverters", record.inverters, read_int);
  fields.get_if_given("free", record.free_inputs, read_ints);
  fields.get_if_given("leftovers", record.leftovers, read_leftovers);
  fields.get_if_given("optimal", record.optimal, read_flag);
  fields.get_if_given("one_of_many", record.one_of_many, read_flag);
  fields.get_if_given("another", record.another, read_transform);
  if (fields.has("interchangeable")) {
    fields.get("interchangeable", [&](const Json& json) { read_interchangeable(json, record); });
  }
  if (fields.has("reason")) {
    fields.get("reason", [&](const Json& json) { read_reason(json, record); });
  }
  record.smallest = fields.is("form", "smallest");
  if (fields.has("original") || fields.has("support")) {
    record.original = fields.get("original", read_tables);
    record.support = fields.get("support", read_ints);
    if (record.original.empty()) throw Error(R"("original": expected a table)");
  }
}

bool needs_format_2(const Record& record) {
  return record.tie || record.partial || record.claim == Claim::partial || !record.f_care.empty() ||
         !record.g_care.empty() || !record.f_aiger.empty() || !record.g_aiger.empty();
}

Parsed read_check_record(const Fields& fields) {
  Parsed parsed;
  Record& record = parsed.record;
  record.claim = fields.get("verdict", read_claim);
  if (record.claim == Claim::partial) throw Error(R"(a check cannot have the verdict "partial")");
  fields.get_if_given("label", record.label, read_label);
  if (record.claim != Claim::undecided || fields.has("golden") || fields.has("revised")) {
    parsed.check = std::make_shared<CheckRecord>(read_check(fields, record.claim));
  }
  return parsed;
}

}  // namespace

Parsed parse_record(std::string_view line, const Options& options) {
  const std::size_t start = line.find_first_not_of(" \t\r\n");
  if (start == line.npos || line[start] != '{') return {parse_plain_claim(line, options)};
  const Json whole = parse(line);
  const Fields fields(whole);

  const int format = fields.has("format") ? fields.get("format", read_int) : 2;
  if (format < 1 || format > 3) {
    throw Error("unknown format version " + std::to_string(format) +
                "; this verifier reads 1 to 3");
  }
  if (format == 3 && options.circuits) {
    throw Error("format 3 cannot be checked on other circuits, since AIGER files have no clocks");
  }
  if (fields.is("kind", "check")) {
    if (format != 3) throw Error(R"(the kind "check" needs "format":3)");
    return read_check_record(fields);
  }
  const bool member = fields.has("kind")
                          ? fields.choice("kind", {"match", "member"},
                                          "; other records hold no claim to verify") == 1
                          : fields.has("class");
  Record record;
  record.equivalence =
      fields.has("equivalence")
          ? static_cast<Equivalence>(fields.choice("equivalence", {"npn", "np", "p"}))
          : options.equivalence;
  if (!fields.has("verdict") && fields.has("equivalent")) {
    record.claim = fields.get("equivalent", read_flag) ? Claim::equivalent : Claim::different;
  } else if (!member || fields.has("verdict")) {
    record.claim = fields.get("verdict", read_claim);
  }
  // A limit may have ended the work before a function was even read.
  const bool claims = record.claim != Claim::undecided;
  const bool own_sides = claims && !options.circuits;
  const bool designs = format == 3 && (claims || fields.has("f") || fields.has("g"));
  if (designs) {
    fields.get_if_given("inputs", record.inputs, read_int);
  } else {
    if (own_sides || fields.has("f")) read_side(fields, "f", record.f, record.f_aiger);
    if (own_sides || fields.has("g")) read_side(fields, "g", record.g, record.g_aiger);
  }
  if (!designs && !options.circuits) {
    record.inputs =
        fields.has("inputs") ? fields.get("inputs", read_int) : inputs_of(record, options);
  }
  if (member && claims) record.class_number = fields.get("class", read_class);
  fields.get_if_given("transform", record.transform, read_transform);
  if (fields.has("locked")) {
    std::tie(record.locked_inputs, record.locked_outputs) = fields.get("locked", read_locks);
  }
  fields.get_if_given("f_care", record.f_care, read_tables);
  fields.get_if_given("g_care", record.g_care, read_tables);
  fields.get_if_given("tie", record.tie, read_flag);
  fields.get_if_given("partial", record.partial, read_flag);
  fields.get_if_given("clocks", record.clocks, read_clocks);
  fields.get_if_given("label", record.label, read_label);
  read_further_claims(fields, record);
  // A verifier that reads only format 1 would take such a record for another claim.
  if (format == 1 && needs_format_2(record)) {
    throw Error(R"(circuits, care sets, "tie" and "partial" need "format":2)");
  }
  if (!designs) return {std::move(record)};
  const auto read = [](const Json& json) { return read_design(json, false); };
  const Design f = fields.get("f", read);
  return with_selectors(std::move(record), f, fields.get("g", read));
}

}  // namespace boolmatch::verifier
