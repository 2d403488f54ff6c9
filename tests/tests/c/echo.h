/* The rest of a program that parses its standard input, and prints a line for each record as the
   harness does. An argument names a blob to load in place of the grammar's own. */
#include <inttypes.h>
#include <stdio.h>

#define PRINT(...) fprintf((FILE *)context, __VA_ARGS__)
#define TEXT(text) (int)(text).length, (const char *)(text).bytes
#define BOOL(flag) ((flag) ? "true" : "false")
/* The arguments print item `i`. */
#define LIST(count, ...)                   \
  do {                                     \
    PRINT("[");                            \
    for (size_t i = 0; i < (count); i++) { \
      if (i > 0) PRINT(",");               \
      PRINT(__VA_ARGS__);                  \
    }                                      \
    PRINT("]");                            \
  } while (0)

void GRAMMAR(accepted)(void *context, bool last) {
  if (last) PRINT("\n");
}

void GRAMMAR(rejected)(void *context, const lr_rejection *rejection) {
  PRINT("error at %zu\n", rejection->at);
}

int main(int count, char **arguments) {
  static lr_storage parser[STORAGE_COUNT];
  static uint8_t blob[16384];
  lr_status status = GRAMMAR(init)(parser, sizeof parser, stdout);
  if (count > 1) {
    size_t length = fread(blob, 1, sizeof blob, fopen(arguments[1], "rb"));
    status = GRAMMAR(load)(parser, sizeof parser, blob, length, stdout);
  }
  if (status != LR_OK) puts(lr_status_text(status));
  for (int next; (next = getchar()) != EOF;) {
    uint8_t byte = (uint8_t)next;
    if (lr_feed(parser, &byte, 1) != LR_OK) return 1;
  }
  return lr_finish(parser);
}
