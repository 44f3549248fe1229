boolmatch_sources = files(
  'cells.cpp',
  'check.cpp',
  'classify.cpp',
  'command.cpp',
  'cuts.cpp',
  'find.cpp',
  'main.cpp',
  'match.cpp',
  'options.cpp',
  'output.cpp',
  'output_file.cpp',
  'show.cpp',
  'signals.cpp',
  'signatures.cpp',
  'symmetries.cpp',
  'theorems.cpp',
)

# The fuzzer parses its options with these too.
option_parser_sources = files('command.cpp', 'output.cpp')
