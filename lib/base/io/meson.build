module_sources = files(
  'source.cpp',
  'text_source.cpp',
  'unpack.cpp',
)
