/* What the lamp needs of its board. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

/* The flash where a probe may put another table. */
extern const uint8_t flashed_table[], flashed_table_end[];

uint8_t uart_read(void);
void uart_write(const void *bytes, size_t length);

#endif
