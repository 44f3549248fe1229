# Nothing here is built by a plain `meson compile`.
generators_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: boolmatch_dep,
  link_with: static_library(
    'boolmatch-generators',
    'building_blocks.cpp',
    'families.cpp',
    'multi_output_families.cpp',
    'variations.cpp',
    dependencies: boolmatch_dep,
    build_by_default: false,
  ),
)
