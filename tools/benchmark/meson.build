experiment_sources = files(
  'experiments.cpp',
  'library_calls.cpp',
  'paper_sensitivity.cpp',
  'paper_tables.cpp',
)
