cmake_minimum_required(VERSION 3.18...4.0)
project(gbtruss LANGUAGES CXX)

option(GBTRUSS_WERROR "Treat compiler warnings as errors" OFF)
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

# No instruction-set flag belongs here: simd/ marks single functions and chooses at run time.
file(GLOB core_sources CONFIGURE_DEPENDS runtime/*.cpp simd/*.cpp graph/*.cpp truss/*.cpp)
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC .)
target_link_libraries(core PUBLIC Threads::Threads ${CMAKE_DL_LIBS})
if(MSVC)
  target_compile_options(core PUBLIC /W3 $<$<BOOL:${GBTRUSS_WERROR}>:/WX>)
else()
  target_compile_options(core PUBLIC -Wall -Wextra $<$<BOOL:${GBTRUSS_WERROR}>:-Werror>)
endif()

file(GLOB sources CONFIGURE_DEPENDS
     bindings/*.cpp blocks/*.cpp components/*.cpp generate/*.cpp published/*.cpp scanner/*.cpp)
nanobind_add_module(_native NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(_native PRIVATE core)
install(TARGETS _native LIBRARY DESTINATION gbtruss)
