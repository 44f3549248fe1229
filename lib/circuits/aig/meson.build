module_sources = files(
  'circuit.cpp',
  'from_tables.cpp',
  'simulate.cpp',
  'simulator.cpp',
  'wiring.cpp',
)
