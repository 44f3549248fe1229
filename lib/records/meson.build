module_sources = files(
  'circuit_field.cpp',
  'conventions.cpp',
  'record.cpp',
)
