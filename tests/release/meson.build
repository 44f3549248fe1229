# What was written against release 1.0 keeps working.
test(
  'release-cpp',
  executable('program-v1', 'program_v1.cpp', dependencies: [shared_matcher_dep, boost_dep],
             include_directories: verifier_include, link_with: verifier_lib.get_shared_lib(),
             override_options: test_options),
)
