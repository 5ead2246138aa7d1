cmake_minimum_required(VERSION 3.18...4.0)
project(gbtruss LANGUAGES CXX)

option(GBTRUSS_WERROR "Treat compiler warnings as errors" OFF)
option(GBTRUSS_REUSE "Keep the module in build/, and install it again if nothing changed" OFF)
set(GBTRUSS_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

find_package(Threads REQUIRED)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

if(GBTRUSS_SANITIZE)
  add_compile_options(-fsanitize=${GBTRUSS_SANITIZE} -fno-sanitize-recover=all -g)
  add_compile_definitions(GBTRUSS_SANITIZE)
  add_link_options(-fsanitize=${GBTRUSS_SANITIZE})
endif()

if(GBTRUSS_REUSE)
  include(reuse.cmake)
  if(reused)
    return()
  endif()
endif()

# No instruction-set flag belongs here: simd/ marks single functions and chooses at run time.
file(GLOB kernels CONFIGURE_DEPENDS */*.cpp)
file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cpp components/bindings.cpp scanner/bindings.cpp)
list(REMOVE_ITEM kernels ${bindings})
nanobind_add_module(_native NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${kernels})

# Most of a small file's time goes to the standard headers, so these folders are compiled together.
# Their files must not share a private name. The versions in simd/ do, and stay apart.
function(compile_together name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources ${patterns})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
endfunction()
compile_together(truss graph truss lean generate)
compile_together(results components published)
compile_together(text runtime scanner)
compile_together(blocks blocks projection)
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# The bindings only pass arrays along. They are linked last, so that the linker keeps the kernels'
# copy of any inline function. blocks/bindings.cpp is not among them, since it has loops to inline.
add_library(bindings OBJECT ${bindings})
target_link_libraries(bindings PRIVATE nanobind-static)
target_link_libraries(_native PRIVATE bindings Threads::Threads ${CMAKE_DL_LIBS})
foreach(target bindings nanobind-static)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O1>)
endforeach()

foreach(target _native bindings)
  target_include_directories(${target} PRIVATE .)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /bigobj $<$<BOOL:${GBTRUSS_WERROR}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${GBTRUSS_WERROR}>:-Werror>)
  endif()
endforeach()

install(TARGETS _native LIBRARY DESTINATION gbtruss)
if(GBTRUSS_REUSE)
  keep_for_reuse(_native)
endif()
