module_sources = files(
  'automorphisms.cpp',
  'canonizer.cpp',
  'class_table.cpp',
  'origins.cpp',
  'presort.cpp',
  'refiner.cpp',
  'search.cpp',
  'smallest.cpp',
  'symmetries.cpp',
)
