boolmatch_sources = files(
  'cell_choice.cpp',
  'cells.cpp',
  'classify.cpp',
  'classify_worker.cpp',
  'command.cpp',
  'coverage_plot.cpp',
  'cuts.cpp',
  'main.cpp',
  'match.cpp',
  'match_pairs.cpp',
  'operand.cpp',
  'options.cpp',
  'output.cpp',
  'records.cpp',
  'signatures.cpp',
  'symmetries.cpp',
  'theorems.cpp',
  'wiring.cpp',
)

# The fuzzer parses its options with these too.
option_parser_sources = files('command.cpp', 'output.cpp')
