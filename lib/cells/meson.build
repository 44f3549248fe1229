module_sources = files(
  'cell_builder.cpp',
  'genlib.cpp',
  'index.cpp',
  'liberty.cpp',
  'liberty_syntax.cpp',
  'library.cpp',
)
