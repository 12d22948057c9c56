# Smidge's VM, for a firmware's own CMake project:
#
#   set(SMIDGE_PARTS floats printing fast-path)   # optional
#   add_subdirectory(smidge)
#   target_link_libraries(firmware PRIVATE smidge)
#   smidge_add_program(firmware oven.scm BOARD oven.toml)
cmake_minimum_required(VERSION 3.16)
project(smidge C)

if(CMAKE_CROSSCOMPILING)
  enable_language(ASM)
  add_library(smidge STATIC src/smidge.S)
  # The options that name the chip are often given for C alone.
  separate_arguments(chip_options NATIVE_COMMAND "${CMAKE_C_FLAGS}")
  target_compile_options(smidge PRIVATE ${chip_options})
  if(SMIDGE_PARTS)
    string(REPLACE ";" "," parts "${SMIDGE_PARTS}")
    string(REPLACE "-" "_" parts "${parts}")
    target_compile_definitions(smidge PRIVATE "SMIDGE_PARTS=${parts}")
  endif()
  # Only the functions that the firmware calls are kept.
  target_link_options(smidge INTERFACE "LINKER:--gc-sections")
  target_link_libraries(smidge INTERFACE gcc)
  target_include_directories(smidge PUBLIC include)
else()
  set(archive "${CMAKE_CURRENT_SOURCE_DIR}/host/libsmidge.a")
  if(NOT EXISTS "${archive}")
    message(FATAL_ERROR "For this computer, first run `cargo xtask library host` in Smidge's checkout.")
  endif()
  add_library(smidge INTERFACE)
  target_link_libraries(smidge INTERFACE "${archive}")
  target_include_directories(smidge INTERFACE include)
endif()

# Compiles SCRIPT for BOARD whenever either changes. TARGET can then include NAME.h, which defines
# the array NAME. That is `program` unless it is given.
function(smidge_add_program target script)
  cmake_parse_arguments(GIVEN "" "BOARD;NAME" "" ${ARGN})
  if(NOT GIVEN_NAME)
    set(GIVEN_NAME program)
  endif()
  find_program(SMIDGE_COMMAND smidge REQUIRED)
  set(header "${CMAKE_CURRENT_BINARY_DIR}/${GIVEN_NAME}.h")
  set(inputs "${script}")
  if(GIVEN_BOARD MATCHES "\\.toml$")
    list(APPEND inputs "${GIVEN_BOARD}")
  endif()
  add_custom_command(
    OUTPUT "${header}"
    COMMAND "${SMIDGE_COMMAND}" build "${script}" --board "${GIVEN_BOARD}" --format c
            --name "${GIVEN_NAME}" -o "${header}"
    DEPENDS ${inputs}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  target_sources("${target}" PRIVATE "${header}")
  target_include_directories("${target}" PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
endfunction()
