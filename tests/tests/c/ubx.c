/* Prints the frames of grammars/ubx.lr and one of its sentences, and leaves the other calls out. */
#include "ubx.h"

#define GRAMMAR(name) ubx_##name
#define STORAGE_COUNT UBX_STORAGE_COUNT
#include "echo.h"

void ubx_on_nav_pvt(void *context, uint32_t itow, uint16_t year, uint8_t month, uint8_t day,
    uint8_t hour, uint8_t min, uint8_t sec, uint8_t valid, uint32_t t_acc, int32_t nano,
    uint8_t fix_type, uint8_t flags, uint8_t flags2, uint8_t num_sv, int32_t lon, int32_t lat,
    int32_t height, int32_t h_msl, uint32_t h_acc, uint32_t v_acc, int32_t vel_n, int32_t vel_e,
    int32_t vel_d, int32_t g_speed, int32_t head_mot, uint32_t s_acc, uint32_t head_acc, uint16_t p_dop,
    uint16_t flags3) {
  const int64_t all[] = {itow, year, month, day, hour, min, sec, valid, t_acc, nano, fix_type, flags,
      flags2, num_sv, lon, lat, height, h_msl, h_acc, v_acc, vel_n, vel_e, vel_d, g_speed, head_mot,
      s_acc, head_acc, p_dop, flags3};
  for (size_t i = 0; i < sizeof all / sizeof *all; i++) PRINT("%s%" PRId64, i ? ", " : "nav_pvt(", all[i]);
  PRINT(")");
}

bool ubx_on_payload_piece(void *context, lr_piece piece) {
  for (size_t i = 0; i < piece.data.length; i++) PRINT("%02x", piece.data.bytes[i]);
  return true;
}

void ubx_on_frame(void *context, uint8_t kind, uint8_t id, uint32_t length) {
  PRINT(" frame(%d, %d, %" PRIu32 ")", kind, id, length);
}

void ubx_on_ack(void *context, uint8_t kind, uint8_t id) { PRINT("ack(%d, %d)", kind, id); }
void ubx_on_other(void *context, lr_text address) { PRINT("other(\"%.*s\")", TEXT(address)); }
