#include "boolmatch/error.hpp"

#include "base/core/text.hpp"

namespace boolmatch {
namespace {

std::string located(const std::string& file, std::size_t line, const std::string& cause) {
  if (file.empty()) return line == 0 ? cause : concat("line ", line, ": ", cause);
  return line == 0 ? concat(file, ": ", cause) : concat(file, ':', line, ": ", cause);
}

}  // namespace

std::string spell_as_setting(std::string_view name) { return concat("option \"", name, '"'); }

Message& Message::operator+=(const Message& more) {
  for (const auto& [place, name] : more.options_) options_.emplace_back(text_.size() + place, name);
  text_ += more.text_;
  return *this;
}

std::string Message::text(OptionSpelling spelling) const {
  std::string whole = text_;
  for (auto option = options_.rbegin(); option != options_.rend(); ++option) {
    whole.insert(option->first, spelling(option->second));
  }
  return whole;
}

InputError::InputError(const std::string& file, std::size_t line, const Message& cause)
    : std::runtime_error(located(file, line, cause.text())),
      file_(file),
      line_(line),
      cause_(cause) {}

std::string InputError::text(OptionSpelling spelling) const {
  return located(file_, line_, cause_.text(spelling));
}

}  // namespace boolmatch
