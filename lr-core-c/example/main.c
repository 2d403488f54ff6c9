/* A lamp whose console is lamp.lr, until `lr-compile flash` sends it another grammar. */
#include <string.h>

#include "board.h"
#include "lamp.h"

struct lamp {
  lamp_parser parser;
  char name[16];
  uint8_t percent;
};

static void print(const char *text) { uart_write(text, strlen(text)); }

/* This core cannot divide, and the routine for that is 400 bytes. */
static void print_number(unsigned number) {
  unsigned tens = 0;
  for (; number >= 10; number -= 10) tens++;
  if (tens > 0) print_number(tens);
  uart_write(&"0123456789"[number], 1);
}

bool lamp_on_level(void *context, uint8_t percent) {
  struct lamp *lamp = context;
  if (percent > 100) return false;
  lamp->percent = percent;
  return true;
}

bool lamp_on_rename(void *context, const char *name) {
  struct lamp *lamp = context;
  /* A flashed grammar may allow longer names than lamp.lr does. */
  if (strlen(name) >= sizeof lamp->name) return false;
  strcpy(lamp->name, name);
  return true;
}

void lamp_on_get(void *context) {
  const struct lamp *lamp = context;
  print(lamp->name);
  print(" at ");
  print_number(lamp->percent);
  print("%\r\n");
}

void lamp_on_update(void *context) {
  struct lamp *lamp = context;
  lamp_update_open(&lamp->parser, 10000);
}

void lamp_accepted(void *context, bool last) {
  (void)context, (void)last;
  print("ok\r\n");
}

/* The console has explained any other error. */
void lamp_rejected(void *context, const lr_rejection *rejection) {
  (void)context;
  if (rejection->status == LR_REFUSED) print("error: value refused\r\n");
}

void lamp_console_write(void *context, const void *bytes, size_t length) {
  (void)context;
  uart_write(bytes, length);
}

void lamp_update_reply(void *context, const void *bytes, size_t length) {
  (void)context;
  uart_write(bytes, length);
}

int main(void) {
  static struct lamp lamp;
  lamp_parser *parser = &lamp.parser;
  if (lamp_init(parser, &board_flash, &lamp) != LR_OK) return 1;
  lamp_on_rename(&lamp, "lamp");
  lamp_console_prompt(parser);

  for (;;) {
    uint8_t byte;
    lamp_update_elapse(parser, clock_elapsed());
    if (!uart_read(&byte)) continue;
    if (lamp_update_feed(parser, byte) == LR_CLOSED) lamp_console_feed(parser, byte);
    else if (lamp_update_check_open(parser) == LR_CLOSED) lamp_console_prompt(parser);
  }
}
