/* The rest of a program that parses its standard input, and prints a line for each record as the
   harness does. With FLASHED, an argument names a blob to load in place of the grammar's own. */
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
      if (i > 0) PRINT(", ");              \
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

#ifdef TAILORED
static GRAMMAR(parser) parser;
#define PARSER &parser
#define CALL GRAMMAR
#define STORAGE &parser
#else
static lr_storage parser[STORAGE_COUNT];
#define PARSER parser
#define CALL(name) lr_##name
#define STORAGE parser, sizeof parser
#endif

int main(int count, char **arguments) {
  lr_status status = GRAMMAR(init)(STORAGE, stdout);
  (void)count, (void)arguments;
#ifdef FLASHED
  if (count > 1) {
    static uint8_t blob[16384];
    size_t length = fread(blob, 1, sizeof blob, fopen(arguments[1], "rb"));
    status = GRAMMAR(load)(STORAGE, blob, length, stdout);
  }
#endif
  if (status != LR_OK) puts(lr_status_text(status));
  for (int next; (next = getchar()) != EOF;) {
    uint8_t byte = (uint8_t)next;
#ifdef BURSTS
    /* The length of each burst comes before it. */
    for (int left = next; left > 0; left--) {
      byte = (uint8_t)getchar();
      if (CALL(feed)(PARSER, &byte, 1) != LR_OK) return 1;
    }
    if (CALL(silence)(PARSER) != LR_OK) return 1;
#else
    if (CALL(feed)(PARSER, &byte, 1) != LR_OK) return 1;
#endif
  }
  return CALL(finish)(PARSER);
}
