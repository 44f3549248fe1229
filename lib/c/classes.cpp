// The C calls on a context's classifier.
#include <algorithm>
#include <sstream>

#include "handles.hpp"

using namespace boolmatch;
using c::require;

namespace {

boolmatch_status store(const Member& member, size_t* class_index, boolmatch_transform* transform) {
  *class_index = member.class_index;
  c::store(member.transform, transform);
  return BOOLMATCH_OK;
}

using BatchCall = void (Classifier::*)(const TableArray&, const BatchResults&);

boolmatch_status run_batch(BatchCall call, boolmatch_context* context, unsigned inputs,
                           const uint64_t* tables, size_t count, int32_t* classes, uint64_t* forms,
                           uint8_t* wires) {
  return c::fenced(context, [&] {
    require(inputs <= max_inputs && (tables != nullptr || count == 0), "a batch call",
            "tables of at most 24 inputs");
    const size_t words = count * word_count(inputs);
    std::vector<int32_t> unwanted(classes == nullptr ? count : 0);
    const std::span numbers(classes == nullptr ? unwanted.data() : classes, count);
    (context->classifier.*call)({inputs, {tables, words}},
                                {numbers,
                                 {forms, forms == nullptr ? 0 : words},
                                 {wires, wires == nullptr ? 0 : count * (inputs + 1)}});
    if (std::ranges::count(numbers, -1) != 0) c::throw_undecided();
    return BOOLMATCH_OK;
  });
}

}  // namespace

boolmatch_status boolmatch_classify(boolmatch_context* context, unsigned inputs,
                                    const uint64_t* table, size_t* class_index,
                                    boolmatch_transform* transform) {
  return c::fenced(context, [&] {
    require(class_index != nullptr, "boolmatch_classify", "room for the class");
    const auto member = context->classifier.add(c::table_of("boolmatch_classify", inputs, table));
    if (!member) c::throw_undecided();
    return store(*member, class_index, transform);
  });
}

boolmatch_status boolmatch_class_find(boolmatch_context* context, unsigned inputs,
                                      const uint64_t* table, size_t* class_index,
                                      boolmatch_transform* transform) {
  return c::fenced(context, [&] {
    require(class_index != nullptr, "boolmatch_class_find", "room for the class");
    const auto member =
        context->classifier.find(c::table_of("boolmatch_class_find", inputs, table));
    return member ? store(*member, class_index, transform) : BOOLMATCH_DIFFERENT;
  });
}

size_t boolmatch_class_count(const boolmatch_context* context) {
  return context == nullptr ? 0 : context->classifier.classes();
}

boolmatch_status boolmatch_class_form(boolmatch_context* context, size_t class_index,
                                      unsigned* inputs, const uint64_t** form) {
  return c::fenced(context, [&] {
    require(context->classifier.has_class(class_index), "boolmatch_class_form",
            "the number of a class");
    require(inputs != nullptr && form != nullptr, "boolmatch_class_form", "room for its results");
    const TableArray words = context->classifier.form_words(class_index);
    *inputs = words.inputs;
    *form = words.words.data();
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_classify_batch(boolmatch_context* context, unsigned inputs,
                                          const uint64_t* tables, size_t count, int32_t* classes,
                                          uint64_t* forms, uint8_t* wires) {
  return run_batch(&Classifier::add_all, context, inputs, tables, count, classes, forms, wires);
}

boolmatch_status boolmatch_canonical_forms(boolmatch_context* context, unsigned inputs,
                                           const uint64_t* tables, size_t count, int32_t* classes,
                                           uint64_t* forms, uint8_t* wires) {
  return run_batch(&Classifier::forms_of, context, inputs, tables, count, classes, forms, wires);
}

boolmatch_status boolmatch_classes_save(boolmatch_context* context, const char** records) {
  return c::fenced(context, [&] {
    require(records != nullptr, "boolmatch_classes_save", "room for the text");
    std::ostringstream text;
    context->classifier.save(text);
    *records = (context->text = text.str()).c_str();
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_classes_load(boolmatch_context* context, const char* path) {
  return c::fenced(context, [&] {
    require(path != nullptr, "boolmatch_classes_load", "a path");
    context->classifier.load(path);
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_classes_merge(boolmatch_context* context, const boolmatch_context* other,
                                         int32_t* numbers) {
  return c::fenced(context, [&] {
    require(other != nullptr, "boolmatch_classes_merge", "another context");
    const std::vector<int32_t> merged = context->classifier.merge(other->classifier);
    if (numbers != nullptr) std::ranges::copy(merged, numbers);
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_function_classify(boolmatch_context* context,
                                             const boolmatch_function* f,
                                             boolmatch_result** result) {
  return c::fenced(context, [&] {
    require(f != nullptr && result != nullptr && !f->operand.design().care,
            "boolmatch_function_classify", "a complete function, and room for the result");
    const Function& function = f->operand.design().function;
    const std::optional<Member> member = context->classifier.add(function);
    auto made = std::make_unique<boolmatch_result>();
    if (member) made->entries.push_back({{Wiring(member->transform)}, member->class_index});
    made->conclude(member.has_value());
    made->report = [line = record(context->classifier, function, member) + '\n'](Style) {
      return line;
    };
    *result = made.release();
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_classify_file(boolmatch_context* context, const char* path,
                                         const boolmatch_options* options,
                                         void (*take)(void* user, int32_t class_index),
                                         void* user) {
  return c::fenced(context, [&] {
    require(path != nullptr, "boolmatch_classify_file", "a path");
    const boolmatch_options settings = c::settings_of(context, options);
    std::vector<std::string> warnings;
    const Listing listing{
        .on_warning = [&](const std::string& warning) { warnings.push_back(warning); },
        .on_classes =
            [&](std::span<const int32_t> classes) {
              for (size_t at = 0; take != nullptr && at < classes.size(); ++at)
                take(user, classes[at]);
            },
        .each_output = settings.each_output};
    const Tally tally = classify_files(context->classifier, {{path}}, settings.input, listing);
    c::set_warnings(context, warnings);
    return tally.undecided == 0 ? BOOLMATCH_OK : BOOLMATCH_UNDECIDED;
  });
}
