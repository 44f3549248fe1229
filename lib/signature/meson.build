module_sources = files(
  'sensitivity.cpp',
  'symmetric_inputs.cpp',
)
