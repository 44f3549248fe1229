module_sources = files(
  'index.cpp',
)
