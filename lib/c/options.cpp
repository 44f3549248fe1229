// Settings by name, so that a new one changes no layout.
#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <charconv>

#include "handles.hpp"

using namespace boolmatch;

namespace {

class Setting {
 public:
  Setting(std::string_view name, std::string_view value) : name_(name), value_(value) {}

  void apply(boolmatch_options& options) const {
    InputOptions& input = options.input;
    MatchOptions& match = options.compare.match;
    if (name_ == "inputs") {
      input.spelling.inputs = number(max_inputs);
    } else if (name_ == "radix") {
      input.spelling.radix = choice<Radix>({"hex", "binary", "decimal"});
    } else if (name_ == "lsb_first") {
      input.spelling.lsb_first = input.design.lsb_first = flag();
    } else if (name_ == "dont_cares") {
      input.design.dont_cares = choice<DontCares>({"reject", "zero", "one", "free"});
    } else if (name_ == "output" || name_ == "top") {
      (name_ == "top" ? input.design.top : input.design.output) = value_;
    } else if (name_ == "engine") {
      options.compare.engine = choice<Engine>({"automatic", "tables", "circuits"});
    } else if (name_ == "pipeline") {
      match.pipeline = choice<Pipeline>({"full", "fast", "paper", "baseline"});
    } else if (name_ == "max_iter") {
      match.max_iter = number(1000);
    } else if (name_ == "reset_cycles") {
      options.check.reset_cycles = number(most_reset_cycles);
    } else if (name_ == "threads") {
      match.limits.threads = number(1024);
    } else if (name_ == "seed") {
      options.compare.seed = number(UINT32_MAX);
    } else if (auto* list =
                   among<std::vector<std::string>>({{"column", &input.columns},
                                                    {"library", &input.design.libraries},
                                                    {"define", &input.design.defines},
                                                    {"black_box", &input.design.black_boxes},
                                                    {"lock", &options.compare.locks},
                                                    {"hold", &options.check.holds},
                                                    {"reset", &options.check.resets},
                                                    {"without", &options.compare.without},
                                                    {"exclude", &options.selection.exclude}})) {
      list->emplace_back(value_);
    } else if (bool* setting =
                   among<bool>({{"each_output", &options.each_output},
                                {"partial", &options.compare.partial},
                                {"tie", &options.compare.tie},
                                {"ignore_initial_values", &options.compare.ignore_initial_values},
                                {"fewest_inverters", &match.fewest_inverters},
                                {"all_cells", &options.selection.all_cells}})) {
      *setting = flag();
    } else {
      throw std::invalid_argument(fmt::format("there is no option \"{}\"", name_));
    }
  }

 private:
  template <class Field>
  Field* among(std::initializer_list<std::pair<std::string_view, Field*>> fields) const {
    const auto* found =
        std::ranges::find(fields, name_, &std::pair<std::string_view, Field*>::first);
    return found == fields.end() ? nullptr : found->second;
  }

  template <class Choice>
  Choice choice(std::initializer_list<std::string_view> names) const {
    const auto* found = std::ranges::find(names, value_);
    if (found == names.end())
      refuse(boost::join(std::vector<std::string>(names.begin(), names.end()), " or "));
    return static_cast<Choice>(found - names.begin());
  }

  bool flag() const { return choice<bool>({"0", "1"}); }

  unsigned number(unsigned most) const {
    unsigned value = 0;
    const char* end = value_.data() + value_.size();
    const auto [stop, error] = std::from_chars(value_.data(), end, value);
    if (error != std::errc() || stop != end || value > most) refuse(fmt::format("0 to {}", most));
    return value;
  }

  [[noreturn]] void refuse(const std::string& allowed) const {
    throw std::invalid_argument(
        fmt::format("option \"{}\" takes {}, not '{}'", name_, allowed, value_));
  }

  std::string_view name_;
  std::string_view value_;
};

}  // namespace

boolmatch_options c::settings_of(const boolmatch_context* context,
                                 const boolmatch_options* options) {
  boolmatch_options settings = options != nullptr ? *options : boolmatch_options();
  settings.compare.match.equivalence = context->equivalence();
  settings.compare.match.explain = true;
  settings.check.locks = settings.compare.locks;
  settings.check.ignore_initial_values = settings.compare.ignore_initial_values;
  Limits limits = context->limits();
  limits.threads = settings.compare.match.limits.threads;
  settings.check.limits = settings.compare.match.limits = settings.input.design.limits =
      settings.selection.limits = limits;
  return settings;
}

boolmatch_status boolmatch_options_new(boolmatch_options** options) {
  if (options == nullptr) return BOOLMATCH_BAD_ARGUMENT;
  return c::fenced([&] {
    *options = new boolmatch_options();
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_options_set(boolmatch_context* context, boolmatch_options* options,
                                       const char* name, const char* value) {
  return c::fenced(context, [&] {
    c::require(options != nullptr && name != nullptr && value != nullptr, "boolmatch_options_set",
               "options, a name and a value");
    Setting(name, value).apply(*options);
    return BOOLMATCH_OK;
  });
}

void boolmatch_options_free(boolmatch_options* options) { delete options; }
