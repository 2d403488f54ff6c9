/* Start-up and a polled UART for the micro:bit's nRF51822. */
#include "board.h"

#include <string.h>

#define UART(offset) (*(volatile uint32_t *)(0x40002000u + (offset)))
#define GPIO(offset) (*(volatile uint32_t *)(0x50000000u + (offset)))
#define TIMER0_START (*(volatile uint32_t *)0x40008000u)

enum { STARTRX = 0x000, STARTTX = 0x008, RXDRDY = 0x108, TXDRDY = 0x11c, ENABLE = 0x500 };
enum { PSELTXD = 0x50c, PSELRXD = 0x514, RXD = 0x518, TXD = 0x51c, BAUDRATE = 0x524 };
enum { OUTSET = 0x508, DIRSET = 0x518, PIN_CNF = 0x700 };
enum { TX_PIN = 24, RX_PIN = 25, BAUD_115200 = 0x01d7e000, ENABLED = 4 };

extern uint8_t data_source[], data_start[], data_end[], bss_start[], bss_end[];
int main(void);

uint8_t uart_read(void) {
  while (!UART(RXDRDY)) {}
  UART(RXDRDY) = 0;
  return (uint8_t)UART(RXD);
}

void uart_write(const void *bytes, size_t length) {
  for (size_t i = 0; i < length; i++) {
    UART(TXDRDY) = 0;
    UART(TXD) = ((const uint8_t *)bytes)[i];
    while (!UART(TXDRDY)) {}
  }
}

static void halt(void) {
  for (;;) {}
}

void reset(void) {
  memcpy(data_start, data_source, (size_t)(data_end - data_start));
  memset(bss_start, 0, (size_t)(bss_end - bss_start));
  GPIO(OUTSET) = GPIO(DIRSET) = 1u << TX_PIN;
  GPIO(PIN_CNF + 4 * RX_PIN) = 0;
  UART(ENABLE) = ENABLED;
  UART(PSELTXD) = TX_PIN;
  UART(PSELRXD) = RX_PIN;
  UART(BAUDRATE) = BAUD_115200;
  UART(STARTTX) = UART(STARTRX) = 1;
  /* qemu does not notice that the receiver has started until something else wakes it. */
  TIMER0_START = 1;
  main();
  halt();
}

/* Reset, NMI and hard fault. The linker script puts the stack pointer before them. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, halt, halt};
