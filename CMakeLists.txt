cmake_minimum_required(VERSION 3.22)
project(lcdrig VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Hardware-in-the-loop test rig controller for LCD driver chips")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(CMAKE_CXX_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()

# GCC 12 would load two fresh 64-bit stores as one vector, which stalls the processor at every pin change.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-tree-slp-vectorize>)

option(LCDRIG_TESTS "Build the tests" OFF)
option(LCDRIG_FUZZ "Build the libFuzzer targets, and everything with sanitizers; needs clang" OFF)
option(LCDRIG_UNITY "Compile each folder as one translation unit: faster from scratch, slower after an edit" ON)
option(LCDRIG_WERROR "Treat compiler warnings as errors" OFF)
set(LCDRIG_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/Embed.cmake)
include(cmake/Layers.cmake)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)

if(LCDRIG_SANITIZE)
  # Under a sanitizer, GCC 12 warns falsely inside <regex>.
  add_compile_options(-O1 -g1 -fsanitize=${LCDRIG_SANITIZE} -fno-sanitize-recover=all
                      $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${LCDRIG_SANITIZE})
endif()
if(LCDRIG_FUZZ)
  add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(common)
add_subdirectory(model)
add_subdirectory(adapters)
add_subdirectory(reports)
add_subdirectory(rig)
add_subdirectory(packaging)
add_subdirectory(tests/benchmarks EXCLUDE_FROM_ALL)

if(LCDRIG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(LCDRIG_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
