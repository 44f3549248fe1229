gtest_dep = dependency('gtest', main: true, required: false, disabler: true, include_type: 'system')
# Tests spend their time in the libraries, so their own code is compiled for build speed.
test_options = ['optimization=0']

subdir('verifier')
subdir('design')
subdir('cells')
