module_sources = files(
  'circuit_field.cpp',
  'record.cpp',
)
