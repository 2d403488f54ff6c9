# C firmware for the micro:bit. docs/reference/c.md has the commands that build and run it.
cmake_minimum_required(VERSION 3.20)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_LIST_DIR}/cortex-m0.cmake CACHE FILEPATH "")
project(lamp C)

find_program(LR_COMPILE lr-compile REQUIRED)
set(LR_CORE_LIBRARY ${PROJECT_SOURCE_DIR}/../../target/thumbv6m-none-eabi/firmware/liblr_core.a
    CACHE FILEPATH "lr-core-c, built for thumbv6m-none-eabi")

add_custom_command(
  OUTPUT lamp.h
  COMMAND ${LR_COMPILE} build ${PROJECT_SOURCE_DIR}/lamp.lr --emit c -o lamp.h
  DEPENDS lamp.lr ${LR_COMPILE}
  VERBATIM)

add_executable(lamp.elf main.c board.c lamp.h)
set_target_properties(lamp.elf PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_include_directories(lamp.elf PRIVATE ../include ${PROJECT_BINARY_DIR})
target_compile_options(lamp.elf PRIVATE -Os -Wall -Wextra -pedantic -Werror)
target_link_libraries(lamp.elf PRIVATE ${LR_CORE_LIBRARY})
target_link_options(lamp.elf PRIVATE
  -nostartfiles -T${PROJECT_SOURCE_DIR}/microbit.ld LINKER:--gc-sections LINKER:-z,noexecstack)
