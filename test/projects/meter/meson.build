project('meter', 'c', version: '1.4.2')

cc = meson.get_compiler('c')
values = {
  'PACKAGE_VERSION': meson.project_version(),
  'METER_LONG_SIZE': cc.get_define('__SIZEOF_LONG__'),
  'METER_WITH_PEAK': get_option('peak') ? 1 : 0,
}
config = configure_file(input: 'meter_config.h.in', output: 'meter_config.h', configuration: values)

library('meter', 'src/meter.c', include_directories: 'include', install: true)
install_headers('include/meter.h', config, subdir: 'meter-1')
