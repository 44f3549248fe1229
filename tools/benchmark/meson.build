experiment_sources = files(
  'experiments.cpp',
  'paper_sensitivity.cpp',
  'paper_tables.cpp',
)

executable('boolmatch-calls', 'library_calls.cpp', dependencies: boolmatch_dep, build_by_default: false)
executable('boolmatch-serving', 'serving.cpp', dependencies: boolmatch_private_dep, build_by_default: false)
