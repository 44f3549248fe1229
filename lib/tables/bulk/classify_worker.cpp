#include "tables/bulk/classify_worker.hpp"

#include "records/record.hpp"
#include "tables/bulk/hex_lines.hpp"

namespace boolmatch::bulk {
namespace {

Function function_of(std::span<const TruthTable> tables) {
  return tables.size() == 1 ? Function(tables.front()) : Function({tables.begin(), tables.end()});
}

/// Without words if a limit was reached.
TableArray form_at(const FormBatch& batch, std::size_t at) {
  const FormKey form = batch.form(batch.entries[at]);
  return {form.inputs, form.words};
}

}  // namespace

void ClassifyWorker::write_line(std::size_t at, const std::string& label, ClassifyJob& job) const {
  job.gaps.push_back(job.text.size());
  if (const TableArray form = form_at(job.batch, at); form.words.empty()) {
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
                     message_of(OptionName{"smallest"}, " takes one output of up to 6 inputs"));
  }
  finder_.add(tables, job.batch, listing_.on_text ? &transform_ : nullptr);
  report(job.batch.entries.size() - 1, given, shrunk ? &*shrunk : nullptr, label, job);
}

void ClassifyWorker::report(std::size_t at, std::span<const TruthTable> given,
                            const Function* shrunk, const std::string& label,
                            ClassifyJob& job) const {
  if (!label.empty() && options_.form != FormKind::any) {
    job.labels.emplace_back(at, (job.label_text += label).size());
  }
  if (!listing_.on_text) return;
  if (listing_.style == Style::text) return write_line(at, label, job);
  const Function whole = function_of(given);
  records::Record record(job.text, "member");
  job.gaps.push_back(record.member(options_, whole, shrunk != nullptr ? *shrunk : whole,
                                   form_at(job.batch, at), transform_));
  record.label(label).end();
}

void ClassifyWorker::add_entry(ClassifyJob& job) {
  const TruthTable& table = entry_.tables.front();
  const bool alone = options_.shrink || !finder_.takes_runs(table.inputs());
  if (alone || table.inputs() != run_.inputs) finish_run(job);
  if (alone) return add({&table, 1}, entry_.label, entry_.line, job);
  run_.inputs = table.inputs();
  if (!entry_.label.empty()) {
    run_.labels.resize(run_.words.size() / table.words().size());
    run_.labels.push_back(entry_.label);
  }
  run_.words.insert(run_.words.end(), table.words().begin(), table.words().end());
}

void ClassifyWorker::finish_run(ClassifyJob& job) {
  if (run_.words.empty()) return;
  const std::size_t first = job.batch.entries.size();
  const auto ways =
      finder_.add_run(run_.inputs, run_.words, job.batch, listing_.on_text != nullptr);
  const TableArray tables{run_.inputs, run_.words};
  run_.labels.resize(std::max(run_.labels.size(), ways.size()));
  TruthTable given;
  for (std::size_t t = 0; t < run_.labels.size(); ++t) {
    if (!ways.empty()) transform_ = transform_of(ways[t], run_.inputs);
    if (!ways.empty() && listing_.style == Style::json) given = tables[t];
    report(first + t, {&given, 1}, nullptr, run_.labels[t], job);
  }
  run_.words.clear();
  run_.labels.clear();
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
    if (listing_.on_text && listing_.style == Style::text) {
      write_line(job.batch.entries.size() - 1, label, job);
    }
    if (listing_.on_text && listing_.style == Style::json) {
      job.gaps.push_back(job.text.size());
      records::Record(job.text, "member", records::Format::second)
          .verdict(records::name_of(Verdict::undecided), "reading")
          .label(label)
          .end();
    }
  }
  if (!job.functions.empty()) return;
  const std::optional<unsigned> inputs =
      options_.shrink ? std::nullopt : read_hex_lines(job.block, run_.words);
  if (inputs && finder_.takes_runs(*inputs)) {
    run_.inputs = *inputs;
    return finish_run(job);
  }
  run_.words.clear();
  try {
    for (formats::BlockParser parser(job.block); parser.next(entry_);) {
      if (entry_.care[0]) refuse_dont_cares(job.block.file, entry_.line);
      add_entry(job);
    }
  } catch (const InputError&) {
    // The lines before a bad one are still reported.
    finish_run(job);
    throw;
  }
  finish_run(job);
}

}  // namespace boolmatch::bulk
