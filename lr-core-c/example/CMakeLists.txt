# C firmware for the micro:bit. docs/reference/c.md has the commands that build and run it.
cmake_minimum_required(VERSION 3.20)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_LIST_DIR}/cortex-m0.cmake CACHE FILEPATH "")
project(lamp C)

# A project of your own would use FetchContent here.
add_subdirectory(.. lr-toolkit)

add_executable(lamp.elf main.c board.c)
lr_add_grammar(lamp.elf lamp.lr CONSOLE UPDATES C_STRINGS)

set_target_properties(lamp.elf PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(lamp.elf PRIVATE -Os -Wall -Wextra -pedantic -Werror)
target_link_options(lamp.elf PRIVATE -nostartfiles -T${PROJECT_SOURCE_DIR}/microbit.ld)
