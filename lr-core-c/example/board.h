/* What the lamp needs of its board. */
#ifndef BOARD_H
#define BOARD_H

#include "lr_core.h"

/* Two slots for tables. */
extern const lr_flash board_flash;

/* The milliseconds that have passed since the last call, as far as they are whole. */
uint32_t clock_elapsed(void);

/* Gives false if no byte is waiting. */
bool uart_read(uint8_t *byte);
void uart_write(const void *bytes, size_t length);

#endif
