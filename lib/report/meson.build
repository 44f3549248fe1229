module_sources = files(
  'short_formula.cpp',
  'wrapper.cpp',
)
