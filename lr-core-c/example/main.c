/* A lamp whose console is lamp.lr, or another grammar for the same actions if one is in flash. */
#include <string.h>

#include "board.h"
#include "lamp.h"

struct lamp {
  char name[16];
  uint8_t percent;
};

static void print(const char *text) { uart_write(text, strlen(text)); }

static void print_number(unsigned number) {
  if (number >= 10) print_number(number / 10);
  uart_write(&"0123456789"[number % 10], 1);
}

bool lamp_on_level(void *context, uint8_t percent) {
  struct lamp *lamp = context;
  if (percent > 100) return false;
  lamp->percent = percent;
  return true;
}

void lamp_on_rename(void *context, lr_text name) {
  struct lamp *lamp = context;
  /* A flashed grammar may allow longer names than lamp.lr does. */
  size_t length = name.length < sizeof lamp->name ? name.length : sizeof lamp->name - 1;
  memcpy(lamp->name, name.bytes, length);
  lamp->name[length] = '\0';
}

void lamp_on_get(void *context) {
  const struct lamp *lamp = context;
  print(lamp->name);
  print(" at ");
  print_number(lamp->percent);
  print("%\r\n");
}

void lamp_accepted(void *context, bool last) {
  (void)context, (void)last;
  print("ok\r\n");
}

void lamp_rejected(void *context, const lr_rejection *rejection) {
  const char *separator = ": expected ";
  lr_token token;
  (void)context;
  print(lr_status_text(rejection->status));
  while (lr_next_expected(rejection->expected, &token) == LR_OK) {
    print(separator);
    uart_write(token.name.bytes, token.name.length);
    separator = ", ";
  }
  print("\r\n");
}

int main(void) {
  /* More than lamp.lr needs, for the sake of flashed grammars. */
  static lr_storage parser[LAMP_STORAGE_COUNT + 16];
  static struct lamp lamp = {"lamp", 0};

  size_t room = (size_t)(flashed_table_end - flashed_table);
  lr_status flashed = lamp_load(parser, sizeof parser, flashed_table, room, &lamp);
  if (flashed != LR_OK && lamp_init(parser, sizeof parser, &lamp) != LR_OK) return 1;
  print("flashed table: ");
  print(lr_status_text(flashed));
  print("\r\n");

  for (;;) {
    uint8_t byte = uart_read();
    lr_feed(parser, &byte, 1);
  }
}
