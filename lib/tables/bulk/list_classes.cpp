// One line for each class that a classifier holds.
#include <ostream>

#include "base/core/contract.hpp"
#include "boolmatch/listing.hpp"
#include "records/record.hpp"

namespace boolmatch {

void list_classes(const Classifier& classifier, const Listing& listing, std::size_t first_new) {
  const ClassifierOptions& options = classifier.options();
  require(options.form != FormKind::any && listing.on_text, "a list of classes",
          "a kind of form that can be stored, and somewhere to go");
  std::string text;
  for (std::size_t index = 0; index < classifier.classes(); ++index) {
    if (!classifier.has_class(index)) continue;
    const TableArray form = classifier.form_words(index);
    const bool is_new = index >= first_new;
    if (listing.style == Style::json) {
      records::Record record(text, "class");
      record.shape(form.inputs, options.equivalence).raw("class", index);
      if (listing.mark_new) record.raw("new", is_new ? "true" : "false");
      record.function("f", form).raw("count", classifier.members(index)).form(options.form);
      record.label(classifier.label(index)).end();
    } else {
      append(text, index, !listing.mark_new ? "\t" : is_new ? "\tnew\t" : "\tknown\t");
      records::append_tables(text, form);
      append(text, '\t', counted(form.inputs, "input"), '\t',
             counted(classifier.members(index), "member"));
      records::append_label_field(text, classifier.label(index));
      text += '\n';
    }
    if (text.size() < 1 << 16) continue;
    listing.on_text(text);
    text.clear();
  }
  listing.on_text(text);
}

void Classifier::save(std::ostream& stream) const {
  list_classes(*this, {.style = Style::json, .on_text = [&](auto text) { stream << text; }});
}

}  // namespace boolmatch
