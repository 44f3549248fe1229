// Reads the values of a JSON record, and throws Error at one of the wrong type.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "aiger.hpp"
#include "record.hpp"

namespace boolmatch::verifier {

using Words = std::initializer_list<std::string_view>;

// Of a field that occurs twice, two readers could take different values. The parser adds each by
// `[]`.
template <class Key, class Value, class... Rest>
struct UniqueFields : std::map<Key, Value, Rest...> {
  using std::map<Key, Value, Rest...>::map;

  Value& operator[](const Key& key) {
    const auto [field, added] = this->try_emplace(key);
    if (!added) throw Error("the field \"" + key + "\" occurs twice");
    return field->second;
  }
};
using Json = nlohmann::basic_json<UniqueFields>;

inline std::string read_string(const Json& json) {
  if (!json.is_string()) throw Error("expected a string");
  return json;
}

// The members of an object. One that is null counts as absent.
class Fields {
 public:
  explicit Fields(const Json& json) : json_(json) {
    if (!json.is_object()) throw Error("expected an object");
  }

  bool has(const std::string& key) const { return json_.contains(key) && !json_.at(key).is_null(); }

  template <class Read>
  auto get(const std::string& key, const Read& read) const {
    if (!has(key)) throw Error("the field \"" + key + "\" is missing");
    return in_field(key, [&] { return read(json_.at(key)); });
  }

  template <class Value, class Read>
  void get_if_given(const std::string& key, Value& value, const Read& read) const {
    if (has(key)) value = get(key, read);
  }

  // Whether there is a string under `key` that is `word`, in any letter case.
  bool is(const std::string& key, std::string_view word) const {
    return has(key) && json_.at(key).is_string() && lower_case(read_string(json_.at(key))) == word;
  }

  // The place in `words` of the string under `key`, in any letter case.
  std::ptrdiff_t choice(const std::string& key, Words words, const std::string& hint = "") const {
    return get(key, [&](const Json& json) {
      const auto found = std::find(words.begin(), words.end(), lower_case(read_string(json)));
      if (found != words.end()) return found - words.begin();
      std::string expected;
      for (const std::string_view word : words) {
        expected.append(expected.empty() ? "expected \"" : " or \"").append(word).append("\"");
      }
      throw Error(expected + hint);
    });
  }

 private:
  const Json& json_;
};

// Data-frame tools write 3 as 3.0.
template <class Integer>
Integer read_integer(const Json& json) {
  constexpr double largest_exact = std::int64_t{1} << 53;
  if (!json.is_number() || std::trunc(json.get<double>()) != json)
    throw Error("expected an integer");
  if (std::abs(json.get<double>()) > largest_exact ||
      !std::in_range<Integer>(json.get<std::int64_t>())) {
    throw Error("an integer is too large");
  }
  return json;
}

inline int read_int(const Json& json) { return read_integer<int>(json); }

template <class Read>
auto read_list(const Json& json, const Read& read) {
  if (!json.is_array()) throw Error("expected a list");
  if (json.size() > max_pins) throw Error("more than " + std::to_string(max_pins) + " entries");
  std::vector<decltype(read(json))> list;
  list.reserve(json.size());
  for (const Json& entry : json) list.push_back(read(entry));
  return list;
}

inline std::vector<int> read_ints(const Json& json) { return read_list(json, read_int); }

// A number that is no bit is left for the verdict to object to.
inline int read_bit(const Json& json) {
  return json.is_boolean() ? int{json.get<bool>()} : read_int(json);
}

inline bool read_flag(const Json& json) {
  const int value = read_bit(json);
  if (value != 0 && value != 1) throw Error("expected true or false");
  return value == 1;
}

// The parts of format 3, from design_record.cpp.
bool has_design_fields(const Json& circuit);
Design read_design(const Json& circuit, bool named);
CheckRecord read_check(const Fields& fields, Claim claim);

}  // namespace boolmatch::verifier
