add_languages('c', native: false)
shared_matcher_dep = declare_dependency(
  include_directories: public_include,
  link_with: boolmatch_library.get_shared_lib(),
)

test(
  'c-api',
  executable('c-api-test', 'api_test.c', dependencies: shared_matcher_dep, override_options: 'c_std=c99'),
  args: [meson.project_version(), meson.current_build_dir() / 'scratch.genlib'],
  timeout: 300,
)
test(
  'c-handles',
  executable('c-handles-test', 'handles_test.c', dependencies: shared_matcher_dep, override_options: 'c_std=c99'),
  args: meson.current_build_dir() / 'scratch.txt',
)
