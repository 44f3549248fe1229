module_sources = files(
  'cells.cpp',
  'context.cpp',
  'conventions.cpp',
  'forms.cpp',
)
