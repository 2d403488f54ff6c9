# The same firmware with no Rust and no CMake, from the folder that this command wrote:
#   lr-compile library lamp.lr --cpu cortex-m0 --console --updates --c-strings -o lamp
CC = arm-none-eabi-gcc
CFLAGS = -mcpu=cortex-m0 -mthumb -Os -Ilamp
LDFLAGS = --specs=nano.specs -nostartfiles -Tmicrobit.ld -Wl,--gc-sections,-z,noexecstack

lamp.elf: main.c board.c lamp/liblamp.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@
