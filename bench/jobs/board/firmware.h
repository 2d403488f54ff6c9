/* What board.c calls, and what firmware counts. */
#include <stdint.h>
extern uint32_t accepted, rejected, digest;
void start(void);
void receive(uint8_t byte);
void receive_piece(const uint8_t *bytes, uint32_t length);
void finish(void);
