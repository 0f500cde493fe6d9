cmake_minimum_required(VERSION 3.18...3.31)
project(facetcli LANGUAGES CXX)

option(FACETCLI_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_path(GMP_INCLUDE gmpxx.h)
find_library(GMP_LIBRARY gmp)
if(NOT GMP_INCLUDE OR NOT GMP_LIBRARY)
  message(FATAL_ERROR "GMP's headers are missing. Install them with one of:\n"
    "  sudo apt-get install libgmp-dev\n  sudo dnf install gmp-devel\n  brew install gmp")
endif()
find_package(Threads REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module
  ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

file(GLOB SOURCES CONFIGURE_DEPENDS */*.cpp)
# nanobind gives the stable ABI from Python 3.12 on, and ignores the word before that.
nanobind_add_module(_compiled STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${SOURCES})
# The bindings share heavy headers, and compile in far less time as one file.
file(GLOB BINDINGS python/*.cpp)
set_source_files_properties(${BINDINGS} PROPERTIES UNITY_GROUP bindings)
set_target_properties(_compiled PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_include_directories(_compiled PRIVATE .)
target_include_directories(_compiled SYSTEM PRIVATE ${GMP_INCLUDE})
target_link_libraries(_compiled PRIVATE ${GMP_LIBRARY} Threads::Threads)
# -Wno-psabi: vector types are passed only to inlined functions, so their ABI does not matter.
# -ffp-contract=off: the simplex takes the same steps on every processor.
target_compile_options(_compiled PRIVATE -Wall -Wextra -Wshadow -Wno-psabi -ffp-contract=off
  $<$<BOOL:${FACETCLI_WERROR}>:-Werror>)
install(TARGETS _compiled LIBRARY DESTINATION facetcli/kernel)
