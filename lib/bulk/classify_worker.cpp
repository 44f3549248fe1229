#include "bulk/classify_worker.hpp"

#include "records/record.hpp"

namespace boolmatch::bulk {
namespace {

Function function_of(std::span<const TruthTable> tables) {
  return tables.size() == 1 ? Function(tables.front()) : Function({tables.begin(), tables.end()});
}

/// Without words if a limit was reached.
TableArray last_form(const FormBatch& batch) {
  const FormKey form = batch.form(batch.entries.back());
  return {form.inputs, form.words};
}

}  // namespace

void ClassifyWorker::write_line(const std::string& label, ClassifyJob& job) const {
  job.gaps.push_back(job.text.size());
  if (const TableArray form = last_form(job.batch); form.words.empty()) {
    job.text += listing_.mark_new ? "undecided\t\t\t" : "undecided\t\t";
  } else {
    job.text += '\t';
    records::append_tables(job.text, form);
    append(job.text, '\t', transform_);
  }
  records::append_label_field(job.text, label);
  job.text += '\n';
}

void ClassifyWorker::add(std::span<const TruthTable> given, const std::string& label,
                         std::size_t line, ClassifyJob& job) {
  std::optional<Function> shrunk;
  if (options_.shrink) shrunk = function_of(given).shrunk();
  const std::span<const TruthTable> tables = shrunk ? shrunk->tables() : given;
  if (!finder_.takes(tables.front().inputs(), tables.size())) {
    throw InputError(job.block.file, line,
                     "option \"smallest\" takes one output of up to 6 inputs");
  }
  finder_.add(tables, job.batch, listing_.on_text ? &transform_ : nullptr);
  if (!label.empty() && options_.form != FormKind::any) {
    job.labels.emplace_back(job.batch.entries.size() - 1, (job.label_text += label).size());
  }
  if (!listing_.on_text) return;
  if (listing_.style == Style::text) return write_line(label, job);
  const Function whole = function_of(given);
  records::Record record(job.text, "member");
  job.gaps.push_back(
      record.member(options_, whole, shrunk ? *shrunk : whole, last_form(job.batch), transform_));
  record.label(label).end();
}

void ClassifyWorker::work(ClassifyJob& job) {
  job.batch.clear();
  job.text.clear();
  job.gaps.clear();
  job.labels.clear();
  job.label_text.clear();
  for (const auto& [function, label] : job.functions) {
    if (function) {
      add(function->tables(), label, 0, job);
      continue;
    }
    job.batch.add_undecided();
    if (listing_.on_text && listing_.style == Style::text) write_line(label, job);
    if (listing_.on_text && listing_.style == Style::json) {
      job.gaps.push_back(job.text.size());
      records::Record(job.text, "member", records::Format::second)
          .verdict(records::name_of(Verdict::undecided), "reading")
          .label(label)
          .end();
    }
  }
  if (!job.functions.empty()) return;
  for (formats::BlockParser parser(job.block); parser.next(entry_);) {
    if (entry_.care[0]) refuse_dont_cares(job.block.file, entry_.line);
    add({entry_.tables.data(), 1}, entry_.label, entry_.line, job);
  }
}

}  // namespace boolmatch::bulk
