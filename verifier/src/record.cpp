// Records in JSON, formats 1 and 2.
#include "record.hpp"

#include <algorithm>
#include <initializer_list>
#include <map>
#include <string>

#include "aiger.hpp"
#include "json.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {
namespace {

using Pairs = std::vector<std::pair<int, int>>;
using Words = std::initializer_list<std::string_view>;

// Where the named members of an object stand, so that they can be read in any order. One that is
// null counts as absent.
class Fields {
 public:
  Fields(JsonReader& json, Words keys) {
    json.object([&](const std::string& key) {
      const auto known = std::find(keys.begin(), keys.end(), key);
      if (known != keys.end() && json.peek() != 'n' && !values_.emplace(*known, json).second) {
        throw Error("the field \"" + key + "\" occurs twice");
      }
      json.skip();
    });
  }

  bool has(std::string_view key) const { return values_.contains(key); }

  template <class Read>
  auto get(std::string_view key, const Read& read) const {
    if (!has(key)) throw Error("the field \"" + std::string(key) + "\" is missing");
    JsonReader json = values_.at(key);
    return in_field(key, [&] { return read(json); });
  }

  template <class Value, class Read>
  void get_if_given(std::string_view key, Value& value, const Read& read) const {
    if (has(key)) value = get(key, read);
  }

  // Whether there is a string under `key` that is `word`, in any letter case.
  bool is(std::string_view key, std::string_view word) const {
    return has(key) && get(key, [&](JsonReader& json) {
             return json.peek() == '"' && lower_case(json.string()) == word;
           });
  }

  // The place in `words` of the string under `key`, in any letter case.
  std::ptrdiff_t choice(std::string_view key, Words words, const std::string& hint = "") const {
    return get(key, [&](JsonReader& json) {
      const auto found = std::find(words.begin(), words.end(), lower_case(json.string()));
      if (found != words.end()) return found - words.begin();
      std::string expected;
      for (const std::string_view word : words) {
        expected.append(expected.empty() ? "expected \"" : " or \"").append(word).append("\"");
      }
      throw Error(expected + hint);
    });
  }

 private:
  std::map<std::string_view, JsonReader> values_;
};

int read_int(JsonReader& json) {
  const std::int64_t value = json.integer();
  if (!std::in_range<int>(value)) throw Error("an integer is too large");
  return static_cast<int>(value);
}

template <class Read>
auto read_list(JsonReader& json, const Read& read) {
  std::vector<decltype(read(json))> list;
  json.array([&] {
    if (list.size() == max_pins) {
      throw Error("more than " + std::to_string(max_pins) + " entries");
    }
    list.push_back(read(json));
  });
  return list;
}

std::vector<int> read_ints(JsonReader& json) { return read_list(json, read_int); }

// A number that is no bit is left for the verdict to object to.
int read_bit(JsonReader& json) {
  const std::optional<bool> value = json.boolean();
  return value ? static_cast<int>(*value) : read_int(json);
}

std::vector<int> read_bits(JsonReader& json) {
  if (json.peek() != '[') return {read_bit(json)};
  return read_list(json, read_bit);
}

bool read_flag(JsonReader& json) {
  const int value = read_bit(json);
  if (value != 0 && value != 1) throw Error("expected true or false");
  return value == 1;
}

std::string read_input(JsonReader& json) {
  std::string bits = json.string();
  if (bits.find_first_not_of("01") != std::string::npos) throw Error("expected 0s and 1s");
  return bits;
}

std::vector<std::string> read_tables(JsonReader& json) {
  if (json.peek() != '[') return {json.string()};
  return read_list(json, std::mem_fn(&JsonReader::string));
}

Transform read_transform(JsonReader& json) {
  const Fields fields(json, {"in", "in_neg", "out", "out_neg"});
  return {fields.get("in", read_ints), fields.get("in_neg", read_bits),
          fields.get("out", read_ints), fields.get("out_neg", read_bits)};
}

Pairs read_pairs(JsonReader& json) {
  return read_list(json, [](JsonReader& entry) {
    const std::vector<int> pins = read_ints(entry);
    if (pins.size() != 2) throw Error("expected pairs of pins");
    return std::pair(pins[0], pins[1]);
  });
}

std::pair<Pairs, Pairs> read_locks(JsonReader& json) {
  const Fields fields(json, {"in", "out"});
  return {fields.has("in") ? fields.get("in", read_pairs) : Pairs{},
          fields.has("out") ? fields.get("out", read_pairs) : Pairs{}};
}

std::uint64_t read_class(JsonReader& json) {
  const std::int64_t number = json.integer();
  if (number < 0) throw Error("the number is negative");
  return number;
}

Claim read_claim(JsonReader& json) {
  if (const auto value = json.boolean()) return *value ? Claim::equivalent : Claim::different;
  if (const auto claim = claim_of(json.string())) return *claim;
  throw Error(R"(expected "equivalent", "different", "partial" or "undecided")");
}

std::vector<Leftover> read_leftovers(JsonReader& json) {
  return read_list(json, [](JsonReader& entry) {
    const Fields fields(entry, {"output", "nearest", "nearest_neg", "input"});
    Leftover leftover{fields.get("output", read_int), -1};
    if (fields.has("nearest") || fields.has("input")) {
      leftover.nearest = fields.get("nearest", read_int);
    }
    fields.get_if_given("nearest_neg", leftover.nearest_negated, read_flag);
    fields.get_if_given("input", leftover.input, read_input);
    return leftover;
  });
}

void read_reason(JsonReader& json, Record& record) {
  if (json.peek() != '{') return;
  const Fields fields(json, {"kind", "output", "input"});
  fields.get_if_given("input", record.hint, read_input);
  if (fields.is("kind", "failing-input")) record.failing_output = fields.get("output", read_int);
}

Clocks read_clocks(JsonReader& json) {
  const Fields fields(json, {"f", "f_neg", "g", "g_neg"});
  return {fields.get("f", read_int), fields.get("f_neg", read_flag), fields.get("g", read_int),
          fields.get("g_neg", read_flag)};
}

void read_interchangeable(JsonReader& json, Record& record) {
  const auto read_sets = [](JsonReader& sets) { return read_list(sets, read_ints); };
  const Fields fields(json, {"in", "out"});
  fields.get_if_given("in", record.interchangeable_inputs, read_sets);
  fields.get_if_given("out", record.interchangeable_outputs, read_sets);
}

std::string read_label(JsonReader& json) {
  return json.peek() == '"' ? json.string() : std::string(json.skip());
}

void read_side(const Fields& fields, std::string_view key, std::vector<std::string>& tables,
               std::string& aiger) {
  fields.get(key, [&](JsonReader& json) {
    if (json.peek() == '{') {
      aiger = Fields(json, {"aiger"}).get("aiger", std::mem_fn(&JsonReader::string));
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
    fields.get("interchangeable", [&](JsonReader& json) { read_interchangeable(json, record); });
  }
  if (fields.has("reason")) {
    fields.get("reason", [&](JsonReader& json) { read_reason(json, record); });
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

}  // namespace

Record parse_record(std::string_view line, const Options& options) {
  JsonReader reader(line);
  if (reader.peek() != '{') return parse_plain_claim(line, options);
  const Fields fields(
      reader, {"format",      "kind",       "inputs",          "equivalence", "f",     "g",
               "verdict",     "equivalent", "transform",       "locked",      "class", "f_care",
               "g_care",      "tie",        "partial",         "inverters",   "free",  "leftovers",
               "optimal",     "original",   "support",         "reason",      "label", "clocks",
               "one_of_many", "another",    "interchangeable", "form"});
  reader.expect_end();

  const int format = fields.has("format") ? fields.get("format", read_int) : 2;
  if (format != 1 && format != 2) {
    throw Error("unknown format version " + std::to_string(format) +
                "; this verifier reads 1 and 2");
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
  if (own_sides || fields.has("f")) read_side(fields, "f", record.f, record.f_aiger);
  if (own_sides || fields.has("g")) read_side(fields, "g", record.g, record.g_aiger);
  if (!options.circuits) {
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
  return record;
}

}  // namespace boolmatch::verifier
