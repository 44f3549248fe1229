# The pkg-config and CMake files of each library that is installed.
cxx_runtime = cpp.get_define('_LIBCPP_VERSION', prefix: '#include <version>') == '' ? 'stdc++' : 'c++'

foreach name, package : packages
  # A C compiler does not add the C++ runtime by itself.
  static_needs = package.get('static_needs', []) + [cxx_runtime, 'm', 'pthread']
  static_flags = []
  foreach need : static_needs
    static_flags += '-l' + need
  endforeach
  import('pkgconfig').generate(
    name: name,
    description: package['description'],
    libraries: ['-L${libdir}', '-l' + name],
    libraries_private: static_flags,
  )

  values = {
    'NAME': name,
    'TARGET': package['cmake_target'],
    'VERSION': meson.project_version(),
    'MAJOR': meson.project_version().split('.')[0],
    'SHARED': import('fs').name(package['library'].get_shared_lib().full_path()),
    'STATIC_NEEDS': ';'.join(static_needs),
    'LIBDIR': get_option('prefix') / get_option('libdir'),
    'INCLUDEDIR': get_option('prefix') / get_option('includedir'),
  }
  foreach file : ['config', 'config-version']
    configure_file(
      input: file + '.cmake.in',
      output: '@0@-@1@.cmake'.format(name, file),
      configuration: values,
      format: 'cmake@',
      install_dir: get_option('libdir') / 'cmake' / name,
    )
  endforeach
endforeach
