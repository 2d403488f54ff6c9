/* Start-up, a polled UART, a clock and the flash of the micro:bit's nRF51822. */
#include "board.h"

#define UART(offset) (*(volatile uint32_t *)(0x40002000u + (offset)))
#define GPIO(offset) (*(volatile uint32_t *)(0x50000000u + (offset)))
#define TIMER(offset) (*(volatile uint32_t *)(0x40008000u + (offset)))
#define NVMC(offset) (*(volatile uint32_t *)(0x4001e000u + (offset)))

enum { STARTRX = 0x000, STARTTX = 0x008, RXDRDY = 0x108, TXDRDY = 0x11c, ENABLE = 0x500 };
enum { PSELTXD = 0x50c, PSELRXD = 0x514, RXD = 0x518, TXD = 0x51c, BAUDRATE = 0x524 };
enum { OUTSET = 0x508, DIRSET = 0x518, PIN_CNF = 0x700 };
enum { START = 0x000, CAPTURE = 0x040, BITMODE = 0x508, CC = 0x540, BITS_32 = 3 };
enum { READY = 0x400, CONFIG = 0x504, ERASEPAGE = 0x508, READING = 0, WRITING = 1, ERASING = 2 };
enum { TX_PIN = 24, RX_PIN = 25, BAUD_115200 = 0x01d7e000, ENABLED = 4 };

extern uint8_t data_source[], data_start[], data_end[], bss_start[], bss_end[];
int main(void);

/* One store, with the flash controller in that mode. */
static void change_flash(uint32_t mode, volatile uint32_t *place, uint32_t word) {
  NVMC(CONFIG) = mode;
  *place = word;
  while (!NVMC(READY)) {}
  NVMC(CONFIG) = READING;
}

static bool erase_flash(void *context, uint32_t address) {
  (void)context;
  change_flash(ERASING, &NVMC(ERASEPAGE), address);
  return true;
}

static bool write_flash(void *context, uint32_t address, const void *bytes, size_t length) {
  (void)context;
  for (size_t i = 0; i < length / 4; i++)
    change_flash(WRITING, (volatile uint32_t *)address + i, ((const uint32_t *)bytes)[i]);
  return true;
}

static const void *map_flash(void *context, uint32_t address) {
  (void)context;
  return (const void *)address;
}

const lr_flash board_flash = {
  .slots = {0x3e000, 0x3f000}, .slot_size = 4096, .page_size = 1024,
  .erase = erase_flash, .write = write_flash, .map = map_flash,
};

/* The timer counts microseconds. */
uint32_t clock_elapsed(void) {
  static uint32_t counted;
  uint32_t milliseconds = 0;
  TIMER(CAPTURE) = 1;
  for (uint32_t now = TIMER(CC); now - counted >= 1000; counted += 1000) milliseconds++;
  return milliseconds;
}

bool uart_read(uint8_t *byte) {
  if (!UART(RXDRDY)) return false;
  UART(RXDRDY) = 0;
  *byte = (uint8_t)UART(RXD);
  return true;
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
  const uint8_t *source = data_source;
  for (volatile uint8_t *byte = data_start; byte < data_end; byte++) *byte = *source++;
  for (volatile uint8_t *byte = bss_start; byte < bss_end; byte++) *byte = 0;
  GPIO(OUTSET) = GPIO(DIRSET) = 1u << TX_PIN;
  GPIO(PIN_CNF + 4 * RX_PIN) = 0;
  UART(ENABLE) = ENABLED;
  UART(PSELTXD) = TX_PIN;
  UART(PSELRXD) = RX_PIN;
  UART(BAUDRATE) = BAUD_115200;
  UART(STARTTX) = UART(STARTRX) = 1;
  /* qemu does not notice that the receiver has started until something else wakes it, as this does. */
  TIMER(BITMODE) = BITS_32;
  TIMER(START) = 1;
  main();
  halt();
}

/* Reset, NMI and hard fault. The linker script puts the stack pointer before them. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {reset, halt, halt};
