module_sources = files(
  'by_induction.cpp',
  'by_matching.cpp',
  'by_names.cpp',
  'by_repair.cpp',
  'checker.cpp',
  'explain.cpp',
  'product.cpp',
  'summary.cpp',
  'suspects.cpp',
  'trace.cpp',
  'trial.cpp',
)
