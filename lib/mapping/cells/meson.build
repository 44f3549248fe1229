module_sources = files(
  'index.cpp',
  'rank.cpp',
  'selection.cpp',
  'ties.cpp',
)
