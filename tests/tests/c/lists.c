/* Prints each call of lists.lr. */
#include "lists.h"

#define GRAMMAR(name) lists_##name
#define STORAGE_COUNT LISTS_STORAGE_COUNT
#include "echo.h"

static const char *const COLORS[] = {"red", "green", "blue"};

void lists_on_paint(void *context, lists_color_t color, const lists_color_t *second) {
  PRINT("paint(\"%s\", ", COLORS[color]);
  if (second) PRINT("\"%s\")", COLORS[*second]);
  else PRINT("null)");
}

void lists_on_colors(void *context, const uint32_t *colors, size_t count) {
  PRINT("colors(");
  LIST(count, "\"%s\"", COLORS[colors[i]]);
  PRINT(")");
}

void lists_on_bytes(void *context, const uint8_t *data, size_t count, uint32_t seven) {
  PRINT("bytes(");
  if (data) LIST(count, "%d", data[i]);
  else PRINT("null");
  PRINT(", %" PRIu32 ")", seven);
}

void lists_on_pair(void *context, const uint8_t *pair) {
  if (pair) PRINT("pair([%d, %d])", pair[0], pair[1]);
  else PRINT("pair(null)");
}

void lists_on_signed(void *context, const int16_t shorts[2], const int64_t *longs, size_t count) {
  PRINT("signed([%d, %d], ", shorts[0], shorts[1]);
  LIST(count, "%" PRId64, longs[i]);
  PRINT(")");
}

void lists_on_floats(void *context, const float one[2], const double *two, size_t count) {
  PRINT("floats([%g, %g], ", (double)one[0], (double)one[1]);
  LIST(count, "%.15g", two[i]);
  PRINT(")");
}

void lists_on_exact(void *context, const lr_decimal *numbers, size_t count) {
  PRINT("exact(");
  LIST(count, "%" PRId64 "e%d", numbers[i].mantissa, numbers[i].exponent);
  PRINT(")");
}

void lists_on_words(void *context, const uint32_t letters[2], const lr_text *words, size_t count) {
  PRINT("words([\"%c\", \"%c\"], ", (int)letters[0], (int)letters[1]);
  LIST(count, "\"%.*s\"", TEXT(words[i]));
  PRINT(")");
}

void lists_on_flags(void *context, const bool *flags, size_t count) {
  PRINT("flags(");
  LIST(count, "%s", BOOL(flags[i]));
  PRINT(")");
}

double lists_on_twice(void *context, double x) {
  (void)context;
  return 2 * x;
}

void lists_on_real(void *context, double x, const float *y) {
  PRINT("real(%.15g, %g)", x, y ? (double)*y : -1.0);
}

void lists_on_store(void *context, lists_storage_t what) {
  PRINT("store(\"%s\")", what == LISTS_STORAGE_COUNT_2 ? "count" : "?");
}

void lists_on_later(void *context, lists_link_mode_t mode) {
  PRINT("later(\"%s\")", mode == LISTS_LINK_MODE_HALF_DUPLEX ? "half-duplex" : "full");
}
