cmake_minimum_required(VERSION 3.13)
project(shapes VERSION 2.0.1 LANGUAGES CXX)

# It is linked with the library, and not installed.
add_library(sum STATIC src/sum.cpp)

add_library(shapes src/shapes.cpp)
set_target_properties(shapes PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_compile_features(shapes PUBLIC cxx_std_17)
target_include_directories(shapes PUBLIC include ${PROJECT_BINARY_DIR}/include)
# It changes a class's layout, and no header says that it is defined.
target_compile_definitions(shapes PUBLIC SHAPES_TAGGED)
target_link_libraries(shapes PRIVATE sum)

include(GenerateExportHeader)
generate_export_header(shapes EXPORT_FILE_NAME include/shapes/export.h)
if(NOT BUILD_SHARED_LIBS)
  target_compile_definitions(shapes PUBLIC SHAPES_STATIC_DEFINE)
endif()

install(TARGETS shapes)
install(DIRECTORY include/ ${PROJECT_BINARY_DIR}/include/ DESTINATION include)
