# Lets a second `pip install` of a checkout skip the compiler. A lasting build directory would not:
# pip isolates each build in a new place, and scikit-build-core then clears the objects. So the
# finished module is kept instead, under a digest of all that went into it.

# Contents rather than paths or dates, which change from one isolated build to the next.
function(digest_inputs result)
  file(GLOB_RECURSE files *.cpp *.hpp *.cmake CMakeLists.txt "${NB_DIR}/cmake/*"
       "${NB_DIR}/include/*" "${NB_DIR}/src/*")
  list(FILTER files EXCLUDE REGEX "/__pycache__/")
  set(digests "")
  foreach(path IN LISTS files CMAKE_CXX_COMPILER CMAKE_TOOLCHAIN_FILE)
    if(EXISTS "${path}")
      file(SHA256 "${path}" digest)
      get_filename_component(name "${path}" NAME)
      list(APPEND digests "${name}=${digest}")
    endif()
  endforeach()
  list(SORT digests)

  get_cmake_property(names VARIABLES)
  list(FILTER names INCLUDE REGEX
       "^(GBTRUSS_|Python_(VERSION|INCLUDE_DIRS)$|NB_SUFFIX$|CMAKE_(VERSION|SYSTEM$|SYSTEM_PROCESSOR|SYSROOT|BUILD_TYPE|OSX_|INTERPROCEDURAL_|MODULE_LINKER_FLAGS|CXX_(FLAGS|IMPLICIT_|COMPILER_(ID$|VERSION|ARG1|TARGET))))")
  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    list(APPEND digests "${name}=${${name}}")
  endforeach()

  # What -march=native means depends on the machine, and a checkout may be shared by several.
  cmake_host_system_information(RESULT machine QUERY HOSTNAME PROCESSOR_DESCRIPTION)
  string(SHA256 digest "${digests};${machine}")
  set(${result} ${digest} PARENT_SCOPE)
endfunction()

digest_inputs(digest)
get_filename_component(shelf "../../build/kept${NB_SUFFIX}" ABSOLUTE)
set(module "${CMAKE_BINARY_DIR}/reused/_native${NB_SUFFIX}")

execute_process(COMMAND "${CMAKE_COMMAND}" -E copy "${shelf}/${digest}" "${module}"
                RESULT_VARIABLE missing ERROR_QUIET)
if(NOT missing)
  set(reused TRUE)
  message(STATUS "Nothing has changed: reusing the module in ${shelf}")
  install(PROGRAMS "${module}" DESTINATION gbtruss)
endif()

# Keeps the target as it was installed. A failure is ignored, since the checkout may be read-only.
function(keep_for_reuse target)
  string(RANDOM partial)
  install(CODE "
    macro(attempt)
      execute_process(COMMAND [[${CMAKE_COMMAND}]] -E \${ARGV} RESULT_VARIABLE failed ERROR_QUIET)
    endmacro()
    attempt(rm -rf [[${shelf}]])
    attempt(copy \"\${CMAKE_INSTALL_PREFIX}/gbtruss/$<TARGET_FILE_NAME:${target}>\" [[${shelf}/${partial}]])
    if(NOT failed)
      attempt(rename [[${shelf}/${partial}]] [[${shelf}/${digest}]])
    endif()")
endfunction()
