module_sources = files(
  'block_parser.cpp',
  'list_line.cpp',
  'list_reader.cpp',
  'source.cpp',
  'table_text.cpp',
  'text_source.cpp',
)
