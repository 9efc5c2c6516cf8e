# Included after a project's project() call. Once the project has declared its libraries, this adds a program that uses
# each one. None is ever built: ffipkg only reads how CMake would compile and link it.
include_guard(GLOBAL)

if(CMAKE_VERSION VERSION_LESS 3.19)
  message(FATAL_ERROR "ffipkg needs CMake 3.19 or later, and this is ${CMAKE_VERSION}.")
endif()

function(ffipkg_use_libraries_of folder source)
  get_property(targets DIRECTORY "${folder}" PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type "${target}" TYPE)
    if(type MATCHES "^(STATIC|SHARED|INTERFACE)_LIBRARY$")
      add_executable("ffipkg-uses-${target}" EXCLUDE_FROM_ALL "${source}")
      # What the top folder gives to all of its own targets is not asked of a library's users.
      set_target_properties("ffipkg-uses-${target}" PROPERTIES LINK_LIBRARIES "${target}" INCLUDE_DIRECTORIES "")
    endif()
  endforeach()
  get_property(children DIRECTORY "${folder}" PROPERTY SUBDIRECTORIES)
  foreach(child IN LISTS children)
    ffipkg_use_libraries_of("${child}" "${source}")
  endforeach()
endfunction()

function(ffipkg_use_libraries)
  if(CMAKE_CXX_COMPILER_LOADED)
    set(source "${CMAKE_BINARY_DIR}/ffipkg-uses.cpp")
  elseif(CMAKE_C_COMPILER_LOADED)
    set(source "${CMAKE_BINARY_DIR}/ffipkg-uses.c")
  else()
    return()
  endif()
  file(TOUCH "${source}")
  ffipkg_use_libraries_of("${CMAKE_SOURCE_DIR}" "${source}")
  # With no library, this one shows which definitions come from the top folder alone.
  add_executable(ffipkg-uses- EXCLUDE_FROM_ALL "${source}")
endfunction()

cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL ffipkg_use_libraries)
