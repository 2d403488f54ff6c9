/* Uses and misuses the C interface. It is C99 and C++17, and prints what the callbacks see. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "types.h"

#define SHOW(call) printf("%s: %s\n", #call, lr_status_text(call))

static lr_storage parser[TYPES_STORAGE_COUNT], copy[TYPES_STORAGE_COUNT];

void types_on_int(void *context, int8_t a, int16_t b, int32_t c, int64_t d) {
  printf("%s %d %d %" PRId32 " %" PRId64 "\n", (const char *)context, a, b, c, d);
}

void types_on_type(void *context, uint8_t a, uint16_t b, uint32_t c, uint64_t d, bool e) {
  printf("%s %d %d %" PRIu32 " %" PRIu64 " %d\n", (const char *)context, a, b, c, d, e);
}

void types_on_set(void *context, lr_text word, const lr_decimal *volts) {
  int64_t millivolts = 0;
  (void)context;
  printf("%.*s", (int)word.length, (const char *)word.bytes);
  if (volts && lr_round(*volts, 3, &millivolts) == LR_OK) printf(" %" PRId64 " mV", millivolts);
  printf("\n");
}

bool types_on_halve(void *context, int64_t n, int64_t *result, bool *present) {
  (void)context;
  *result = n / 2;
  *present = n % 2 == 0;
  return n != 0;
}

void types_on_show(void *context, const int64_t *half) {
  (void)context;
  if (half) printf("%" PRId64 "\n", *half);
  else printf("odd\n");
}

lr_decimal types_on_thousand(void *context, lr_decimal n) {
  (void)context;
  n.exponent = (int16_t)(n.exponent + 3);
  return n;
}

void types_on_scaled(void *context, lr_decimal volts) {
  (void)context;
  printf("%" PRId64 "e%d\n", volts.mantissa, volts.exponent);
}

bool types_on_data_piece(void *context, lr_piece piece) {
  (void)context;
  printf("%d at %" PRIu32 " of %" PRIu32 "\n", piece.data.bytes[0], piece.offset, piece.total);
  return true;
}

void types_on_send(void *context, uint32_t size) {
  (void)context;
  printf("%" PRIu32 " bytes\n", size);
}

void types_on_again(void *context) {
  SHOW(lr_feed(parser, "again\n", 6));
  SHOW(lr_finish(parser));
  SHOW(types_init(parser, sizeof parser, context));
}

void types_accepted(void *context, bool last) { (void)context, (void)last; }

void types_rejected(void *context, const lr_rejection *rejection) {
  lr_token token;
  (void)context;
  printf("%s", lr_status_text(rejection->status));
  if (rejection->status == LR_SYNTAX || rejection->status == LR_OUT_OF_RANGE)
    printf(" in column %zu", rejection->at - rejection->record);
  while (lr_next_expected(rejection->expected, &token) == LR_OK)
    printf(" %.*s", (int)token.name.length, (const char *)token.name.bytes);
  printf("\n");
}

static void feed(const char *text) {
  for (; *text; text++)
    if (lr_feed(parser, text, 1) != LR_OK) abort();
}

/* Storage of each size is refused or works, and the bytes after it stay as they were. */
static void try_every_size(void *context) {
  size_t size = 0;
  unsigned char *bytes = (unsigned char *)copy;
  memset(copy, 0x5a, sizeof copy);
  while (types_init(copy, size, context) == LR_NO_ROOM) size++;
  lr_feed(copy, "set abcdefgh 1.0\nsigned 1 2 3 4\n", 32);
  for (; size < sizeof copy; size++)
    if (bytes[size] != 0x5a) abort();
}

int main(void) {
  static char context[] = "got";
  SHOW(lr_feed(parser, "", 0));
  SHOW(types_init(NULL, sizeof parser, context));
  SHOW(types_init((lr_storage *)((uintptr_t)parser + 1), sizeof parser - 1, context));
  SHOW(types_init(parser, sizeof parser, context));

  feed("signed -128 -32768 -2147483648 -9223372036854775808\n");
  feed("unsigned 255 65535 4294967295 0xffffffffffffffff\n");
  feed("kilo -1.5\nsend 2:A\n\n");
  feed("signed 128 0 0 0\nsigned 1 2 2147483648 4\nunsigned 1 -2 3 0x4\n");
  feed("set out -1.2345\nset off\nhalf -8\nhalf 7\nhalf 0\nhalf x\nagain\n");

  feed("half 1");
  SHOW(lr_check_idle(parser));
  SHOW(types_load(parser, sizeof parser, "junk", 4, context));
  SHOW(types_load(parser, sizeof parser, NULL, 4, context));
  SHOW(types_init(parser, 64, context));
  SHOW(lr_feed(parser, NULL, 1));
  SHOW(lr_push(parser, 1, 0, NULL, 0));
  feed("0");
  SHOW(lr_finish(parser));
  SHOW(lr_check_idle(parser));

  feed("half ");
  lr_abandon(parser);
  feed("half ");
  lr_overrun(parser);
  feed("2\nhalf 4\n");

  memcpy(copy, parser, sizeof parser);
  SHOW(lr_finish(copy));
  SHOW(lr_finish(NULL));
  try_every_size(context);
  return 0;
}
