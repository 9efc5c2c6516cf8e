cmake_minimum_required(VERSION 3.13)
project(meter VERSION 1.4.2 LANGUAGES C)

set(METER_WITH_PEAK 0 CACHE STRING "1 to record the highest reading")
include(CheckTypeSize)
check_type_size(long METER_LONG_SIZE BUILTIN_TYPES_ONLY)
set(PACKAGE_VERSION ${PROJECT_VERSION})
# Into the source folder, as careless projects do.
configure_file(meter_config.h.in ${PROJECT_SOURCE_DIR}/include/meter_config.h @ONLY)

add_library(meter src/meter.c)
target_include_directories(meter PUBLIC include)
if(UNIX)
  target_link_libraries(meter PRIVATE m)
endif()
install(TARGETS meter)
install(DIRECTORY include/ DESTINATION include)
