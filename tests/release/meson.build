# What was written against release 1.0 keeps working.
test(
  'release-cpp',
  executable('program-v1', 'program_v1.cpp', dependencies: [shared_matcher_dep, boost_dep],
             include_directories: verifier_include, link_with: verifier_lib.get_shared_lib(),
             override_options: test_options),
)

# The C test sees only 1.0's header, and loads the library of that release's soname.
test(
  'release-c-binary',
  executable('c-binary-v1', '../c/api_test.c', include_directories: 'v1',
             link_args: earlier_libraries[0].full_path(), link_depends: earlier_libraries[0],
             override_options: 'c_std=c99'),
  args: [meson.project_version(), meson.current_build_dir() / 'scratch.genlib'],
  env: {'LD_LIBRARY_PATH': meson.project_build_root() / 'lib/earlier'},
  timeout: 300,
)

test(
  'layouts',
  pytest_python,
  args: [files('layouts.py'), boolmatch_library.get_shared_lib(), verifier_lib.get_shared_lib(), cpp.cmd_array()],
  suite: 'debian',
)
