module_sources = files(
  'cells.cpp',
  'classes.cpp',
  'context.cpp',
  'forms.cpp',
  'functions.cpp',
  'options.cpp',
  'results.cpp',
)
