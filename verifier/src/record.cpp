// The record format, version 1.
#include "record.hpp"

#include <algorithm>
#include <initializer_list>
#include <map>
#include <set>
#include <string>

#include "json.hpp"

namespace boolmatch::verifier {
namespace {

using Pairs = std::vector<std::pair<int, int>>;
using Words = std::initializer_list<std::string_view>;

// Runs `read`, and names the field in any error.
template <class Read>
auto in_field(std::string_view key, const Read& read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error('"' + std::string(key) + "\": " + error.what());
  }
}

// Where the named members of an object stand, so that they can be read in any order.
class Fields {
 public:
  Fields(JsonReader& json, Words keys) {
    json.object([&](const std::string& key) {
      const auto known = std::find(keys.begin(), keys.end(), key);
      if (known != keys.end() && !values_.emplace(*known, json).second) {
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

  // The place in `words` of the string under `key`, in any letter case.
  std::ptrdiff_t choice(std::string_view key, Words words, const std::string& hint = "") const {
    return get(key, [&](JsonReader& json) {
      std::string value = json.string();
      for (char& c : value) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
      const auto found = std::find(words.begin(), words.end(), value);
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
    if (list.size() == max_outputs) {
      throw Error("more than " + std::to_string(max_outputs) + " entries");
    }
    list.push_back(read(json));
  });
  return list;
}

std::vector<int> read_ints(JsonReader& json) { return read_list(json, read_int); }

std::vector<std::string> read_tables(JsonReader& json) {
  if (json.peek() != '[') return {json.string()};
  return read_list(json, std::mem_fn(&JsonReader::string));
}

Transform read_transform(JsonReader& json) {
  const Fields fields(json, {"in", "in_neg", "out", "out_neg"});
  return {fields.get("in", read_ints), fields.get("in_neg", read_ints),
          fields.get("out", read_ints), fields.get("out_neg", read_ints)};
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

std::vector<Table> tables_of(const std::vector<std::string>& texts, int inputs, Claim claim) {
  if ((texts.empty() && claim != Claim::undecided) || texts.size() > max_outputs) {
    throw Error("expected 1 to " + std::to_string(max_outputs) + " tables");
  }
  std::vector<Table> tables;
  tables.reserve(texts.size());
  for (const std::string& text : texts) tables.push_back(Table::from_hex(text, inputs));
  return tables;
}

Pairs checked_locks(const Pairs& locks, std::size_t f_pins, std::size_t g_pins) {
  const std::set<std::pair<int, int>> distinct(locks.begin(), locks.end());
  std::set<int> f_locked;
  std::set<int> g_locked;
  for (const auto& [f_pin, g_pin] : distinct) {
    if (std::min(f_pin, g_pin) < 0 || std::cmp_greater_equal(f_pin, f_pins) ||
        std::cmp_greater_equal(g_pin, g_pins)) {
      throw Error("a pin does not exist");
    }
    if (!f_locked.insert(f_pin).second || !g_locked.insert(g_pin).second) {
      throw Error("a pin is locked to two others");
    }
  }
  return {distinct.begin(), distinct.end()};
}

}  // namespace

Record parse_record(std::string_view json) {
  JsonReader reader(json);
  if (reader.peek() != '{') throw Error("expected a JSON object, as `boolmatch --json` prints");
  const Fields fields(reader, {"format", "kind", "inputs", "equivalence", "f", "g", "verdict",
                               "transform", "locked", "class"});
  reader.expect_end();

  if (const int format = fields.get("format", read_int); format != 1) {
    throw Error("unknown format version " + std::to_string(format) + "; this verifier reads 1");
  }
  const bool member =
      fields.choice("kind", {"match", "member"}, "; other records hold no claim to verify") == 1;
  Record record;
  record.inputs = fields.get("inputs", read_int);
  record.equivalence = static_cast<Equivalence>(fields.choice("equivalence", {"npn", "np", "p"}));
  if (!member || fields.has("verdict")) {
    record.claim =
        static_cast<Claim>(fields.choice("verdict", {"equivalent", "different", "undecided"}));
  }
  const bool unclassified = member && record.claim == Claim::undecided;
  if (!unclassified) record.f = fields.get("f", read_tables);
  record.g = fields.get("g", read_tables);
  if (member && !unclassified) record.class_number = fields.get("class", read_class);
  if (fields.has("transform")) record.transform = fields.get("transform", read_transform);
  if (fields.has("locked")) {
    std::tie(record.locked_inputs, record.locked_outputs) = fields.get("locked", read_locks);
  }
  return record;
}

Problem problem_of(const Record& record) {
  const int inputs = record.inputs;
  if (inputs < 0 || inputs > max_inputs) {
    throw Error("\"inputs\": expected 0 to " + std::to_string(max_inputs));
  }
  if (record.class_number && record.claim == Claim::different) {
    throw Error("a member record cannot have the verdict \"different\"");
  }
  if (record.class_number && !(record.locked_inputs.empty() && record.locked_outputs.empty())) {
    throw Error("a member record cannot have locked pins");
  }
  Problem problem;
  problem.inputs = inputs;
  problem.equivalence = record.equivalence;
  problem.f = in_field("f", [&] { return tables_of(record.f, inputs, record.claim); });
  problem.g = in_field("g", [&] { return tables_of(record.g, inputs, record.claim); });
  in_field("locked", [&] {
    problem.locked_inputs = checked_locks(record.locked_inputs, inputs, inputs);
    problem.locked_outputs = checked_locks(record.locked_outputs, record.f.size(), record.g.size());
  });
  return problem;
}

}  // namespace boolmatch::verifier
