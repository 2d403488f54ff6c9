/* Drives a yacc grammar from a lexer of its own. */
#include <stdio.h>

#include "tokens.h"

void tokens_rule(void *context, uint16_t number) {
  (void)context;
  printf("rule %d\n", number);
}

void tokens_accepted(void *context, bool last) {
  (void)context;
  printf("accepted %d\n", last);
}

void tokens_rejected(void *context, const lr_rejection *rejection) {
  (void)context;
  printf("%s at %zu\n", lr_status_text(rejection->status), rejection->at);
}

int main(void) {
  static lr_storage parser[TOKENS_STORAGE_COUNT];
  /* The token named PLUS has taken the spelling of '+'. */
  const uint16_t tokens[] = {TOKENS_TOKEN_int, TOKENS_TOKEN_PLUS_2, TOKENS_TOKEN_int};
  if (tokens_init(parser, sizeof parser, NULL) != LR_OK) return 1;
  for (size_t i = 0; i < 3; i++) lr_push(parser, tokens[i], 0, NULL, i);
  lr_finish(parser);
  lr_push(parser, 60000, 0, NULL, 7);
  puts(lr_status_text(lr_feed(parser, "1", 1)));
  return 0;
}
