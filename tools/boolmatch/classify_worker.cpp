#include "classify_worker.hpp"

#include "records.hpp"

namespace boolmatch::cli {

using Report = ClassifySettings::Report;

std::string ClassifySettings::form_name() const {
  return smallest ? "smallest" : concat('v', canonical_form_version);
}

void append_tables(std::string& text, const FormKey& function) {
  const std::size_t words = word_count(function.inputs);
  for (std::size_t at = 0; at < function.words.size(); at += words) {
    text += at == 0 ? "0x" : ",0x";
    append_hex(text, function.words.subspan(at, words), function.inputs);
  }
}

/// The same forms as `add` finds, without the transform that nobody will see.
void ClassifyWorker::count_table(const TruthTable& table, ClassifyJob& job) {
  const std::size_t begin = job.words.size();
  job.words.resize(begin + table.words().size());
  const std::span<Word> form = std::span(job.words).subspan(begin);
  try {
    canonizer_.relabel(table, form, Deadline(settings_.limits));
    job.members.push_back(
        {FormKey{table.inputs(), form}.hash(), table.inputs(), job.words.size(), 0});
  } catch (const LimitReached&) {
    job.words.resize(begin);
    ++job.undecided;
  }
}

void ClassifyWorker::add(const Function& given, const std::string& label, std::size_t line,
                         ClassifyJob& job) {
  const std::optional<Function> shrunk =
      settings_.shrink ? std::optional(given.shrunk()) : std::nullopt;
  const Function& function = shrunk ? *shrunk : given;
  if (settings_.smallest && (function.inputs() > word_inputs || function.outputs() > 1)) {
    throw InputError(job.block.file, line, "--smallest takes one output of up to 6 inputs");
  }
  std::optional<CanonicalForm> canonical;
  try {
    const Deadline deadline(settings_.limits);
    deadline.check();
    canonical = settings_.smallest ? smallest_form(function[0], settings_.equivalence)
                                   : canonizer_.form(function, deadline);
  } catch (const LimitReached&) {
    ++job.undecided;
  }
  const std::size_t begin = job.words.size();
  if (canonical) append_words(job.words, canonical->form);
  const FormKey form{function.inputs(), std::span(job.words).subspan(begin)};

  if (settings_.report == Report::summary && canonical) job.text += label;
  std::size_t gap = job.text.size();
  if (settings_.report == Report::members && settings_.json) {
    Record record(job.text, "member");
    record.shape(function.inputs(), settings_.equivalence);
    if (canonical) {
      record.raw("class", "");
      gap = job.text.size();
      record.function("f", form).function("g", function).transform(canonical->transform);
      record.raw("form", '"', form_name_, '"');
    } else {
      record.function("g", function).string("verdict", name_of(Verdict::undecided));
    }
    if (function.inputs() != given.inputs()) {
      record.function("original", given).raw("support", '[', join(given.support(), ","), ']');
    }
    record.label(label).end();
  } else if (settings_.report == Report::members) {
    if (canonical) {
      job.text += '\t';
      append_tables(job.text, form);
      append(job.text, '\t', canonical->transform);
    } else {
      job.text += "undecided\t\t";
    }
    if (!label.empty()) append(job.text, '\t', label);
    job.text += '\n';
  }
  if (canonical) job.members.push_back({form.hash(), form.inputs, job.words.size(), gap});
}

void ClassifyWorker::work(ClassifyJob& job) {
  job.members.clear();
  job.words.clear();
  job.text.clear();
  job.undecided = 0;
  if (job.design) return add(job.design->function, job.block.file, 0, job);
  const bool only_count =
      settings_.report == Report::count && !settings_.shrink && !settings_.smallest;
  for (BlockParser parser(job.block); parser.next(entry_);) {
    if (only_count) {
      count_table(entry_.tables[0], job);
    } else {
      add(entry_.tables[0], entry_.label, entry_.line, job);
    }
  }
}

}  // namespace boolmatch::cli
