module_sources = files(
  'blocks.cpp',
  'sensitivity.cpp',
  'symmetric_inputs.cpp',
)
