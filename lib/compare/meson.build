module_sources = files(
  'check.cpp',
  'compare.cpp',
  'locks.cpp',
  'namesakes.cpp',
  'pin_groups.cpp',
  'pin_names.cpp',
  'table_reason.cpp',
)
