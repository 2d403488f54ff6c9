/* Uses and misuses two tailored libraries at once. The flash is an array that keeps NOR's rules. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef LR_NO_WEAK
#define OMIT_device_on_absent
#endif
/* The first header's copy of lr_next_expected serves the second too. */
#include "tokens.h"
#include "device.h"

#define SHOW(call) printf("%s: %s\n", #call, lr_status_text(call))
#define MUST(call) ((call) == LR_OK ? (void)0 : abort())

enum { BASE = 0x8000, PAGE = 256, SLOT = 4096 };

static device_parser parser, copy;
static uint8_t memory[2 * SLOT];
static bool is_worn_out, vetoes;

static bool erase_page(void *context, uint32_t address) {
  if (context != memory || address % PAGE != 0 || address - BASE >= sizeof memory) abort();
  memset(memory + (address - BASE), 0xff, PAGE);
  return !is_worn_out;
}

static bool write_words(void *context, uint32_t address, const void *bytes, size_t length) {
  uint8_t *place = (uint8_t *)context + (address - BASE);
  if (address % 32 != 0 || length != 32 || (uintptr_t)bytes % 4 != 0) abort();
  for (size_t i = 0; i < length; i++)
    if (place[i] != 0xff) abort();
  memcpy(place, bytes, length);
  return true;
}

static const void *map_slot(void *context, uint32_t address) {
  return (uint8_t *)context + (address - BASE);
}

static bool approve(void *context, lr_text blob, lr_text signature) {
  (void)context;
  return !vetoes && blob.length > 0 && signature.length == 0;
}

static const lr_flash FLASH = {{BASE, BASE + SLOT}, SLOT, PAGE, erase_page, write_words, map_slot, approve, 0};

void device_on_say(void *context, const char *first, const char *second, const char *again) {
  (void)context;
  printf("%s|%s|%s\n", first, second ? second : "null", again);
}

void device_on_all(void *context, const char *const *words, size_t count) {
  (void)context;
  for (size_t i = 0; i < count; i++) printf("<%s>", words[i]);
  printf("\n");
}

bool device_on_halve(void *context, int64_t n, int64_t *result, bool *present) {
  (void)context;
  *result = n / 2;
  *present = n % 2 == 0;
  return n != 0;
}

void device_on_show(void *context, const int8_t *half) {
  (void)context;
  if (half) printf("%d\n", *half);
  else printf("odd\n");
}

lr_decimal device_on_thousand(void *context, lr_decimal n) {
  (void)context;
  n.exponent = (int16_t)(n.exponent + 3);
  return n;
}

void device_on_scaled(void *context, lr_decimal volts) {
  int64_t whole = 0;
  (void)context;
  MUST(lr_round(volts, 0, &whole));
  printf("%" PRId64 "\n", whole);
}

bool device_on_data_piece(void *context, lr_piece piece) {
  (void)context;
  printf("%zu at %" PRIu32 " of %" PRIu32 "\n", piece.data.length, piece.offset, piece.total);
  return true;
}

void device_on_send(void *context, uint32_t size) {
  (void)context;
  printf("%" PRIu32 " bytes\n", size);
}

bool device_on_present(void *context, uint8_t n) {
  (void)context;
  return n != 0;
}

void device_on_again(void *context) {
  SHOW(device_feed_byte(&parser, 'x'));
  SHOW(device_console_prompt(&parser));
  SHOW(device_init(&parser, &FLASH, context));
  SHOW(device_update_roll_back(&parser));
  SHOW(device_update_open(&parser, 100));
}

void device_on_keep(void *context) {
  (void)context;
  SHOW(device_update_confirm(&parser));
}

void device_accepted(void *context, bool last) { (void)context, (void)last; }

void device_rejected(void *context, const lr_rejection *rejection) {
  lr_token token;
  (void)context;
  printf("%s", lr_status_text(rejection->status));
  if (rejection->at > rejection->record)
    while (lr_next_expected(rejection->expected, &token) == LR_OK)
      printf(" %.*s", (int)token.name.length, (const char *)token.name.bytes);
  printf("\n");
}

void device_console_write(void *context, const void *bytes, size_t length) {
  (void)context;
  fwrite(bytes, 1, length, stdout);
}

void device_update_reply(void *context, const void *bytes, size_t length) {
  (void)context, (void)bytes, (void)length;
  SHOW(device_update_feed(&parser, 0));
}

void tokens_rule(void *context, uint16_t number) {
  (void)context;
  printf("rule %d\n", number);
}

void tokens_accepted(void *context, bool last) { (void)context, (void)last; }

void tokens_rejected(void *context, const lr_rejection *rejection) {
  (void)context;
  printf("%s at %zu\n", lr_status_text(rejection->status), rejection->at);
}

static void feed(const char *text) { MUST(device_feed(&parser, text, strlen(text))); }

static void type(const char *keys) {
  for (; *keys; keys++) MUST(device_console_feed(&parser, (uint8_t)*keys));
}

static void describe(void) {
  lr_table table;
  MUST(device_update_table(&parser, &table));
  printf("flashed %d, on trial %d, generation %" PRIu32 ", %s\n", table.flashed, table.on_trial,
         table.generation, lr_status_text(table.passed_over));
}

static lr_status upload(const char *name, uint32_t trial_ms) {
  static uint8_t blob[SLOT];
  FILE *file = fopen(name, "rb");
  uint32_t length = (uint32_t)fread(blob, 1, sizeof blob, file);
  lr_status status = trial_ms ? device_update_begin_trial(&parser, length, 0, trial_ms)
                              : device_update_begin(&parser, length, 0);
  fclose(file);
  if (status == LR_OK) status = device_update_write(&parser, blob, length);
  return status == LR_OK ? device_update_commit(&parser) : status;
}

static void misuse(void) {
  lr_flash no_map = FLASH, overlapping = FLASH, ragged = FLASH, tiny_pages = FLASH;
  no_map.map = NULL;
  overlapping.slots[1] -= PAGE;
  ragged.slot_size -= 32;
  tiny_pages.page_size = 16;
  SHOW(device_finish(&parser));
  SHOW(device_update_open(&parser, 1));
  SHOW(device_init(NULL, &FLASH, memory));
  SHOW(device_init((device_parser *)((uintptr_t)&parser + 1), &FLASH, memory));
  SHOW(device_init(&parser, NULL, memory));
  SHOW(device_init(&parser, &no_map, memory));
  SHOW(device_init(&parser, &overlapping, memory));
  SHOW(device_init(&parser, &ragged, memory));
  SHOW(device_init(&parser, &tiny_pages, memory));
  SHOW(device_init(&parser, &FLASH, memory));
  SHOW(device_feed_byte(NULL, 0));
  SHOW(device_feed_byte((device_parser *)((uintptr_t)&parser + 2), 0));
  SHOW(device_feed(&parser, NULL, 1));
  SHOW(device_update_table(&parser, NULL));
  copy = parser;
  SHOW(device_finish(&copy));
  feed("again\n");
}

static void update_mode(void) {
  static const uint8_t hello[] = {0x00, 0x03, 0x01, 0x01, 0x05, 0x73, 0xa9, 0x87, 0xd6, 0x00};
  for (size_t i = 0; i < sizeof hello; i++) MUST(device_update_feed(&parser, hello[i]));
  MUST(device_update_elapse(&parser, 99));
  SHOW(device_update_check_open(&parser));
  MUST(device_update_elapse(&parser, 1));
  SHOW(device_update_feed(&parser, 0));
}

static void values(void) {
  feed("say abcdefgh \"12345678\"\nsay a\n");
  MUST(device_feed(&parser, "say a \"b\0c\"\n", 12));
  feed("all a bb cccccccc\n");
  feed("half -8\nhalf 7\nhalf 0\nhalf 256\nhalf x\nkilo -1.5\nsend 2:ab\n");
  feed("absent 1\nabsent 256\npresent 1\npresent 0\n");
  feed("half ");
  SHOW(device_check_idle(&parser));
  MUST(device_abandon(&parser));
  MUST(device_overrun(&parser));
  feed("half 2\nhalf 4\n");
  MUST(device_console_prompt(&parser));
  type("ha\t6\rhalf 1");
  MUST(device_console_overrun(&parser));
  type("0\rhalf");
  printf("\n");
}

static void slots(void) {
  SHOW(device_update_roll_back(&parser));
  SHOW(device_update_commit(&parser));
  SHOW(device_update_begin(&parser, SLOT, 0));
  SHOW(upload("unfit.blob", 0));
  vetoes = true;
  SHOW(upload("changed.blob", 0));
  vetoes = false, is_worn_out = true;
  SHOW(upload("changed.blob", 0));
  is_worn_out = false;

  /* The record that has begun ends under the old table. */
  feed("say o");
  SHOW(upload("changed.blob", 0));
  SHOW(upload("changed.blob", 0));
  SHOW(device_update_roll_back(&parser));
  feed("ld\n");
  feed("speak new\n");
  MUST(device_init(&parser, &FLASH, memory));
  describe();
  SHOW(device_update_roll_back(&parser));
  describe();
}

static void trials(void) {
  MUST(upload("changed.blob", 50));
  describe();
  SHOW(upload("changed.blob", 0));
  /* What is left of this record would be a command by itself. */
  feed("speak ");
  MUST(device_update_elapse(&parser, 50));
  feed("again\nsay back\nkeep\n");
  describe();

  MUST(upload("changed.blob", 50));
  MUST(device_init(&parser, &FLASH, memory));
  describe();

  MUST(upload("changed.blob", 50));
  feed("keep\n");
  MUST(device_init(&parser, &FLASH, memory));
  describe();
}

static void tokens(void) {
  static tokens_parser sums;
  MUST(tokens_init(&sums, NULL));
  MUST(tokens_push(&sums, TOKENS_TOKEN_int, 0, NULL, 0));
  MUST(tokens_finish(&sums));
  MUST(tokens_push(&sums, 60000, 0, NULL, 7));
}

int main(void) {
  misuse();
  update_mode();
  values();
  slots();
  trials();
  tokens();
  return 0;
}
