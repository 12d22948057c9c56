# The oven for a micro:bit. SMIDGE is the folder that `smidge export c` or `cargo xtask library cmake` made:
#   cmake -B build --toolchain microbit.cmake -DSMIDGE=FOLDER && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(oven C)

set(SMIDGE_PARTS floats data events continuations printing callbacks fast-path)
add_subdirectory(${SMIDGE} smidge)

add_executable(oven microbit.c oven.c)
target_link_libraries(oven PRIVATE smidge)
target_link_options(oven PRIVATE -nostdlib -T ${CMAKE_CURRENT_SOURCE_DIR}/microbit.ld)
smidge_add_program(oven ../oven.scm BOARD ../oven.toml)
