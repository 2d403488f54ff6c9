/* Firmware that defines one of its grammar's optional actions. */
#include <stdio.h>

#ifdef LR_NO_WEAK
#define OMIT_optional_on_plain
#define OMIT_optional_on_send
#define OMIT_optional_on_data_piece
#endif
#include "optional.h"

bool optional_on_kept(void *context, uint8_t n) {
  (void)context;
  printf("kept %d\n", n);
  return n != 0;
}

void optional_accepted(void *context, bool last) {
  (void)context, (void)last;
  puts("accepted");
}

void optional_rejected(void *context, const lr_rejection *rejection) {
  (void)context, (void)rejection;
  puts("rejected");
}

int main(void) {
  static lr_storage parser[OPTIONAL_STORAGE_COUNT];
  static const char input[] = "kept 1\nkept 0\nplain 2\nplain 256\nsend 2:ab\n";
  return optional_init(parser, sizeof parser, NULL) != LR_OK ||
         lr_feed(parser, input, sizeof input - 1) != LR_OK;
}
