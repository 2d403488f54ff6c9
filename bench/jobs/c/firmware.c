/* The jobs' firmware in C. The benchmark writes job.h and handler.h, and defines at most one of
   FLASHED, CONSOLE and UPDATES. */
#include "firmware.h"
#include "job.h"

#define SLOT 0x20000u
#define SLOT_BYTES 0x10000u

static job_parser parser;

/* The digest of examples/firmware/digest.rs. */
static __attribute__((noinline)) void mix(uint32_t value) { digest = digest * 31 + value; }
static inline uint32_t fold(uint64_t value) { return (uint32_t)(value ^ value >> 32); }
static inline void mix_long(uint64_t value) { mix(fold(value)); }
static inline void mix_decimal(lr_decimal value) { mix(fold(value.mantissa) ^ value.exponent); }
static inline void mix_text(lr_text text) { mix(text.length ? text.bytes[0] + text.length : 0); }
static inline void mix_piece(lr_piece piece) {
  for (size_t i = 0; i < piece.data.length; i++) mix(piece.data.bytes[i]);
}
#define CONSUME(value)                                                                           \
  _Generic(value, uint64_t: mix_long, int64_t: mix_long, lr_decimal: mix_decimal, lr_text: mix_text, \
           lr_piece: mix_piece, default: mix)(value)
#include "handler.h"

void job_accepted(void *context, bool last) { accepted += last; }
void job_rejected(void *context, const lr_rejection *rejection) { rejected++; }
void job_console_write(void *context, const void *bytes, size_t length) {}
void job_update_reply(void *context, const void *bytes, size_t length) {}

#ifdef UPDATES
#define NVMC(offset) (*(volatile uint32_t *)(0x4001e000u + (offset)))
enum { READY = 0x400, CONFIG = 0x504, ERASEPAGE = 0x508, READING = 0, WRITING = 1, ERASING = 2 };

static bool store(uint32_t mode, volatile uint32_t *place, uint32_t word) {
  NVMC(CONFIG) = mode;
  *place = word;
  while (!NVMC(READY)) {}
  NVMC(CONFIG) = READING;
  return true;
}
static bool erase(void *context, uint32_t address) { return store(ERASING, &NVMC(ERASEPAGE), address); }
static bool write(void *context, uint32_t address, const void *bytes, size_t length) {
  for (size_t i = 0; i < length / 4; i++) store(WRITING, (uint32_t *)address + i, ((const uint32_t *)bytes)[i]);
  return true;
}
static const void *map(void *context, uint32_t address) { return (const void *)address; }
static const lr_flash flash = {{SLOT, SLOT + SLOT_BYTES / 2}, SLOT_BYTES / 2, 1024, erase, write, map};
#endif

/* A failure shows in the counts. */
void start(void) {
#if defined(UPDATES)
  job_init(&parser, &flash, NULL);
#elif defined(FLASHED)
  job_load(&parser, (const void *)SLOT, SLOT_BYTES, NULL);
#else
  job_init(&parser, NULL);
#endif
}

void receive(uint8_t byte) {
#if defined(UPDATES)
  /* As in Rust, the firmware remembers whether update mode is open. The input never opens it. */
  static volatile bool is_updating;
  if (is_updating) {
    job_update_open(&parser, 0);
    job_update_elapse(&parser, 0);
    is_updating = job_update_feed(&parser, byte) == LR_OK;
  } else {
    job_feed_byte(&parser, byte);
  }
#elif defined(CONSOLE)
  job_console_feed(&parser, byte);
#else
  job_feed_byte(&parser, byte);
#endif
}

void receive_piece(const uint8_t *bytes, uint32_t length) { job_feed(&parser, bytes, length); }
void finish(void) { job_finish(&parser); }
