cmake_minimum_required(VERSION 3.22)
project(lcdrig VERSION 0.1.0 LANGUAGES C CXX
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

option(LCDRIG_TESTS "Build the tests" OFF)
option(LCDRIG_UNITY "Compile each folder as one translation unit: faster from scratch, slower after an edit" ON)
option(LCDRIG_WERROR "Treat compiler warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/Layers.cmake)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)

add_subdirectory(common)
add_subdirectory(adapters)
add_subdirectory(reports)
add_subdirectory(rig)

if(LCDRIG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
