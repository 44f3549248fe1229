module_sources = files(
  'batches.cpp',
  'classifier.cpp',
  'classify_files.cpp',
  'classify_worker.cpp',
  'form_finder.cpp',
  'hex_lines.cpp',
  'list_classes.cpp',
  'load_classes.cpp',
  'match_pairs.cpp',
  'part_reader.cpp',
)
