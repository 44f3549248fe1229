module_sources = files(
  'census.cpp',
  'enumerate.cpp',
  'short_formula.cpp',
)
