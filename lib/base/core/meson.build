module_sources = files(
  'bitset.cpp',
  'error.cpp',
  'function.cpp',
  'text.cpp',
  'threads.cpp',
  'transform.cpp',
  'truth_table.cpp',
  'version.cpp',
)
